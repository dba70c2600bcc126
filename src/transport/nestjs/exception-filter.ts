import { type Observable, throwError } from "rxjs";
import { read } from "../../base/safe.js";
import { insideRpcException } from "../../foreign/nestjs.js";
import { respond } from "../grpc/respond.js";
import type { ServerCall } from "../grpc/with-rich-errors.js";
import { Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";

/** NestJS's RpcExceptionFilter, spelled out so that these types do not depend on its version. */
export interface ExceptionFilter {
  catch(exception: unknown, host: { getArgs(): unknown[] }): Observable<never>;
}

/**
 * Sends whatever a gRPC handler throws as a rich error. Pass it to a microservice's
 * `useGlobalFilters`, or to `@UseFilters`. For any other transport it throws the error on.
 */
export function exceptionFilter(options?: ServerOptions<ServerCall>): ExceptionFilter {
  const responder = new Responder("exceptionFilter", options);
  return {
    catch(exception, host): Observable<never> {
      const call = host.getArgs().findLast(isGrpcCall);
      if (call === undefined) throw exception;
      const inner = insideRpcException(exception);
      const thrown = inner instanceof Error ? inner : exception;
      const error = respond(responder, { method: call.getPath(), call, ended: call.cancelled, thrown });
      return throwError(() => error);
    },
  };
}

function isGrpcCall(value: unknown): value is ServerCall {
  return typeof read(value, "getPath") === "function" && typeof read(value, "sendMetadata") === "function";
}
