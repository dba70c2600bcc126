import {
  addChildren,
  as,
  badRequest,
  Code,
  defineError,
  ErrNotFound,
  is,
  portable,
  retryAfterOf,
  type Sentinel,
  sentinel,
  wrap,
} from "errwire";
import { serverInterceptor } from "errwire/connect";
import { withRichErrors } from "errwire/grpc";
import { toProblem } from "errwire/http";
import { serverMiddleware } from "errwire/nice-grpc";
import type { Request } from "express";
import { expectTypeOf } from "vitest";

declare const caught: unknown;
const domain = "d";

export const ErrGone = sentinel({ domain, reason: "GONE", message: "m" });
export class Quota extends defineError({
  domain,
  reason: "QUOTA",
  fields: { limit: "number" },
  message: "m",
}) {
  perSecond(): number {
    return this.fields.limit / 60;
  }
}
export const Plain = defineError({ domain, reason: "PLAIN", fields: { id: "string" }, message: "m" });
export const KNOWN = [ErrGone, Quota, Plain, ErrNotFound] as const;

export function narrows(): string {
  const e = as(caught, KNOWN);
  switch (e?.reason) {
    case "GONE":
      // @ts-expect-error: a sentinel has no fields
      return e.fields;
    case "QUOTA":
      expectTypeOf(e).toEqualTypeOf<Quota>();
      return e.perSecond().toFixed();
    case "PLAIN":
      return e.fields.id;
    case "NOT_FOUND":
      expectTypeOf(e.code).toEqualTypeOf<Code>();
      return e.message;
    case undefined:
      return "another error";
    default:
      return e satisfies never;
  }
}

// @ts-expect-error: a case is missing
export function missesACase(): string {
  const e = as(caught, [ErrGone, Quota]);
  if (!e) return "another error";
  switch (e.reason) {
    case "GONE":
      return "gone";
  }
}

// @ts-expect-error: no such reason
as(caught, [ErrGone, Quota])?.reason === "QOUTA";
// @ts-expect-error: a code has no reason
as(caught, [Code.NOT_FOUND]);

const inAVariable = [ErrGone, Quota];
expectTypeOf(as(caught, inAVariable)?.reason).toEqualTypeOf<"GONE" | "QUOTA" | undefined>();
expectTypeOf(as(caught, [ErrGone, ErrNotFound])?.reason).toEqualTypeOf<"GONE" | "NOT_FOUND" | undefined>();
const twoSentinels = [ErrGone, ErrNotFound];
expectTypeOf(as(caught, twoSentinels)?.reason).toEqualTypeOf<"GONE" | "NOT_FOUND" | undefined>();
expectTypeOf((caught ? ErrGone : ErrNotFound).reason).toEqualTypeOf<"GONE" | "NOT_FOUND">();
expectTypeOf((caught ? ErrGone : ErrNotFound).create().reason).toEqualTypeOf<"GONE" | "NOT_FOUND">();
expectTypeOf((caught ? ErrGone.create() : ErrNotFound.create()).reason).toEqualTypeOf<"GONE" | "NOT_FOUND">();
export const reasonOf = <R extends string>(from: Sentinel<R>): R => from.reason;
expectTypeOf(reasonOf(ErrGone)).toEqualTypeOf<"GONE">();
expectTypeOf(as(caught, [])).toEqualTypeOf<undefined>();
expectTypeOf(as(caught, [URIError])).toEqualTypeOf<URIError | undefined>();
expectTypeOf(is(caught, [ErrGone, Quota, Code.ABORTED])).toEqualTypeOf<boolean>();

expectTypeOf(ErrGone.reason).toEqualTypeOf<"GONE">();
export const created = ErrGone.create();
export const creating = <R extends string>(from: Sentinel<R>) => from.create();
export const shown: [string, "GONE", Code] = [created.domain, created.reason, created.code];
expectTypeOf(created.reason).toEqualTypeOf<"GONE">();
expectTypeOf(ErrGone.create().code).toEqualTypeOf<Code>();
expectTypeOf(Quota.reason).toEqualTypeOf<"QUOTA">();
expectTypeOf(new Quota({ limit: 1 }).reason).toEqualTypeOf<"QUOTA">();
expectTypeOf(new Quota({ limit: 1 }).domain).toEqualTypeOf<string>();
expectTypeOf(as(caught, Quota)?.code).toEqualTypeOf<Code | undefined>();
expectTypeOf(badRequest([]).reason).toEqualTypeOf<"BAD_REQUEST">();
expectTypeOf(retryAfterOf(wrap(caught, { retryAfter: 5 }))).toEqualTypeOf<number | undefined>();
// @ts-expect-error: the identity is read-only
new Quota({ limit: 1 }).reason = "QUOTA";
// @ts-expect-error: a validator's error is no list of issues
badRequest(new Error());

export class Low extends defineError({
  domain,
  reason: "LOW",
  fields: { left: "number", unit: "string" },
  defaults: { left: 0 },
  message: ({ left }) => left.toFixed(),
}) {}
expectTypeOf(new Low({ unit: "s" }).fields.left).toEqualTypeOf<number>();
// @ts-expect-error: a field without a default is still required
new Low({});
// @ts-expect-error: a default has the wrong type
defineError({ domain, reason: "BAD", message: "m", fields: { n: "number" }, defaults: { n: "0" } });
addChildren(ErrGone, [Low, ErrNotFound, { domain, reason: "OTHER" }]);

class Driver extends Error {
  table = "";
}
portable(Driver, { domain, reason: "DRIVER", message: (err) => err.table });

// A header's value serves as an id, whatever else its type allows.
withRichErrors({}, { requestId: (call) => call.metadata.get("x-request-id")[0], relay: KNOWN });
serverMiddleware({ requestId: (call) => call.metadata.get("x-request-id"), relay: [domain, Quota, Driver] });
serverInterceptor({
  requestId: (call) => call.header.get("x-request-id"),
  mapError: (_err, call) => call.url,
});
declare const req: Request;
toProblem(caught, { requestId: (call) => call.headers["x-request-id"] }, req);
withRichErrors({}, { mapError: (_err, call) => expectTypeOf(call.getPath).toEqualTypeOf<() => string>() });
// @ts-expect-error: a code is not relayed, but its sentinel is
withRichErrors({}, { relay: [Code.NOT_FOUND] });
