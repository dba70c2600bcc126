import { invoke, isObject, read } from "../../base/safe.js";
import { isHttpException } from "../../foreign/nestjs.js";
import { format } from "../../print/format.js";

/**
 * Makes sure that an HTTP request is answered. NestJS does so itself, at once, when a filter returns an
 * Observable. Its earlier releases take the request for handled, and would leave it hanging: there this
 * writes what their BaseExceptionFilter does, to an Express or a Fastify response.
 */
export function answerHttpUnlessNestDoes(exception: unknown, response: unknown): void {
  const state = (): string => ["statusCode", "headersSent", "sent"].map((key) => read(response, key)).join();
  const before = state();
  queueMicrotask(() => {
    if (state() !== before) return;
    const [status, body] = replyTo(exception);
    sendJson(response, status, { "content-type": "application/json; charset=utf-8" }, body);
  });
}

/** To an Express or a Fastify response. A Fastify middleware has only Node's. */
export function sendJson(
  response: unknown,
  status: unknown,
  headers: Record<string, string>,
  body: object,
): void {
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
