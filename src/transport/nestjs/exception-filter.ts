import { EMPTY, type Observable, tap, throwError } from "rxjs";
import { invoke, read } from "../../base/safe.js";
import { type Callback, Guard } from "../grpc/guard.js";
import { respond } from "../grpc/respond.js";
import type { ServerCall } from "../grpc/with-rich-errors.js";
import { Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";
import { answerHttpUnlessNestDoes } from "./answer-http.js";
import { bareNestError, thrownIn } from "./thrown-in.js";
import { violationsStatus } from "./violations-status.js";

/** NestJS's RpcExceptionFilter, spelled out so that these types do not depend on its version. */
export interface ExceptionFilter {
  catch(exception: unknown, host: { getArgs(): unknown[] }): Observable<never>;
}

/** A filter that is a NestInterceptor too. */
export interface InterceptingFilter extends ExceptionFilter {
  intercept<T>(context: { getArgs(): unknown[] }, next: { handle(): Observable<T> }): Observable<T>;
}

/** The guard of each call that an interceptor has seen. */
const guards = /* @__PURE__ */ new WeakMap<ServerCall, Guard<ServerCall>>();

/**
 * Sends whatever a gRPC handler throws as a rich error, and leaves HTTP and other transports to NestJS.
 * Install it as a filter. Install it as an interceptor too, for errors that a handler gives to its
 * callback or emits on its call, which NestJS shows to no filter.
 */
export function exceptionFilter(options?: ServerOptions<ServerCall>): InterceptingFilter {
  const responder = new Responder("exceptionFilter", options);
  const keep = options?.undeclared === "keep";
  return {
    catch(exception, host): Observable<never> {
      const call = host.getArgs().findLast(isGrpcCall);
      if (call === undefined) return leaveToNest(exception, host);
      const thrown = thrownIn(exception, keep);
      const guard = guards.get(call);
      if (guard?.ended) {
        guard.fail(thrown);
        return EMPTY;
      }
      guard?.handOver();
      const bare = (err: unknown): object => bareNestError(err === thrown ? exception : err);
      const info = { method: call.getPath(), call, ended: call.cancelled, thrown };
      const error = respond(responder, info, { bare, statusOf: violationsStatus });
      return throwError(() => error);
    },

    intercept<T>(context: { getArgs(): unknown[] }, next: { handle(): Observable<T> }): Observable<T> {
      const args = context.getArgs();
      const call = args.findLast(isGrpcCall);
      if (call === undefined || guards.has(call)) return next.handle();
      // Only a @GrpcStreamCall has a callback. NestJS calls the handler with this very list.
      const callback = typeof args[1] === "function" ? (args[1] as Callback) : undefined;
      const guard = new Guard(responder, call, callback);
      if (callback) args[1] = guard.callback;
      guards.set(call, guard);
      // What is thrown belongs to the filters, which may be the application's own.
      return next.handle().pipe(tap({ error: () => guard.handOver() }));
    },
  };
}

/** What makes NestJS answer as if there were no filter. */
function leaveToNest(exception: unknown, host: { getArgs(): unknown[] }): Observable<never> {
  const type = invoke(host, "getType");
  // For these, no result means "not handled". NestJS's own type for a filter does not allow for that.
  if (type === "rpc" || type === "graphql") return undefined as never;
  if (type !== "http") throw exception;
  answerHttpUnlessNestDoes(exception, host.getArgs()[1]);
  return throwError(() => exception);
}

function isGrpcCall(value: unknown): value is ServerCall {
  return typeof read(value, "getPath") === "function" && typeof read(value, "sendMetadata") === "function";
}
