import { ConnectError, type Interceptor, type StreamRequest, type UnaryRequest } from "@connectrpc/connect";
import { is } from "../../ask/is.js";
import { mask } from "../../ask/mask.js";
import { checkOptions } from "../../base/check.js";
import { attempt, NONE, read, readString } from "../../base/safe.js";
import { detail } from "../../declare/detail.js";
import { linkOf } from "../../foreign/link-of.js";
import { Code } from "../../model/code.js";
import { typeNameOf, typeUrlOf } from "../../model/detail.js";
import { BODY_BYTES, base64Length } from "../../send/budget.js";
import { STATUS_OPTION_RULES, type StatusOptions } from "../../send/to-status.js";
import type { StatusLike } from "../../wire/status-reader.js";
import type { StatusPlan } from "../../wire/status-writer.js";
import { isReserved, sizeOfTrailers } from "../own-trailers.js";
import { PUSHBACK_KEY } from "../pushback.js";
import { type Answer, answerFor, Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";

type Request = UnaryRequest | StreamRequest;

/** Sends whatever a handler or a later interceptor throws as a rich error. List it first. */
export function serverInterceptor(options?: ServerOptions<UnaryRequest | StreamRequest>): Interceptor {
  const responder = new Responder("serverInterceptor", options);

  function fail(caught: unknown, call: Request): ConnectError {
    const method = `/${call.service.typeName}/${call.method.name}`;
    const thrown = isBrokenUpload(caught, call)
      ? mask(caught, { code: Code.CANCELLED, stack: false })
      : caught;
    const failure = responder.prepare(
      { method, call, ended: call.signal.aborted || thrown !== caught, thrown },
      bareConnectStatus,
    );
    const trailers = trailersOf(failure.err, failure.kept !== undefined);
    // Connect's own protocol has the error in the body.
    const isGrpc = call.header.get("content-type")?.toLowerCase().startsWith("application/grpc") === true;
    const channel = isGrpc
      ? { reserved: sizeOfTrailers(trailers), headers: call.header }
      : { budget: { bytes: BODY_BYTES, sizeOf: bodySize } };
    return connectError(responder.answer(failure, channel), trailers, isGrpc);
  }

  async function* guarded<T>(messages: AsyncIterable<T>, call: Request): AsyncIterable<T> {
    try {
      yield* messages;
    } catch (thrown) {
      throw fail(thrown, call);
    }
  }

  return (next) => async (call) => {
    try {
      const response = await next(call);
      return response.stream ? { ...response, message: guarded(response.message, call) } : response;
    } catch (thrown) {
      throw fail(thrown, call);
    }
  };
}

/** What a Connect handler throws, where there is no `serverInterceptor`. */
export function toConnectError(err: unknown, options?: StatusOptions): ConnectError {
  checkOptions("toConnectError", options, STATUS_OPTION_RULES, err);
  const trailers = trailersOf(err);
  return connectError(answerFor(err, options, sizeOfTrailers(trailers)), trailers, true);
}

function connectError(
  { status, pushback }: Answer,
  trailers: [string, string][],
  isGrpc: boolean,
): ConnectError {
  const error = new ConnectError(status.message, status.code, trailers);
  error.details = status.details.map((packed) => ({ type: typeNameOf(packed), value: packed.value }));
  if (pushback === undefined) return error;
  if (isGrpc) error.metadata.set(PUSHBACK_KEY, `${pushback}`);
  else error.metadata.set("retry-after", `${Math.ceil(pushback / 1000)}`);
  return error;
}

/** The metadata that a handler put on its ConnectError. That of an upstream call stays here, unless it is kept. */
function trailersOf(err: unknown, kept = false): [string, string][] {
  if (!(kept || linkOf(err).status === "plain") || !isConnectError(err)) return [];
  return [...err.metadata].filter(([name]) => !isReserved(name));
}

function bareConnectStatus(err: unknown): StatusLike {
  if (!isConnectError(err)) return { code: Code.INTERNAL, message: "internal error", details: NONE };
  const details = err.details.map((item) =>
    "desc" in item ? detail(item.desc, item.value) : { typeUrl: typeUrlOf(item.type), value: item.value },
  );
  return { code: err.code, message: err.rawMessage, details };
}

function isConnectError(err: unknown): err is ConnectError {
  return attempt(() => err instanceof ConnectError) === true;
}

/** At least the size of the JSON, in which a detail's type and a few characters around each part come on top. */
function bodySize({ message, details, size }: StatusPlan): number {
  return 200 + encodeURIComponent(JSON.stringify(message)).length + base64Length(size) + 32 * details.length;
}

/** Over HTTP/1.1 a client cancels by closing the socket, and reading the request then fails with the socket's error. */
function isBrokenUpload(thrown: unknown, { signal }: Request): boolean {
  if (!signal.aborted) return false;
  const broken = read(signal.reason, "cause");
  return readString(broken, "code") === "ECONNRESET" && is(thrown, broken);
}
