import { attempt, read, readString } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import type { StatusLike } from "../wire/status-reader.js";
import type { ForeignStatus, Unchecked } from "./foreign-status.js";
import { isError } from "./javascript.js";
import { statusInJson, statusInProblem } from "./json-status.js";
import { listedDetails } from "./listed-details.js";
import { standInFor } from "./unread-status.js";

/**
 * A `google.rpc.Status` that is data, such as an item of a batch or parsed JSON, however it is spelled.
 * A bare `{ code, message }` is none: it may be anybody's object, or a status that a handler wrote for grpc-js.
 */
export function statusInData(value: object): ForeignStatus | undefined {
  const { code, error, grpcStatus }: Unchecked = value;
  if (code === undefined && error === undefined && grpcStatus === undefined) return undefined;
  if (isError(value)) return grpcStatus === undefined ? undefined : statusInProblem(value);
  // An operation and the last chunk of grpc-gateway's stream hold it under `error`.
  const inner = code === undefined && error !== undefined ? error : value;
  return statusInProblem(inner) ?? (saysItIsAStatus(inner) ? statusInJson({ error: inner }) : undefined);
}

/** By a list of details, by Google's name for the code, or by the name of its type. */
function saysItIsAStatus(value: unknown): boolean {
  const typeName = read(value, "$typeName") ?? read(value, "$type");
  if (isError(value)) return false;
  return (
    Array.isArray(read(value, "details")) ||
    typeof read(value, "status") === "string" ||
    typeName === "google.rpc.Status"
  );
}

/**
 * The error that a `google.rpc.Status` stands for, as protobuf-es, ts-proto, protobuf-ts or proto-loader spell it,
 * or as JSON: proto3's, Google's, Connect's or a problem. Never throws: what cannot be read is left out.
 */
export function fromStatus(status: object): Error;
/** The error that a `google.rpc.Status` stands for. Never throws: what cannot be read is left out. */
export function fromStatus(status: StatusLike): Error;
export function fromStatus(status: object): Error {
  const code = read(status, "code");
  const inJson = (): ForeignStatus | undefined => statusInData(status) ?? statusInJson(status);
  const found = (isErrorCode(code) ? undefined : attempt(inJson)) ?? {
    code: isErrorCode(code) ? code : Code.UNKNOWN,
    message: readString(status, "message") ?? "",
    ...listedDetails(read(status, "details")),
    received: true,
  };
  return standInFor(found).toError();
}
