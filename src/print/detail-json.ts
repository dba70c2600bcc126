import { toJson } from "@bufbuild/protobuf";
import { base64Encode } from "@bufbuild/protobuf/wire";
import { file_google_rpc_error_details } from "../../gen/google/rpc/error_details_pb.js";
import { attempt } from "../base/safe.js";
import { type Detail, hasType, typeNameOf } from "../model/detail.js";
import type { Json } from "../model/json.js";
import { unpackDetail } from "../wire/unpack-detail.js";

/** A detail in a log record: a standard one as protobuf JSON, and any other as base64. */
export interface LogDetail {
  readonly type: string;
  readonly value: Json;
}

export function detailJson(detail: Detail): LogDetail {
  const schema = file_google_rpc_error_details.messages
    .flatMap((message) => [message, ...message.nestedMessages])
    .find((candidate) => hasType(detail, candidate.typeName));
  const message = schema && unpackDetail(detail, schema);
  const value = message && attempt(() => toJson(schema, message));
  return { type: typeNameOf(detail), value: value ?? base64Encode(detail.value) };
}
