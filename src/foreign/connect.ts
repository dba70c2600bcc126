import * as codec from "../../gen/codec.js";
import { attempt, invoke, isBytes, read, readString } from "../base/safe.js";
import { Code } from "../model/code.js";
import { type Detail, ERROR_INFO, typeUrlOf, type UnpackedDetail } from "../model/detail.js";
import { pack } from "../wire/protobuf.js";
import type { ForeignStatus } from "./foreign-status.js";

/** A detail as a ConnectError has it: packed if it came over the wire, and not if a handler gave it. */
type ConnectDetail = { type: string; value: Uint8Array } | UnpackedDetail;

/** A ConnectError. */
export function connectStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number" || readString(value, "name") !== "ConnectError") return undefined;
  const message = readString(value, "rawMessage");
  const given = read(value, "details");
  if (message === undefined || !Array.isArray(given)) return undefined;

  const details: Detail[] = [];
  const unpacked: UnpackedDetail[] = [];
  function add(item: ConnectDetail): void {
    if (!("desc" in item)) {
      if (isBytes(item.value)) details.push({ typeUrl: typeUrlOf(item.type), value: item.value });
    } else if (item.desc.typeName === ERROR_INFO) {
      // An identity, which `is` needs at once.
      const { reason = "", domain = "", metadata = {} } = Object(item.value);
      details.push(pack(codec.ErrorInfoWriter, { reason, domain, metadata }));
    } else {
      unpacked.push(item);
    }
  }
  for (const item of given) attempt(() => add(item));
  return { code, message, details, unpacked, received: isReceived(value, code) };
}

/**
 * A response leaves its headers. Without one only the stack tells: Connect makes the error for a
 * call that did not get through, and also, with three codes, for a request that it refuses.
 */
function isReceived(value: object, code: number): boolean {
  const metadata = read(value, "metadata");
  if (["content-type", "date", "grpc-status"].some((name) => invoke(metadata, "has", name))) return true;
  if (code === Code.UNIMPLEMENTED || code === Code.INVALID_ARGUMENT || code === Code.RESOURCE_EXHAUSTED)
    return false;
  return /\n {4}at .*/.exec(readString(value, "stack") ?? "")?.[0].includes("@connectrpc") === true;
}
