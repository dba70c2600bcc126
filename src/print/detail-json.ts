import {
  createFileRegistry,
  type DescMessage,
  type FileRegistry,
  fromBinary,
  toJson,
} from "@bufbuild/protobuf";
import { base64Decode, base64Encode } from "@bufbuild/protobuf/wire";
import { FileDescriptorProtoSchema, file_google_protobuf_duration } from "@bufbuild/protobuf/wkt";
import { ERROR_DETAILS_FILE } from "../../gen/codec.js";
import { attempt } from "../base/safe.js";
import { type Detail, typeNameOf } from "../model/detail.js";
import type { Json } from "../model/json.js";
import { unpackDetail } from "../wire/unpack-detail.js";

/** A detail in a log record: a standard one as protobuf JSON, and any other as base64. */
export interface LogDetail {
  readonly type: string;
  readonly value: Json;
}

export function detailJson(detail: Detail): LogDetail {
  const schema = standardSchemaOf(typeNameOf(detail));
  const message = schema && unpackDetail(detail, schema);
  const value = message && attempt(() => toJson(schema, message));
  return { type: typeNameOf(detail), value: value ?? base64Encode(detail.value) };
}

let standardDetails: FileRegistry | undefined;

/** The descriptors are built on first use: importing `errwire/details` would slow every program's start. */
export function standardSchemaOf(typeName: string): DescMessage | undefined {
  standardDetails ??= createFileRegistry(
    fromBinary(FileDescriptorProtoSchema, base64Decode(ERROR_DETAILS_FILE)),
    () => file_google_protobuf_duration,
  );
  return typeName.startsWith("google.rpc.") ? standardDetails.getMessage(typeName) : undefined;
}
