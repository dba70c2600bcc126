import { create, type DescMessage, type MessageInitShape, toBinary } from "@bufbuild/protobuf";
import { checkValue, type Rule } from "../base/check.js";
import { type Detail, typeUrlOf } from "../model/detail.js";
import { messageOf } from "../model/message.js";

const SCHEMA: Rule = [
  ({ kind }: DescMessage): boolean => kind === "message",
  "a protobuf-es schema, such as BadRequestSchema",
];

/** Packs a protobuf-es message for the `details` option. Throws a TypeError if it cannot be encoded. */
export function detail<Schema extends DescMessage>(schema: Schema, init: MessageInitShape<Schema>): Detail {
  checkValue("detail", "schema", schema, SCHEMA);
  try {
    return { typeUrl: typeUrlOf(schema.typeName), value: toBinary(schema, create(schema, init)) };
  } catch (cause) {
    throw new TypeError(`errwire: detail: init must fit ${schema.typeName}: ${messageOf(cause)}`, { cause });
  }
}
