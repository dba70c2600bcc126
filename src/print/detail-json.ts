import {
  createFileRegistry,
  type DescMessage,
  type FileRegistry,
  fromBinary,
  toJson,
} from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, file_google_protobuf_duration } from "@bufbuild/protobuf/wkt";
import { ERROR_DETAILS_FILE, newReader } from "../../gen/codec.js";
import { base64Bytes } from "../base/base64.js";
import { attempt } from "../base/safe.js";
import { type Detail, typeNameOf } from "../model/detail.js";
import type { Json } from "../model/json.js";
import { unpackDetail } from "../wire/unpack-detail.js";
import { MORE, type Room } from "./room.js";

/** As many of a standard detail's fields as there is room for. `undefined` for any other detail, or a corrupt one. */
export function standardJson(detail: Detail, room: Room): Record<string, Json> | undefined {
  const schema = standardSchemaOf(typeNameOf(detail));
  if (schema === undefined) return undefined;
  return attempt(() => {
    const { typeUrl, value } = detail;
    const shown = leadingFields(value, room.nextSize);
    room.spend(shown.length);
    const message = unpackDetail({ typeUrl, value: shown }, schema);
    const json = message && (toJson(schema, message) as Record<string, Json>);
    if (json && shown !== value) json[MORE] = room.cut(`${value.length - shown.length} more bytes`);
    return json;
  });
}

/** The whole fields with which a message starts, within so many bytes. */
function leadingFields(bytes: Uint8Array, most: number): Uint8Array {
  if (bytes.length <= most) return bytes;
  let end = 0;
  for (const reader = newReader(bytes); reader.pos <= most; ) {
    end = reader.pos;
    reader.skip(...reader.tag(), 0);
  }
  return bytes.subarray(0, end);
}

let standardDetails: FileRegistry | undefined;

/** The descriptors are built on first use: importing `errwire/details` would slow every program's start. */
function standardSchemaOf(typeName: string): DescMessage | undefined {
  standardDetails ??= createFileRegistry(
    fromBinary(FileDescriptorProtoSchema, base64Bytes(ERROR_DETAILS_FILE)),
    () => file_google_protobuf_duration,
  );
  return typeName.startsWith("google.rpc.") ? standardDetails.getMessage(typeName) : undefined;
}
