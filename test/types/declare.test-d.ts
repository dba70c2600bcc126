import {
  type CreateOptions,
  type DeclarationOptions,
  type DeclaredClass,
  type DefineErrorOptions,
  defineError,
  type ErrorClass,
  type FieldTypes,
  type FieldValues,
  sentinel,
  type UserMessage,
} from "errwire";
import { expectTypeOf } from "vitest";

const domain = "d";

// A user message from the fields.
export class Quota extends defineError({
  domain,
  reason: "QUOTA",
  fields: { limit: "number" },
  message: "m",
  userMessage: ({ limit }) => ({ locale: "de", message: limit.toFixed() }),
}) {}
// @ts-expect-error: no such field
defineError({ domain, reason: "BAD", message: "m", userMessage: ({ limit }) => `${limit}` });
// @ts-expect-error: a number is no text
defineError({ domain, reason: "BAD", message: "m", userMessage: () => 1 });
// @ts-expect-error: a sentinel has no fields
sentinel({ domain, reason: "BAD", message: "m", userMessage: () => "text" });
declare const options: DefineErrorOptions<{ id: "string" }>;
export const common: DeclarationOptions = options;
expectTypeOf(options.userMessage).toEqualTypeOf<UserMessage | undefined>();
expectTypeOf(new (defineError(options))({ id: "" }).fields.id).toEqualTypeOf<string>();

// Options in the place of fields would vanish.
export class Busy extends defineError({ domain, reason: "BUSY", message: "m" }) {}
export const Empty = defineError({ domain, reason: "EMPTY", message: "m", fields: {} });
declare const createOptions: CreateOptions;
// @ts-expect-error: options go second
new Busy({ retryAfter: 300 });
// @ts-expect-error: options go second
new Empty({ cause: new Error() });
// @ts-expect-error: options go second
new Busy(createOptions);
// @ts-expect-error: the message is the declaration's
new Busy("text");

new Busy();
new Busy({});
new Busy({}, { retryAfter: 300 });
new Busy(undefined, createOptions);
new Busy(new Busy().fields);
new Busy(new Quota({ limit: 1 }).fields);
for (const Class of [Busy, Quota]) new Class({ limit: 1 });
export const Later = defineError({
  domain,
  reason: "LATER",
  message: "m",
  fields: { retryAfter: "number?" },
});
new Later({ retryAfter: 300 });
export class Passing extends Busy {
  constructor(given?: CreateOptions) {
    super({}, given);
  }
}
export const asErrorClass: ErrorClass<Record<never, never>> = Busy;
export const asDeclaredClass: DeclaredClass<Record<never, never>> = Busy;
export const make = <F>(Class: ErrorClass<F>, fields: F) => new Class(fields);
export const makeDeclared = <F>(Class: DeclaredClass<F>, fields: F) => new Class(fields);
make(Busy, {});
makeDeclared(Busy, {});
makeDeclared(Quota, { limit: 1 });
export const declareAndMake = <const T extends FieldTypes>(fields: T, values: FieldValues<T>) =>
  new (defineError({ domain, reason: "ANY", message: "m", fields }))(values);
export const annotated = <const T extends FieldTypes>(
  given: DefineErrorOptions<T>,
): DeclaredClass<FieldValues<T>> => defineError(given);
