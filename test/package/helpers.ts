// A user's own generic helpers and schemas. Compiled outside the checkout with --declaration, so that
// every inferred type has to be named.
import type { DescMessage, MessageInitShape } from "@bufbuild/protobuf";
import { DurationSchema } from "@bufbuild/protobuf/wkt";
import * as e from "errwire";
import { RetryInfoSchema } from "errwire/details";
import { toServiceError, withRichErrors } from "errwire/grpc";

export const inDb = <E>(err: E) => e.wrap(err, "db");
export const hidden = <E>(err: E) => e.mask(err);
export const guarded = <T>(run: () => T) => e.wrapThrown(run, "db");
export const forGrpc = <E>(err: E) => toServiceError(err);
export const served = <T extends object>(handlers: T) => withRichErrors(handlers);
export const packed = <S extends DescMessage>(schema: S, init: MessageInitShape<S>) => e.detail(schema, init);
export const found = <S extends DescMessage>(err: unknown, schema: S) => e.findDetail(err, schema);
export const constant = <R extends string>(reason: R) =>
  e.sentinel({ domain: "a.com", reason, message: "m" });
export const declared = <R extends string>(reason: R) =>
  e.defineError({ domain: "a.com", reason, fields: { id: "string", at: "date?" }, message: "m" });
export const withFields = <const F extends Record<string, "string" | "number">>(fields: F) =>
  e.defineError({ domain: "a.com", reason: "ANY_FIELDS", fields, message: "m" });

export const ErrGone = constant("GONE");
export class Missing extends declared("MISSING") {}
export const either = (err: unknown) => e.as(err, [ErrGone, Missing]);

const details = [
  e.detail(DurationSchema, { nanos: 5 }),
  packed(RetryInfoSchema, { retryDelay: { nanos: 7 } }),
];
const received = e.decode(e.encode(e.wrap(new Missing({ id: "1" }), { details })));
const nanos: number | undefined = e.findDetail(received, DurationSchema)?.nanos;
console.log([nanos, found(received, RetryInfoSchema)?.retryDelay?.nanos, either(received)?.reason].join());
