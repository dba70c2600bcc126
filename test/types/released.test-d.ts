// Programs that compiled with the first release. All is exported, so that each declaration must be nameable.
import {
  as,
  type DeclaredError,
  type DefineErrorOptions,
  defineError,
  ErrNotFound,
  type ErrorClass,
  ErrTimeout,
  type FieldTypes,
  join,
  mask,
  portable,
  type Sentinel,
  type SentinelOptions,
  sentinel,
  wrap,
  wrapThrown,
} from "errwire";
import { expectTypeOf } from "vitest";

declare const caught: unknown;
const domain = "d";

export const Typed = defineError<{ limit: "number" }>({
  domain,
  reason: "TYPED",
  fields: { limit: "number" },
  message: ({ limit }) => limit.toFixed(),
});
export const Pay = defineError({ domain, reason: "PAY", fields: { id: "string" }, message: "m" });
export const annotated: ErrorClass<{ readonly id: string }> = Pay;
export const instance: DeclaredError<{ readonly id: string }> = new Pay({ id: "" });
export const found = as<TypeError>(caught, TypeError);
export const Ported = portable<typeof URIError, { message: "string" }>(URIError, { domain, reason: "URI" });

const options: DefineErrorOptions<{ id: "string" }> = { domain, reason: "OPT", message: "m" };
export const FromOptions = defineError(options);
const sentinelOptions: SentinelOptions = { domain, reason: "OPT", message: "m" };
export const sentinels: Sentinel[] = [sentinel(sentinelOptions), ErrNotFound];

export class TextCode extends Pay {
  readonly code: "E_PAY" | "E_CARD" = "E_PAY";
  reason = { why: "stolen" };
  domain = 5;
}
export class Getters extends Pay {
  get code(): string {
    return this.fields.id;
  }
  get reason(): number {
    return 1;
  }
}
export class Parameters extends Pay {
  constructor(
    readonly code: number,
    public reason: string | undefined,
  ) {
    super({ id: "" });
    this.reason = "assigned";
  }
}
export class Declared extends Pay {
  declare code: string;
}
export class Below extends TextCode {}
export interface Extended extends DeclaredError<{ id: string }> {
  code: string;
}
expectTypeOf(as(caught, Below)?.code).toEqualTypeOf<"E_PAY" | "E_CARD" | undefined>();
expectTypeOf(as(caught, Getters)?.reason).toEqualTypeOf<number | undefined>();
export const asDeclared: DeclaredError<{ id: string }> = new TextCode({ id: "" });

export function reassigned(): Error {
  let err = ErrNotFound.create();
  err = wrap(err, "loading");
  err = new Error("other");
  err = ErrTimeout.create();
  err = ErrNotFound;
  return err;
}

// A type that is inferred from one sentinel holds any other.
export let kind = ErrNotFound;
kind = ErrTimeout;
kind = sentinel(sentinelOptions);
export const kinds = [ErrNotFound];
kinds.push(ErrTimeout);
export const created = [ErrNotFound.create()];
created.push(ErrTimeout.create());
export const byStatus = new Map([
  [404, ErrNotFound],
  [504, ErrTimeout],
]);
export const table = { fallback: ErrNotFound };
table.fallback = ErrTimeout;
export const fail = (given = ErrNotFound) => given.create();
fail(ErrTimeout);
export const compared = ErrNotFound === ErrTimeout;
export const like: typeof ErrNotFound = ErrTimeout;
export const listed = [ErrNotFound, ErrTimeout].includes(sentinel({ domain, reason: "THIRD", message: "m" }));
export interface Documented extends Sentinel {
  url: string;
}

// `Sentinel` is an interface, so a program can add to it.
declare module "errwire" {
  interface Sentinel {
    readonly docsUrl?: string;
  }
}
export const docsUrl: string | undefined = ErrNotFound.docsUrl;

export const wrapped = <E>(err: E) => wrap(err, "db");
export const masked = <E>(err: E) => mask(err);
export const joined = <E>(err: E) => join(err);
export const guarded = <T>(fn: () => T) => wrapThrown(fn, "db");
export const ourSentinel = (reason: string) => sentinel({ domain, reason, message: "m" });
export const ourError = <const T extends FieldTypes>(reason: string, fields: T) =>
  defineError({ domain, reason, fields, message: "m" });
export class ByHelper extends ourError("HELPED", { id: "string" }) {}
export const annotatedHelper = <const T extends FieldTypes>(
  given: DefineErrorOptions<T>,
): ErrorClass<import("errwire").FieldValues<T>> => defineError(given);
export const matching = <T extends object>(Class: new (...args: never[]) => T) => as(caught, Class);
