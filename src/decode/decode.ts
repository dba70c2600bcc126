import { StatusSchema } from "../../gen/google/rpc/status_pb.js";
import { isErrorCode } from "../declare/code.js";
import { MAX_BYTES } from "../declare/limits.js";
import { isBytes } from "../declare/safe.js";
import { refuse } from "./decode-error.js";
import { readStatus } from "./from-status.js";
import { parse } from "./parse.js";

/** The error in bytes from `encode`, or in any `google.rpc.Status`. Throws a DecodeError for other bytes. */
export function decode(bytes: Uint8Array): Error {
  if (!isBytes(bytes)) refuse("the argument must be a Uint8Array");
  if (bytes.length === 0) refuse("there are no bytes");
  // A copy, since the details point into it and the caller may use its buffer again.
  const status = parse(StatusSchema, bytes.length > MAX_BYTES ? bytes : new Uint8Array(bytes));
  // Protobuf parses many a message as any other, so the content has to tell.
  if (status.$unknown || !status.details.every(({ typeUrl }) => typeUrl.includes("/"))) {
    refuse("the bytes are not a google.rpc.Status");
  }
  if (!isErrorCode(status.code)) refuse(`${status.code} is not the code of an error`);
  return readStatus(status, "strict");
}
