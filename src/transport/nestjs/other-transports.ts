// What the filter does with an error that is not a gRPC call's.

import { type Observable, throwError } from "rxjs";
import { invoke, isObject, read } from "../../base/safe.js";
import { isExposed } from "../../foreign/bare-answers.js";
import { linkOf } from "../../foreign/link-of.js";
import { errorHeldBy, insideRpcException, isHttpException } from "../../foreign/nestjs.js";
import { format } from "../../print/format.js";
import { HTTP, problemFor } from "../problem.js";
import type { Responder } from "../responder.js";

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
  const { problem, headers } = problemFor(responder.answer({ thrown, call }, HTTP));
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

/**
 * Makes sure that an HTTP request is answered. NestJS does so itself, at once, when a filter returns an
 * Observable. Its earlier releases take the request for handled, and would leave it hanging: there this
 * writes what their BaseExceptionFilter does, to an Express or a Fastify response.
 */
function answerHttpUnlessNestDoes(exception: unknown, response: unknown): void {
  const state = (): string => ["statusCode", "headersSent", "sent"].map((key) => read(response, key)).join();
  const before = state();
  queueMicrotask(() => {
    if (state() !== before) return;
    const [status, body] = replyTo(exception);
    sendJson(response, status, { "content-type": "application/json; charset=utf-8" }, body);
  });
}

/** To an Express or a Fastify response. A Fastify middleware has only Node's. */
function sendJson(response: unknown, status: unknown, headers: Record<string, string>, body: object): void {
  const text = invoke(JSON, "stringify", body);
  if (read(response, "headersSent") === true) invoke(response, "end");
  else if (invoke(response, "status", status) !== undefined) {
    for (const [name, value] of Object.entries(headers)) invoke(response, "header", name, value);
    invoke(response, "send", text);
  } else {
    invoke(response, "writeHead", status, headers);
    invoke(response, "end", text);
  }
}

function replyTo(exception: unknown): [status: unknown, body: object] {
  if (isHttpException(exception)) {
    const [statusCode, message] = [invoke(exception, "getStatus"), invoke(exception, "getResponse")];
    return [statusCode, isObject(message) ? message : { statusCode, message }];
  }
  console.error("errwire: an HTTP request failed: %s", format(exception));
  const [statusCode, message] = [read(exception, "statusCode"), read(exception, "message")];
  if (statusCode && message) return [statusCode, { statusCode, message }];
  return [500, { statusCode: 500, message: "Internal server error" }];
}
