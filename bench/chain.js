// A declared error that is wrapped twice, beside the same chain of other errors.
import { as, Code, decode, defineError, encode, is, wrap } from "errwire";
import { deserializeError, serializeError } from "serialize-error";
import VError from "verror";
import { compare, deep } from "./measure.js";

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
  const sides = {
    errwire: (id) => deep(ours, id).cause.cause.fields.id,
    native: (id) => deep(native, id).cause.cause.id,
    verror: (id) => deep(verror, id).cause().cause().jse_info.id,
  };
  return compare(sides, 1500);
}

export function roundTrip() {
  const sides = {
    errwire: (id) => as(decode(encode(deep(ours, id))), NotFound).fields.id,
    "serialize-error"(id) {
      let err = deserializeError(JSON.parse(toJson(deep(native, id))));
      while (err.name !== "NotFound") err = err.cause;
      return err.id;
    },
  };
  return compare(sides, 1200);
}

export function size() {
  // With a short path for the project, or the figure would depend on where it is checked out.
  const json = toJson(deep(native, 42)).replaceAll(new URL("..", import.meta.url).href, "file:///app/");
  const figures = { errwire: encode(deep(ours, 42)).length, "serialize-error": Buffer.byteLength(json) };
  return { figures, ratio: figures["serialize-error"] / figures.errwire };
}

export function match() {
  const chains = (make) => Array.from({ length: 64 }, (_, id) => make(id));
  const [mine, theirs] = [chains(ours), chains(native)];
  const sides = {
    errwire: (n) => (is(mine[n & 63], NotFound) ? n : -1),
    instanceof(n) {
      for (let err = theirs[n & 63]; err; err = err.cause) if (err instanceof NativeNotFound) return n;
      return -1;
    },
  };
  const { figures, ratio } = compare(sides, 300_000);
  return { figures, ratio: 1 / ratio };
}
