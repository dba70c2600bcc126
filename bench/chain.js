// A declared error that is wrapped twice, beside the same chain of other errors.
import { as, Code, decode, defineError, encode, is, wrap } from "errwire";
import { deserializeError, serializeError } from "serialize-error";
import VError from "verror";
import { compare, deep, report } from "./measure.js";

export class NotFound extends defineError({
  domain: "users.example.com",
  reason: "USER_NOT_FOUND",
  code: Code.NOT_FOUND,
  fields: { id: "number" },
  message: ({ id }) => `user ${id} not found`,
}) {}

class NativeNotFound extends Error {
  name = "NotFound";
  constructor(id) {
    super(`user ${id} not found`);
    this.id = id;
  }
}

export const ours = (id) => wrap(wrap(new NotFound({ id }), `loading user ${id}`), "handling request");

function native(id) {
  const loading = new Error(`loading user ${id}`, { cause: new NativeNotFound(id) });
  return new Error("handling request", { cause: loading });
}

function verror(id) {
  const root = new VError({ name: "NotFound", info: { id } }, "user %d not found", id);
  return new VError(new VError(root, "loading user %d", id), "handling request");
}

const toJson = (err) => JSON.stringify(serializeError(err));

export function create() {
  const us = compare({
    errwire: (id) => deep(ours, id).cause.cause.fields.id,
    native: (id) => deep(native, id).cause.cause.id,
    verror: (id) => deep(verror, id).cause().cause().jse_info.id,
  });
  report("create a declared error and wrap it twice", us, "µs", us.native / us.errwire, [1.25, 2]);
}

export function roundTrip() {
  const us = compare(
    {
      errwire: (id) => as(decode(encode(deep(ours, id))), NotFound).fields.id,
      "serialize-error"(id) {
        let err = deserializeError(JSON.parse(toJson(deep(native, id))));
        while (err.name !== "NotFound") err = err.cause;
        return err.id;
      },
    },
    { count: 1000 },
  );
  const ratio = us["serialize-error"] / us.errwire;
  report("that chain created, encoded with frames, decoded and matched", us, "µs", ratio, [2, 3]);
}

export function size() {
  // The project's path is taken out of the JSON, or the figure would depend on where it is checked out.
  const json = toJson(deep(native, 42)).replaceAll(new URL("..", import.meta.url).href, "file:///app/");
  const bytes = { errwire: encode(deep(ours, 42)).length, "serialize-error": Buffer.byteLength(json) };
  report("its size", bytes, "bytes", bytes["serialize-error"] / bytes.errwire, [3, 5]);
}

export function match() {
  const chains = (make) => Array.from({ length: 64 }, (_, id) => make(id));
  const [mine, theirs] = [chains(ours), chains(native)];
  const us = compare(
    {
      errwire: (n) => (is(mine[n & 63], NotFound) ? n : -1),
      instanceof(n) {
        for (let err = theirs[n & 63]; err; err = err.cause) if (err instanceof NativeNotFound) return n;
        return -1;
      },
    },
    { count: 300_000 },
  );
  report("is on a local chain of three", us, "µs", us.errwire / us.instanceof, [5, 2], -1);
}
