import { base64Encode } from "@bufbuild/protobuf/wire";
import { ErrorInfoSchema, RetryInfoSchema } from "../../../gen/google/rpc/error_details_pb.js";
import { userMessageOf } from "../../ask/context-of.js";
import { findDetail } from "../../ask/details-of.js";
import { readString } from "../../base/safe.js";
import { type Code, codeName } from "../../model/code.js";
import { httpStatusFor, httpText } from "../../model/http-status.js";
import { visibleNodes } from "../../model/tree.js";
import { readStatus } from "../../wire/status-reader.js";
import { statusBytes } from "../../wire/status-writer.js";
import { Responder, type ServerOptions } from "../responder.js";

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
  const answer = responder.answer(responder.map(thrown), { method, call, ended: false, thrown });
  const code = answer.status.code as Code;
  const first = visibleNodes(answer.view).find((node) => (node.httpStatus ?? node.code) !== undefined);
  const status = first?.httpStatus ?? httpStatusFor(code);

  // Read back, so that the readable members say no more than the audience and the budget let through.
  const sent = readStatus(answer.status);
  const info = findDetail(sent, ErrorInfoSchema);
  const delay = findDetail(sent, RetryInfoSchema)?.retryDelay;
  const headers: Record<string, string> = { "content-type": PROBLEM_JSON };
  if (delay) headers["retry-after"] = `${Math.max(0, Number(delay.seconds) + Math.ceil(delay.nanos / 1e9))}`;
  const body = JSON.stringify({
    title: httpText(status),
    status,
    detail: answer.status.message,
    code: codeName(code),
    domain: info?.domain,
    reason: info?.reason,
    metadata: info && Object.keys(info.metadata).length > 0 ? info.metadata : undefined,
    userMessage: userMessageOf(sent),
    grpcStatus: base64Encode(statusBytes(answer.status)),
  });
  return { status, headers, body };
}
