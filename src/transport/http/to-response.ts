import { base64Encode } from "@bufbuild/protobuf/wire";
import * as codec from "../../../gen/codec.js";
import { codeOf } from "../../ask/status-of.js";
import { NONE, read, readString } from "../../base/safe.js";
import { Code, codeName } from "../../model/code.js";
import { codeIn, httpStatusFor, httpText, isErrorStatus } from "../../model/http-status.js";
import { visibleNodes } from "../../model/tree.js";
import { BODY_BYTES, base64Length } from "../../send/budget.js";
import { retryDelayIn } from "../../wire/link-contents.js";
import { firstOf } from "../../wire/protobuf.js";
import type { StatusLike } from "../../wire/status-reader.js";
import { type StatusPlan, statusBytes } from "../../wire/status-writer.js";
import { Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";

export const PROBLEM_JSON = "application/problem+json";

/** An HTTP response in parts, for Express and node:http. */
export interface Problem {
  readonly status: number;
  readonly headers: Record<string, string>;
  /** RFC 9457 JSON. */
  readonly body: string;
}

/** The error as a fetch Response with an RFC 9457 body. `request` is what the hooks get as the call. */
export function toResponse<Request = undefined>(
  err: unknown,
  options?: ServerOptions<Request>,
  request?: Request,
): Response {
  const { body, ...init } = problem(new Responder("toResponse", options), err, request as Request);
  return new Response(body, init);
}

/** As `toResponse`, in parts. */
export function toProblem<Request = undefined>(
  err: unknown,
  options?: ServerOptions<Request>,
  request?: Request,
): Problem {
  return problem(new Responder("toProblem", options), err, request as Request);
}

function problem<Request>(responder: Responder<Request>, thrown: unknown, call: Request): Problem {
  // Without the query, which can hold secrets.
  const method = [readString(call, "method"), readString(call, "url")?.split("?")[0]].join(" ").trim();
  const ended = hasCallerLeft(call) && codeOf(thrown) === Code.CANCELLED;
  const failure = responder.prepare({ method, call, ended, thrown }, bareHttpStatus);
  const { status: sent, view } = responder.answer(failure, {
    budget: { bytes: BODY_BYTES, sizeOf: bodySize },
  });
  const first = visibleNodes(view).find((node) => (node.httpStatus ?? node.code) !== undefined);
  const status =
    (failure.kept ? ownHttpStatus(failure.err) : first?.httpStatus) ?? httpStatusFor(sent.code as Code);

  const headers: Record<string, string> = { "content-type": PROBLEM_JSON };
  const delay = retryDelayIn(sent.details);
  if (delay !== undefined) headers["retry-after"] = `${Math.ceil(delay / 1000)}`;
  const grpcStatus = base64Encode(statusBytes(sent));
  return {
    status,
    headers,
    body: bodyOf(status, sent, firstOf(codec.ErrorInfoReader, sent.details), grpcStatus),
  };
}

/** Node's `aborted` stays false once the request's body has been read. */
function hasCallerLeft(request: unknown): boolean {
  const [signal, socket] = [read(request, "signal"), read(request, "socket")];
  return [read(signal, "aborted"), read(request, "aborted"), read(socket, "destroyed")].includes(true);
}

/** The readable members come from the status, so they say no more than the audience and the budget let through. */
function bodyOf(
  status: number,
  { code, message, details }: StatusLike,
  info: codec.ErrorInfo | undefined,
  grpcStatus: string,
): string {
  return JSON.stringify({
    title: httpText(status),
    status,
    detail: message,
    code: codeName(code as Code),
    domain: info?.domain,
    reason: info?.reason,
    metadata: info && Object.keys(info.metadata).length > 0 ? info.metadata : undefined,
    userMessage: firstOf(codec.LocalizedMessageReader, details)?.message,
    requestId: firstOf(codec.RequestInfoReader, details)?.requestId,
    grpcStatus,
  });
}

/** With the status that has the longest title. */
function bodySize(plan: StatusPlan): number {
  return new TextEncoder().encode(bodyOf(431, plan, plan.errorInfo, "")).length + base64Length(plan.size);
}

/** As Express and Koa answer: with the error's own status, and its message only where that is meant for the caller. */
function bareHttpStatus(err: unknown): StatusLike {
  const httpStatus = ownHttpStatus(err);
  if (httpStatus === undefined) return { code: Code.UNKNOWN, message: httpText(500), details: NONE };
  const exposed = (read(err, "expose") ?? httpStatus < 500) === true;
  const message = (exposed ? readString(err, "message") : undefined) ?? httpText(httpStatus);
  return { code: codeIn({ httpStatus }) ?? Code.UNKNOWN, message, details: NONE };
}

function ownHttpStatus(err: unknown): number | undefined {
  return [read(err, "status"), read(err, "statusCode")].find(isErrorStatus);
}
