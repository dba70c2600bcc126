import { ConnectError, type Interceptor, type StreamRequest, type UnaryRequest } from "@connectrpc/connect";
import type { Status } from "../../../gen/google/rpc/status_pb.js";
import { checkOptions } from "../../base/check.js";
import { linkOf } from "../../foreign/link-of.js";
import { typeNameOf } from "../../model/detail.js";
import { STATUS_OPTION_RULES, type StatusOptions, statusFor, viewFor } from "../../send/to-status.js";
import { isReserved, sizeOfTrailers } from "../own-trailers.js";
import { Responder, type ServerOptions } from "../responder.js";

/** Sends whatever a handler or a later interceptor throws as a rich error. List it first. */
export function serverInterceptor(options?: ServerOptions<UnaryRequest | StreamRequest>): Interceptor {
  const responder = new Responder("serverInterceptor", options);

  function fail(thrown: unknown, call: UnaryRequest | StreamRequest): ConnectError {
    const err = responder.map(thrown);
    const trailers = trailersOf(err);
    const info = {
      method: `/${call.service.typeName}/${call.method.name}`,
      call,
      ended: call.signal.aborted,
      thrown,
    };
    return connectError(responder.answer(err, info, { size: sizeOfTrailers(trailers) }).status, trailers);
  }

  async function* guarded<T>(
    messages: AsyncIterable<T>,
    call: UnaryRequest | StreamRequest,
  ): AsyncIterable<T> {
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
  return connectError(statusFor(viewFor(err, options), options, sizeOfTrailers(trailers)), trailers);
}

function connectError(status: Status, trailers: [string, string][]): ConnectError {
  const error = new ConnectError(status.message, status.code, trailers);
  error.details = status.details.map((detail) => ({ type: typeNameOf(detail), value: detail.value }));
  return error;
}

/** The metadata that a handler put on its ConnectError. That of an upstream call stays here. */
function trailersOf(err: unknown): [string, string][] {
  if (linkOf(err).status !== "plain" || !(err instanceof ConnectError)) return [];
  return [...err.metadata].filter(([name]) => !isReserved(name));
}
