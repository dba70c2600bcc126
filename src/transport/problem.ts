import { base64Encode } from "@bufbuild/protobuf/wire";
import * as codec from "../../gen/codec.js";
import { httpAnswer } from "../foreign/bare-answers.js";
import { type Code, codeName } from "../model/code.js";
import { httpStatusFor, httpText } from "../model/http-status.js";
import { BODY_BYTES, base64Length } from "../send/budget.js";
import type { Answer, Exit } from "../send/gate/answer.js";
import { retryDelayIn } from "../wire/link-contents.js";
import { firstOf, unpack } from "../wire/protobuf.js";
import type { StatusLike } from "../wire/status-reader.js";
import { type StatusPlan, statusBytes } from "../wire/status-writer.js";

export const PROBLEM_JSON = "application/problem+json";

/** An error as RFC 9457 JSON. errwire reads `grpcStatus`, and the other members are for any client. */
export type ProblemDetails = {
  readonly title: string;
  readonly status: number;
  readonly detail: string;
  /** Such as "NOT_FOUND". */
  readonly code: string;
  readonly domain?: string;
  readonly reason?: string;
  readonly metadata?: Record<string, string>;
  readonly userMessage?: string;
  readonly requestId?: string;
  /** What is wrong with each field of the request. A `reason` may be empty. */
  readonly violations?: { readonly field: string; readonly description: string; readonly reason: string }[];
  /** The whole `google.rpc.Status`, in base64. */
  readonly grpcStatus: string;
};

export const HTTP: Exit = { budget: { bytes: BODY_BYTES, sizeOf: bodySize }, bare: httpAnswer };

/** What `violations` may take from the status, which has them too. Beyond that it gets the room that is left. */
const VIOLATION_BYTES = 2048;

export function problemFor(answer: Answer): { problem: ProblemDetails; headers: Record<string, string> } {
  const { status, trailers, httpStatus, maxBytes } = answer;
  const headers: Record<string, string> = { "content-type": PROBLEM_JSON };
  const delay = retryDelayIn(status.details);
  if (delay !== undefined) headers["retry-after"] = `${Math.ceil(delay / 1000)}`;
  for (const [name, value] of trailers) headers[name] = [headers[name] ?? [], value].flat().join(", ");

  const info = firstOf(codec.ErrorInfoReader, status.details);
  const members = readableMembers(httpStatus ?? httpStatusFor(status.code as Code), status, info);
  const grpcStatus = base64Encode(statusBytes(status));
  const listed = violationsWithin(
    status,
    () => maxBytes - sizeAsJson({ ...members, violations: [], grpcStatus }),
  );
  return { problem: { ...members, ...listed, grpcStatus }, headers };
}

/** They come from the status, so they say no more than the gate and the budget let through. */
function readableMembers(
  status: number,
  { code, message, details }: StatusLike,
  info: codec.ErrorInfo | undefined,
): Omit<ProblemDetails, "grpcStatus"> {
  const userMessage = firstOf(codec.LocalizedMessageReader, details)?.message;
  const requestId = firstOf(codec.RequestInfoReader, details)?.requestId;
  return {
    title: httpText(status),
    status,
    detail: message,
    code: codeName(code as Code),
    ...(info && { domain: info.domain, reason: info.reason }),
    ...(info && Object.keys(info.metadata).length > 0 && { metadata: { ...info.metadata } }),
    ...(userMessage !== undefined && { userMessage }),
    ...(requestId !== undefined && { requestId }),
  };
}

/** The first violations, as many as take no more than `room` bytes. */
function violationsWithin({ details }: StatusLike, room: () => number): Pick<ProblemDetails, "violations"> {
  const all = details.flatMap((item) => unpack(codec.BadRequestReader, item)?.fieldViolations ?? []);
  const violations: ProblemDetails["violations"] = [];
  let left = all.length === 0 ? 0 : room();
  for (const { field, description, reason } of all) {
    left -= sizeAsJson({ field, description, reason }) + 1;
    if (left < 0) break;
    violations.push({ field, description, reason });
  }
  return violations.length === 0 ? {} : { violations };
}

/** With the status that has the longest title. */
function bodySize(plan: StatusPlan): number {
  const members = readableMembers(431, plan, plan.errorInfo);
  const listed = violationsWithin(plan, () => VIOLATION_BYTES);
  return sizeAsJson({ ...members, ...listed, grpcStatus: "" }) + base64Length(plan.size);
}

function sizeAsJson(value: object): number {
  return new TextEncoder().encode(JSON.stringify(value)).length;
}
