import { base64Decode } from "@bufbuild/protobuf/wire";
import * as codec from "../../../gen/codec.js";
import { RetryInfoSchema } from "../../../gen/google/rpc/error_details_pb.js";
import { httpStatusOf } from "../../ask/status-of.js";
import { attempt, read, readString } from "../../base/safe.js";
import { detail } from "../../declare/detail.js";
import { Code, isErrorCode } from "../../model/code.js";
import { type Detail, hasType } from "../../model/detail.js";
import { codeIn, httpText, isErrorStatus } from "../../model/http-status.js";
import { type Link, ownLink } from "../../model/link.js";
import { parse } from "../../wire/protobuf.js";
import { readStatus } from "../../wire/status-reader.js";
import { PROBLEM_JSON } from "./to-response.js";

const MAX_BODY = 4 * 1024 * 1024;

/**
 * The error in a response, or `null` if it is OK. Never rejects. It reads a problem+json body and
 * leaves any other unread: then the status alone gives the code.
 */
export async function fromResponse(response: Response): Promise<Error | null> {
  if (response.ok) return null;
  const httpStatus = isErrorStatus(response.status) ? response.status : undefined;
  const body = await readProblem(response).catch(() => undefined);
  const sent = attempt(() => parse(codec.StatusReader, base64Decode(read(body, "grpcStatus") as string)));
  const ours = isErrorCode(sent?.code) ? sent : undefined;

  // If a proxy changed the status, its word wins.
  const code = ours && read(body, "status") === httpStatus ? (ours.code as Code) : codeIn({ httpStatus });
  const details: Detail[] = [...(ours?.details ?? [])];
  const seconds = retryAfter(response.headers.get("retry-after") ?? "");
  if (seconds >= 0 && !details.some((item) => hasType(item, RetryInfoSchema.typeName))) {
    details.push(detail(RetryInfoSchema, { retryDelay: { seconds: BigInt(seconds) } }));
  }
  const message = ours?.message ?? readString(body, "detail") ?? readString(body, "title");
  const error = readStatus({
    code: code ?? Code.UNKNOWN,
    message: message ?? httpText(response.status),
    details,
  }).toError();
  if (httpStatus !== undefined && httpStatusOf(error) !== httpStatus) {
    Object.assign(ownLink(error) as Link, { code, httpStatus });
  }
  return error;
}

async function readProblem({ headers, body }: Response): Promise<unknown> {
  if (!body || !headers.get("content-type")?.toLowerCase().startsWith(PROBLEM_JSON)) return undefined;
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += decoder.decode(chunk.value, { stream: true });
    if (text.length > MAX_BODY) return reader.cancel();
  }
  return JSON.parse(text);
}

/** Seconds, from either form of the header. NaN if it is neither. */
function retryAfter(header: string): number {
  if (/^\d{1,11}$/.test(header)) return Number(header);
  return header.endsWith(" GMT")
    ? Math.max(0, Math.ceil((Date.parse(header) - Date.now()) / 1000))
    : Number.NaN;
}
