import { attempt, isObject, NONE, read, readString } from "../base/safe.js";
import { Code } from "../model/code.js";
import {
  codeNamed,
  type ForeignStatus,
  fromTrailer,
  statusInBytes,
  trailerInRecord,
} from "./foreign-status.js";
import { isMadeByGrpcJs } from "./grpc-js.js";
import { ABORT_TEXT } from "./javascript.js";

/** An RpcError of protobuf-ts. Its clients name the method on it, and its handlers do not. */
export function protobufTsStatus(value: object): ForeignStatus | undefined {
  const meta = read(value, "meta");
  if (!isObject(meta) || readString(value, "name") !== "RpcError") return undefined;
  const code = codeNamed(read(value, "code")) ?? Code.UNKNOWN;
  const text = readString(value, "message") ?? "";
  const trailer = trailerInRecord(meta);
  if (readString(value, "methodName") === undefined && !trailer) {
    return { code, message: text, details: NONE, received: false };
  }

  const bare = Object.keys(meta).length === 0;
  if (bare && (code === Code.CANCELLED || code === Code.INTERNAL) && ABORT_TEXT.test(text)) {
    // Over gRPC-Web it takes a signal's timeout for an internal error.
    const own = code === Code.CANCELLED ? code : Code.DEADLINE_EXCEEDED;
    return { code: own, message: text, details: NONE, received: true, local: true };
  }
  const sent = statusInBytes(trailer)?.message;
  const status = fromTrailer(code, sent === text ? text : messageIn(text, meta), trailer);
  return { ...status, received: true, local: bare && isMadeByGrpcJs(status) };
}

/**
 * Its gRPC-Web transport leaves the message percent-encoded, and its gRPC transport does not. Only the
 * latter keeps the content type, and that only until the server has sent headers, so then the text has to
 * tell: an encoder leaves nothing but printable ASCII, and either escapes every space or none.
 */
function messageIn(text: string, meta: object): string {
  const encoded =
    !("content-type" in meta) && /^[ -~]*$/.test(text) && !(text.includes(" ") && text.includes("%20"));
  return (encoded ? attempt(() => decodeURIComponent(text)) : undefined) ?? text;
}
