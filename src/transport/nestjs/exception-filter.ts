import { EMPTY, type Observable, tap, throwError } from "rxjs";
import { checkOptions, oneOf } from "../../base/check.js";
import { read } from "../../base/safe.js";
import { NESTJS } from "../exits.js";
import { type Callback, Guard } from "../grpc/guard.js";
import { serviceError } from "../grpc/service-error.js";
import type { ServerCall } from "../grpc/with-rich-errors.js";
import { Responder } from "../responder.js";
import { SERVER_OPTION_RULES, type ServerOptions } from "../server-options.js";
import { answerWithProblem, leaveToNest } from "./other-transports.js";

/** NestJS's RpcExceptionFilter, spelled out so that these types do not depend on its version. */
export interface ExceptionFilter {
  catch(exception: unknown, host: { getArgs(): unknown[] }): Observable<never>;
}

/** A filter that is a NestInterceptor too. */
export interface InterceptingFilter extends ExceptionFilter {
  intercept<T>(context: { getArgs(): unknown[] }, next: { handle(): Observable<T> }): Observable<T>;
}

/** The guard of each call that an interceptor has seen. */
const guards = /* @__PURE__ */ new WeakMap<ServerCall, Guard<unknown>>();

/**
 * As below, and answers HTTP and NestJS's other transports with a problem. Its own exceptions stay its own
 * there. The hooks get the gRPC call, the HTTP request, or the context of another transport.
 */
export function exceptionFilter<Call = unknown>(
  options: ServerOptions<Call> & { readonly transports: "all" },
): InterceptingFilter;
/**
 * Sends whatever a gRPC handler throws as a rich error, and leaves HTTP and other transports to NestJS.
 * Install it as a filter. Install it as an interceptor too, for errors that a handler gives to its
 * callback or emits on its call, which NestJS shows to no filter.
 */
export function exceptionFilter(options?: ServerOptions<ServerCall>): InterceptingFilter;
export function exceptionFilter(options?: ServerOptions<never> & { transports?: "all" }): InterceptingFilter {
  checkOptions("exceptionFilter", options, { ...SERVER_OPTION_RULES, transports: oneOf("all") });
  const { transports, ...serverOptions } = options ?? {};
  const responder = Responder.ofServer("exceptionFilter", serverOptions as ServerOptions<unknown>);
  return {
    catch(thrown, host): Observable<never> {
      const call = host.getArgs().findLast(isGrpcCall);
      if (call === undefined)
        return transports ? answerWithProblem(thrown, host, responder) : leaveToNest(thrown, host);
      const guard = guards.get(call);
      if (guard?.ended) {
        guard.fail(thrown);
        return EMPTY;
      }
      guard?.handOver();
      const error = serviceError(responder.answer({ thrown, call, ended: call.cancelled }, NESTJS));
      return throwError(() => error);
    },

    intercept<T>(context: { getArgs(): unknown[] }, next: { handle(): Observable<T> }): Observable<T> {
      const args = context.getArgs();
      const call = args.findLast(isGrpcCall);
      if (call === undefined || guards.has(call)) return next.handle();
      // Only a @GrpcStreamCall has a callback. NestJS calls the handler with this very list.
      const callback = typeof args[1] === "function" ? (args[1] as Callback) : undefined;
      const guard = new Guard<unknown>(responder, call, callback);
      if (callback) args[1] = guard.callback;
      guards.set(call, guard);
      // What is thrown belongs to the filters, which may be the application's own.
      return next.handle().pipe(tap({ error: () => guard.handOver() }));
    },
  };
}

function isGrpcCall(value: unknown): value is ServerCall {
  return typeof read(value, "getPath") === "function" && typeof read(value, "sendMetadata") === "function";
}
