import { ConnectError, type Interceptor, type StreamRequest, type UnaryRequest } from "@connectrpc/connect";
import { is } from "../../ask/is.js";
import { mask } from "../../ask/mask.js";
import { read, readString } from "../../base/safe.js";
import { Code } from "../../model/code.js";
import { typeNameOf } from "../../model/detail.js";
import { type Answer, markAnswered } from "../../send/gate/answer.js";
import { CONNECT, CONNECT_BY_GRPC } from "../exits.js";
import { Responder } from "../responder.js";
import type { ServerOptions, StatusOptions } from "../server-options.js";
import { mapErrors } from "./map-errors.js";

/** Sends whatever a handler or a later interceptor throws as a rich error. List it first. */
export function serverInterceptor(options?: ServerOptions<UnaryRequest | StreamRequest>): Interceptor {
  const responder = Responder.ofServer("serverInterceptor", options);
  return mapErrors((caught, call) => {
    const thrown = isBrokenUpload(caught, call.signal)
      ? mask(caught, { code: Code.CANCELLED, stack: false })
      : caught;
    const isGrpc = call.header.get("content-type")?.toLowerCase().startsWith("application/grpc");
    const exit = isGrpc ? CONNECT_BY_GRPC : CONNECT;
    return connectError(responder.answer({ thrown, call, ended: call.signal.aborted }, exit));
  });
}

/** As below, with a server's options. It runs the hooks that are given, and they get `call`. */
export function toConnectError<Call = undefined>(
  err: unknown,
  options: ServerOptions<Call> | undefined,
  call?: Call,
): ConnectError;
/** What a Connect handler throws, where there is no `serverInterceptor`. */
export function toConnectError(err: unknown, options?: StatusOptions): ConnectError;
export function toConnectError(err: unknown, options?: ServerOptions<unknown>, call?: unknown): ConnectError {
  const responder = Responder.ofOne("toConnectError", options, err);
  return connectError(responder.answer({ thrown: err, call }, CONNECT_BY_GRPC));
}

function connectError(answer: Answer): ConnectError {
  const { status, trailers } = answer;
  const error = new ConnectError(status.message, status.code, trailers as [string, string][]);
  error.details = status.details.map((packed) => ({ type: typeNameOf(packed), value: packed.value }));
  markAnswered(error.metadata, answer);
  return error;
}

/** Over HTTP/1.1 a client cancels by closing the socket, and reading the request then fails with the socket's error. */
function isBrokenUpload(thrown: unknown, signal: AbortSignal): boolean {
  if (!signal.aborted) return false;
  const broken = read(signal.reason, "cause");
  return readString(broken, "code") === "ECONNRESET" && is(thrown, broken);
}
