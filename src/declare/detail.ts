import { create, type DescMessage, type MessageInitShape, toBinary } from "@bufbuild/protobuf";
import { checkValue } from "./check.js";
import type { Detail } from "./link.js";
import { messageOf } from "./message.js";

/** Packs a protobuf-es message for the `details` option. Throws a TypeError if it cannot be encoded. */
export function detail<Schema extends DescMessage>(schema: Schema, init: MessageInitShape<Schema>): Detail {
  checkValue("detail", "schema", schema, [
    ({ kind }: DescMessage): boolean => kind === "message",
    "a protobuf-es schema, such as BadRequestSchema",
  ]);
  try {
    return { typeUrl: typeUrlOf(schema.typeName), value: toBinary(schema, create(schema, init)) };
  } catch (cause) {
    throw new TypeError(`errwire: detail: init must fit ${schema.typeName}: ${messageOf(cause)}`, { cause });
  }
}

export function typeUrlOf(typeName: string): string {
  return `type.googleapis.com/${typeName}`;
}

export function typeNameOf({ typeUrl }: Detail): string {
  return typeUrl.slice(typeUrl.lastIndexOf("/") + 1);
}

export function hasType({ typeUrl }: Detail, { typeName }: DescMessage): boolean {
  const start = typeUrl.length - typeName.length;
  return (start === 0 || typeUrl[start - 1] === "/") && typeUrl.endsWith(typeName);
}
