import type { DescMessage } from "@bufbuild/protobuf";
import { attempt, boundedList, invoke, isBytes, read, readString } from "../base/safe.js";
import { Code, isOutage } from "../model/code.js";
import { type Detail, typeUrlOf, type UnpackedDetail } from "../model/detail.js";
import { ownLink } from "../model/link.js";
import { type ForeignStatus, isMarkedReceived } from "./foreign-status.js";
import { ABORT_TEXT, isCopiedFrom } from "./javascript.js";

/** A detail as a ConnectError has it: packed if it came over the wire, and not if a handler gave it. */
type ConnectDetail =
  { type: string; value: Uint8Array } | { desc: DescMessage; value: Record<string, unknown> };

const RESPONSE_HEADERS = ["content-type", "date", "grpc-status"];

const VIOLATIONS = "buf.validate.Violations";

const BROKEN_ANSWER =
  /^(protocol error: |http\/2 |parse binary: |unsupported content type |missing (message|trailer)$|invalid end stream$|PING timed out$)/;

/** By code, what Connect's clients say. Its servers refuse a bad request with other codes. */
const OWN_TEXTS: Readonly<Record<number, RegExp>> = {
  1: ABORT_TEXT,
  2: BROKEN_ANSWER,
  4: ABORT_TEXT,
  13: BROKEN_ANSWER,
  14: BROKEN_ANSWER,
};

/** By code, the socket's errors that Connect gives it to. With another code, a handler has chosen one. */
const SOCKET_CODES: Readonly<Record<number, RegExp>> = {
  2: /^(ECONN|ENOTFOUND|EAI_AGAIN|ETIMEDOUT|UND_ERR_)/,
  10: /^(ECONNRESET|ERR_STREAM_|ERR_HTTP2_)/,
  14: /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|ETIMEDOUT)/,
};

/** A ConnectError. */
export function connectStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number" || readString(value, "name") !== "ConnectError") return undefined;
  const message = readString(value, "rawMessage");
  const listed = read(value, "details");
  if (message === undefined || !Array.isArray(listed)) return undefined;
  const given = boundedList<ConnectDetail>(listed);

  const details: Detail[] = [];
  const unpacked: UnpackedDetail[] = [];
  function add(item: ConnectDetail): void {
    if ("desc" in item) unpacked.push({ typeName: item.desc.typeName, desc: item.desc, value: item.value });
    else if (isBytes(item.value)) details.push({ typeUrl: typeUrlOf(item.type), value: item.value });
  }
  for (const item of given) attempt(() => add(item));
  const cause = read(value, "cause");
  // Connect puts its own UNKNOWN around whatever an interceptor throws, and errwire's errors speak for themselves.
  const isWrapper = code === Code.UNKNOWN && ownLink(cause) !== undefined && isCopiedFrom(cause, message);
  const metadata = read(value, "metadata");
  const answered = RESPONSE_HEADERS.some((name) => invoke(metadata, "has", name));
  const madeByClient = !answered && given.length === 0 && isMadeByClient(code, message, cause);
  const marked = isMarkedReceived(metadata) || given.some(isMarkedReceived);
  const received = !isWrapper && (answered || madeByClient || marked);
  // @connectrpc/validate words its refusal for the caller, and has the validator's error as its cause.
  const privateText = unpacked.some(({ typeName }) => typeName === VIOLATIONS) ? false : undefined;
  const local = madeByClient && isOutage(code as Code);
  return { code, message, details, unpacked, received, privateText, local };
}

/** Whether it is one of the errors that Connect makes for a call without a sound answer. */
function isMadeByClient(code: number, message: string, cause: unknown): boolean {
  if (cause === undefined) return OWN_TEXTS[code]?.test(message) === true;
  // fetch keeps the socket's error one level further down.
  const socketCode = readString(cause, "code") ?? readString(read(cause, "cause"), "code") ?? "";
  return SOCKET_CODES[code]?.test(socketCode) === true && !ownLink(cause) && isCopiedFrom(cause, message);
}
