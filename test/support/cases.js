// The errors that the test servers can throw, by name. Each takes a size.
import { runInNewContext } from "node:vm";
import { Metadata } from "@grpc/grpc-js";
import { Code, detail, ErrNotValid, join, mask, RichError, sentinel, wrap, wrapThrown } from "errwire";
import { BadRequestSchema, DebugInfoSchema, RetryInfoSchema } from "errwire/details";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import {
  DriverError,
  domain,
  ErrDiskFull,
  ErrGone,
  ErrLocked,
  ErrRenamed,
  Quota,
  Typed,
  typedFields,
} from "./declarations.js";

export function violations(count) {
  const fieldViolations = Array.from({ length: count }, (_, i) => ({
    field: `f${i}`,
    description: "is wrong",
  }));
  return detail(BadRequestSchema, { fieldViolations });
}

export function chain(depth, root = ErrGone) {
  let err = root;
  for (let i = 0; i < depth; i++) err = wrap(err, `step ${i}`);
  return err;
}

export function metadata(entries) {
  const made = new Metadata();
  for (const [name, value] of Object.entries(entries)) made.add(name, value);
  return made;
}

export function hostile() {
  const fail = () => {
    throw new Error("trap");
  };
  return new Proxy({}, new Proxy({}, { get: () => fail }));
}

function caught(fn) {
  try {
    fn();
  } catch (err) {
    return err;
  }
}

const withProps = (message, props) => Object.assign(new Error(message), props);

export const cases = {
  sentinel: () => ErrGone,
  wrapped: function loadUser() {
    return wrap(wrap(ErrGone, "loading user 42"), "handling request");
  },
  created: () => ErrGone.create("user 42 is gone"),
  quota: () => wrap(new Quota({ limit: 60, plan: "free" }), "checking quota"),
  typed: () => new Typed(typedFields),
  child: () => wrap(ErrDiskFull, "saving"),
  renamed: () => ErrRenamed,
  portable: () => wrap(new DriverError("deadlock", "users"), "querying"),
  builtin: () => wrap(new RangeError("too far", { cause: new TypeError("not a number") }), "parsing"),
  traced: () => wrap(ErrGone),
  appended: () => wrap(ErrGone, "try later", { mode: "append" }),
  replaced: () => wrap(ErrGone, "no such account", { mode: "replace" }),
  deferred: () => caught(() => wrapThrown(() => JSON.parse("{"), "reading config", { kind: ErrNotValid })),
  masked: () =>
    mask(wrap(ErrLocked, "updating"), { message: "saving", kind: ErrGone, fields: { attempt: 2 } }),
  passed: () => mask(join(wrap(ErrLocked, "first"), wrap(ErrGone, "second")), { pass: ErrGone }),
  joined: () => join(new Error("plain"), null, wrap(ErrLocked, "a"), new Quota({ limit: 1 })),
  aggregate: () => new AggregateError([ErrLocked, ErrGone], "all failed"),
  suppressed: () =>
    withProps("in dispose", { name: "SuppressedError", error: ErrLocked, suppressed: ErrGone }),
  secondary: () => wrap(ErrGone, "closing", { secondary: [wrap(ErrLocked, "rolling back")] }),
  context: () =>
    wrap(wrap(ErrGone, { fields: { id: 1, table: "users" }, hint: "check the id", userMessage: "inner" }), {
      fields: { id: 2n },
      hint: "ask support",
      userMessage: { locale: "de-DE", message: "Nicht gefunden" },
    }),
  http: () => wrap(new RichError({ httpStatus: 410 }), "fetching"),
  details: () =>
    wrap(
      new Quota(
        { limit: 60, plan: "frëe" },
        { details: [violations(2), detail(RetryInfoSchema, { retryDelay: { seconds: 1n, nanos: 5e8 } })] },
      ),
      "über 日本語 🙂 100%",
      {
        details: [detail(CustomSchema, { note: "mine" })],
        userMessage: { locale: "de-DE", message: "Zu viele" },
      },
    ),
  debug: () => ErrGone.create(undefined, { details: [detail(DebugInfoSchema, { detail: "SECRET" })] }),

  coded: () => new RichError("no such page", { code: Code.NOT_FOUND }),
  fault: () => new RichError("invariant broke", { code: Code.INTERNAL }),
  codeless: () => new RichError("invariant broke"),
  foreign: () => withProps("socket hang up", { name: "HttpError", code: "ECONNRESET", auth: "SECRET" }),
  plain: () => ({ code: Code.NOT_FOUND, details: "no such row" }),
  plainError: () =>
    withProps("bad id", { code: Code.INVALID_ARGUMENT, metadata: metadata({ "x-own": "1" }) }),
  native: () => new Error("SECRET"),
  string: () => "boom",
  undefined: () => undefined,
  null: () => null,
  symbol: () => Symbol("boom"),
  hostile,
  realm: () => runInNewContext("new TypeError('elsewhere')"),
  cutEmoji: () => ErrGone.create("cut \ud83d", { details: [violations(1)] }),
  awkward: () => ErrGone.create(" \ufeff%41 a+b/c?\r\n\0\x7f "),
  plainMetadata: () => withProps("oops", { code: Code.NOT_FOUND, metadata: { key: "SECRET" } }),
  reservedMetadata: () => ({
    code: Code.NOT_FOUND,
    details: "gone",
    metadata: metadata({ connection: "close", "grpc-status": "0", "x-own": "1" }),
  }),
  repeatedMetadata() {
    const repeated = metadata({ "retry-after": "1", "x-own": "1" });
    repeated.merge(repeated.clone());
    return { code: Code.NOT_FOUND, details: "gone", metadata: repeated };
  },
  dbCode: () => withProps("duplicate key", { code: 11000 }),
  zeroCode: () => withProps("zero", { code: 0 }),
  abort: () => AbortSignal.abort().reason,

  long: (size) => ErrGone.create("x".repeat(size)),
  cjk: (size) => ErrGone.create("語".repeat(size / 3)),
  emoji: (size) => wrap(ErrGone, "🙂".repeat(size / 4)),
  violations: (size) => ErrGone.create(undefined, { details: [violations(size)] }),
  blob: (size) => ErrGone.create(undefined, { details: [detail(CustomSchema, { note: "x".repeat(size) })] }),
  fields: (size) => wrap(ErrGone, { fields: { body: "x".repeat(size) } }),
  deep: (size) => chain(size),
  identities: (size) =>
    join(
      ErrGone,
      ...Array.from({ length: size }, (_, i) => sentinel({ domain, reason: `R_${i}`, message: "m" })),
    ),
};
