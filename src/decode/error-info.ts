import { type ErrorInfo, ErrorInfoSchema } from "../../gen/google/rpc/error_details_pb.js";
import { type Claim, type Detail, NONE } from "../declare/link.js";
import { attempt, put } from "../declare/safe.js";
import { fieldToString } from "./field-strings.js";
import { parse } from "./parse.js";

export function toErrorInfo({ domain, reason, fields, types }: Claim): ErrorInfo {
  const metadata: Record<string, string> = {};
  for (const name in fields) {
    const type = types && Object.hasOwn(types, name) ? types[name] : undefined;
    put(metadata, name, fieldToString(fields[name], type));
  }
  return { $typeName: "google.rpc.ErrorInfo", domain, reason, metadata };
}

export function fromErrorInfo({ domain, reason, metadata }: ErrorInfo): Claim {
  return { domain, reason, also: NONE, fields: metadata, untyped: true };
}

/** `undefined` if the bytes are corrupt. */
export function unpackErrorInfo(detail: Detail): ErrorInfo | undefined {
  return attempt(() => parse(ErrorInfoSchema, detail.value));
}
