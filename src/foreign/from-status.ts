import { attempt, read, readString } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import type { StatusLike } from "../wire/status-reader.js";
import type { ForeignStatus } from "./foreign-status.js";
import { statusInJson } from "./json-status.js";
import { listedDetails } from "./listed-details.js";
import { statusInData } from "./status-data.js";
import { standInFor } from "./unread-status.js";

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
