// A declared error that is wrapped twice, beside the same chain of other errors.
import { pathToFileURL } from "node:url";
import { deserializeError, serializeError } from "serialize-error";
import VError from "verror";
import { loadWorkloads, ROOT } from "../builds.js";
import { deep, mapValues, SPEED, summarize, timeRounds } from "../measure.js";

const builds = await loadWorkloads("chain.js");

class NativeNotFound extends Error {
  name = "NotFound";
  constructor(id) {
    super(`user ${id} not found`);
    this.id = id;
  }
}

function native(id) {
  const loading = new Error(`loading user ${id}`, { cause: new NativeNotFound(id) });
  return new Error("handling request", { cause: loading });
}

function verror(id) {
  const root = new VError({ name: "NotFound", info: { id } }, "user %d not found", id);
  return new VError(new VError(root, "loading user %d", id), "handling request");
}

const toJson = (err) => JSON.stringify(serializeError(err));

function idInJson(json) {
  let err = deserializeError(JSON.parse(json));
  while (err.name !== "NotFound") err = err.cause;
  return err.id;
}

export function create() {
  const sides = {
    ...mapValues(builds, (build) => build.create),
    "native errors": (id) => deep(native, id).cause.cause.id,
    verror: (id) => deep(verror, id).cause().cause().jse_info.id,
  };
  return [summarize(timeRounds(sides), SPEED)];
}

export function roundTrip() {
  const sides = {
    ...mapValues(builds, (build) => build.roundTrip),
    "serialize-error": (id) => idInJson(toJson(deep(native, id))),
  };
  return [summarize(timeRounds(sides), SPEED)];
}

export function size() {
  // With a short path for the project, or the figure would depend on where it is checked out.
  const json = toJson(deep(native, 42)).replaceAll(pathToFileURL(ROOT).href, "file:///app/");
  if (idInJson(json) !== 42) throw new Error("the chain did not come back");
  const sizes = { ...mapValues(builds, (build) => build.size()), "serialize-error": Buffer.byteLength(json) };
  return [summarize([sizes], { unit: "bytes", as: "large" })];
}

export function match() {
  const chains = Array.from({ length: 64 }, (_, id) => native(id));
  const sides = {
    ...mapValues(builds, (build) => build.matcher()),
    "an instanceof loop"(n) {
      for (let err = chains[n & 63]; err; err = err.cause) if (err instanceof NativeNotFound) return n;
      return -1;
    },
  };
  return [summarize(timeRounds(sides, { turnMs: 1 }), { unit: "µs", as: "long" })];
}
