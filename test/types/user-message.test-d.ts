import { userMessageOf } from "errwire";

declare const errors: Error[];
declare const languages: readonly string[];

export const texts: (string | undefined)[] = errors.map(userMessageOf);
export const later: Promise<string | undefined> = Promise.reject().catch(userMessageOf);
export const released: Parameters<typeof userMessageOf> extends [unknown] ? true : false = true;
userMessageOf(errors[0], { locales: languages });
// @ts-expect-error The list goes in `locales`.
userMessageOf(errors[0], languages);
