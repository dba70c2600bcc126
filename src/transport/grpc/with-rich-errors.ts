import type { ServerUnaryCall, UntypedServiceImplementation } from "@grpc/grpc-js";
import { checkValue, isRecord } from "../../base/check.js";
import { findInPrototypes, put, read } from "../../base/safe.js";
import { GRPC_JS_REJECTED, GRPC_JS_THROWN } from "../exits.js";
import { Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";
import { type Callback, Guard } from "./guard.js";

/** What the four kinds of grpc-js call have in common: `metadata`, `getPeer()`, `getPath()` and so on. */
export type ServerCall = Omit<ServerUnaryCall<unknown, unknown>, "request">;

type Handler = (call: ServerCall, callback?: Callback) => unknown;

/**
 * Wraps each handler of a service, an object or a class instance, so that a throw, a rejection,
 * `callback(err)`, `call.emit("error", err)` and `call.destroy(err)` all end the call with that error.
 */
export function withRichErrors<T extends object>(
  implementation: T,
  options?: ServerOptions<ServerCall>,
): T & UntypedServiceImplementation {
  checkValue("withRichErrors", "the implementation", implementation, [isRecord, "an object of handlers"]);
  const responder = Responder.ofServer("withRichErrors", options);
  const wrapped: Record<string, Handler> = {};

  function addHandlers(holder: object): undefined {
    if (holder === Object.prototype) return;
    for (const name of Object.getOwnPropertyNames(holder)) {
      const value = read(implementation, name);
      if (typeof value !== "function" || name === "constructor" || Object.hasOwn(wrapped, name)) continue;
      put(wrapped, name, guarded(value.bind(implementation), responder));
    }
  }
  addHandlers(implementation);
  findInPrototypes(implementation, addHandlers);
  return wrapped as T & UntypedServiceImplementation;
}

function guarded(handler: Handler, responder: Responder<ServerCall>): Handler {
  return (call, callback) => {
    const guard = new Guard(responder, call, callback);
    try {
      const result = handler(call, callback && guard.callback);
      if (typeof read(result, "then") === "function")
        Promise.resolve(result).catch((err) => guard.fail(err, { exit: GRPC_JS_REJECTED }));
    } catch (err) {
      guard.fail(err, { exit: GRPC_JS_THROWN });
    }
  };
}
