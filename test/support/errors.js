// The errors that these tests' servers can throw, by name. Each takes a size.
import {
  badRequest,
  Code,
  defineError,
  detail,
  join,
  mask,
  portable,
  RichError,
  sentinel,
  wrap,
} from "errwire";
import { RequestInfoSchema, RetryInfoSchema } from "errwire/details";
import { cases } from "./cases.js";
import { domain, ErrBilling, ErrGone, ErrStorage, Quota } from "./declarations.js";

export const ErrBusy = sentinel({
  domain,
  reason: "BUSY",
  code: Code.UNAVAILABLE,
  retryAfter: 300,
  message: "busy",
});
export const ErrVeryBusy = sentinel({ domain, reason: "VERY_BUSY", parent: ErrBusy, message: "very busy" });

export class OverBurst extends defineError({
  domain,
  reason: "OVER_BURST",
  parent: Quota,
  fields: { limit: "number", burst: "number" },
  message: "over the burst",
}) {}

export class Deadlock extends Error {
  table = "users";
}
portable(Deadlock, {
  domain: "db.example.com",
  reason: "DEADLOCK",
  code: Code.ABORTED,
  message: ({ table }) => `${table} is busy`,
});

const scribbled = sentinel({ domain, reason: "USER_GONE", code: Code.NOT_FOUND, message: "user is gone" });

export const errors = {
  ...cases,
  burst: () => wrap(new OverBurst({ limit: 60, burst: 5 }), "checking"),
  billing: () => wrap(ErrBilling, "charging"),
  quotaOfKind: () => new Quota({ limit: 60 }, { kind: ErrStorage }),
  deadlock: () => new Deadlock("SECRET"),
  invalid: (size) =>
    badRequest(Array.from({ length: size }, (_, i) => ({ path: ["rows", i, "email"], message: "has no @" }))),

  busy: () => ErrBusy,
  wait: (size) => wrap(new Error("SECRET"), { code: Code.UNAVAILABLE, retryAfter: size }),
  waitLarge: (size) => ErrBusy.create("x".repeat(size), { retryAfter: 1500 }),
  waitMasked: () => mask(ErrBusy, { code: Code.UNAVAILABLE }),
  waitAttached: () =>
    ErrStorage.create(undefined, { details: [detail(RetryInfoSchema, { retryDelay: { seconds: 2n } })] }),

  ownId: () => ErrGone.create(undefined, { details: [detail(RequestInfoSchema, { requestId: "own" })] }),
  pool: () => new RichError("db pool exhausted", { code: Code.UNAVAILABLE }),
  foreignPool: () => wrap(new Error("db pool exhausted"), { code: Code.UNAVAILABLE }),
  codelessPool: () => wrap(new RichError("db pool exhausted"), { code: Code.UNAVAILABLE }),
  textPool: () => wrap("db pool exhausted", { code: Code.UNAVAILABLE }),
  maskedPool: () => mask(new Error("db pool exhausted"), { code: Code.UNAVAILABLE }),
  joinedPool: () => wrap(join(new Error("db pool exhausted")), { code: Code.UNAVAILABLE }),
  bareCode: () => wrap(new RichError({ code: Code.UNAVAILABLE }), "calling"),
  ownCode: (size) => Object.assign(new Error("no such row"), { code: size, id: 7 }),

  scribbled: () =>
    Object.assign(scribbled, {
      name: "SECRET",
      message: "SECRET",
      stack: "SECRET\n    at SECRET (SECRET.js:1:1)",
      domain: "SECRET",
      reason: "SECRET",
      code: Code.ABORTED,
      details: "SECRET",
      status: 418,
      cause: new Error("SECRET"),
      errors: [new Error("SECRET")],
      fields: { id: "SECRET" },
      metadata: cases.plainError().metadata,
    }),
};
