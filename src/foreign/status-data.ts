import { read } from "../base/safe.js";
import type { ForeignStatus } from "./foreign-status.js";
import { isError } from "./javascript.js";
import { statusInJson, statusInProblem } from "./json-status.js";

/**
 * A `google.rpc.Status` that is data, such as an item of a batch or parsed JSON, however it is spelled.
 * A bare `{ code, message }` is none: it may be anybody's object, or a status that a handler wrote for grpc-js.
 */
export function statusInData(value: object): ForeignStatus | undefined {
  const { code, error, grpcStatus }: Partial<Record<string, unknown>> = value;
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
