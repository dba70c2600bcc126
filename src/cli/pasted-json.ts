import { attempt, read, readString } from "../base/safe.js";
import { isErrorStatus } from "../model/http-status.js";
import { errorWithStatus, statusOfProblem, wholeStatusIn } from "../transport/http/error-in-json.js";
import { refuse } from "../wire/decode-error.js";

/** An object, or a list that starts with one. */
const START = /(?:\[\s*)?\{\s*\\?"/;

/**
 * The error in the JSON body of an HTTP response, wherever that stands in the text. `undefined` if the text
 * holds no JSON. Throws a DecodeError if it holds other JSON.
 */
export function decodeJson(text: string): Error | undefined {
  const start = text.search(START);
  if (start < 0) return undefined;
  const source = text.slice(
    start,
    Math.max(text.lastIndexOf("}"), text[start] === "[" ? text.lastIndexOf("]") : 0) + 1,
  );
  const lastLine = source.slice(source.lastIndexOf("\n") + 1);
  // As it is; as the end of a stream, with a message to a line; as the inside of a string in a log.
  const json =
    attempt(() => JSON.parse(source)) ??
    attempt(() => JSON.parse(lastLine)) ??
    attempt(() => JSON.parse(JSON.parse(`"${source}"`))) ??
    refuse("the JSON is not valid; it may have been cut short");

  const httpStatus = read(json, "status");
  const isProblem =
    isErrorStatus(httpStatus) && ["type", "title", "detail"].some((key) => readString(json, key));
  const status = wholeStatusIn(json) ?? (isProblem ? statusOfProblem(httpStatus, json) : undefined);
  if (status === undefined)
    refuse("the JSON is not an error of grpc-gateway, Google or Connect, or an RFC 9457 problem");
  return errorWithStatus(status, isProblem ? httpStatus : undefined);
}
