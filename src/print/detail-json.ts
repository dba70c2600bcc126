import { toJson } from "@bufbuild/protobuf";
import { base64Encode } from "@bufbuild/protobuf/wire";
import { file_google_rpc_error_details } from "../../gen/google/rpc/error_details_pb.js";
import { hasType, typeNameOf } from "../declare/detail.js";
import type { Detail } from "../declare/link.js";
import { attempt } from "../declare/safe.js";
import type { Json } from "../decode/field-strings.js";
import { parse } from "../decode/parse.js";

/** A detail in a log record: a standard one as protobuf JSON, and any other as base64. */
export interface LogDetail {
  readonly type: string;
  readonly value: Json;
}

export function detailJson(detail: Detail): LogDetail {
  const schema = file_google_rpc_error_details.messages.find((candidate) => hasType(detail, candidate));
  const value = schema && attempt(() => toJson(schema, parse(schema, detail.value)) as Json);
  return { type: typeNameOf(detail), value: value ?? base64Encode(detail.value) };
}
