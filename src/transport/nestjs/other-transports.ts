// What the filter does with an error that is not a gRPC call's.

import { type Observable, throwError } from "rxjs";
import { invoke, read } from "../../base/safe.js";
import { isExposed } from "../../foreign/bare-answers.js";
import { linkOf } from "../../foreign/link-of.js";
import { errorHeldBy, insideRpcException, isHttpException } from "../../foreign/nestjs.js";
import { problemFor } from "../problem.js";
import type { Responder } from "../responder.js";
import { answerHttpUnlessNestDoes, sendJson } from "./answer-http.js";

interface Host {
  getArgs(): unknown[];
}

/** For most transports, no result means "not handled". NestJS's own type for a filter does not allow for that. */
const NOTHING = undefined as never;

/** What makes NestJS answer as if there were no filter. */
export function leaveToNest(exception: unknown, host: Host): Observable<never> {
  const type = invoke(host, "getType");
  if (type === "rpc" || type === "graphql") return NOTHING;
  if (type !== "http") throw exception;
  answerHttpUnlessNestDoes(exception, host.getArgs()[1]);
  return throwError(() => exception);
}

export function answerWithProblem(
  thrown: unknown,
  host: Host,
  responder: Responder<unknown>,
): Observable<never> {
  const type = invoke(host, "getType");
  if (isNestsOwn(thrown, type)) return leaveToNest(thrown, host);
  const [first, second, third] = host.getArgs();
  const call = type === "rpc" ? second : type === "graphql" ? third : first;
  const { problem, headers } = problemFor(responder, { thrown, call });
  if (type === "rpc") return throwError(() => problem);
  if (type === "graphql") {
    // Without a stack, graphql would capture one of its own, which Apollo may send.
    const { detail, code } = problem;
    throw Object.assign(new Error(detail), { stack: detail, extensions: { code, problem } });
  }
  sendJson(second, problem.status, headers, problem);
  return NOTHING;
}

/** One that NestJS has an answer for on this transport. Another error inside it is the application's. */
function isNestsOwn(exception: unknown, type: unknown): boolean {
  if (type !== "http" && type !== "rpc" && type !== "graphql") return true;
  // A KafkaRetriableException holds itself, and must reach the transport.
  const holdsAnother = (errorHeldBy(exception) ?? exception) !== exception;
  if (holdsAnother || linkOf(exception).status === "delivered") return false;
  if (type === "rpc") return insideRpcException(exception) !== undefined;
  if (isHttpException(exception)) return true;
  return type === "http" ? isExposed(exception) : read(exception, Symbol.toStringTag) === "GraphQLError";
}
