import assert from "node:assert/strict";
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import * as details from "errwire/details";
import { EnvelopeSchema } from "./wire.js";

export const SCHEMAS = [
  EnvelopeSchema,
  details.StatusSchema,
  details.ErrorInfoSchema,
  details.LocalizedMessageSchema,
  details.RetryInfoSchema,
  details.RequestInfoSchema,
  details.BadRequestSchema,
];

/** Without what only one of the two has: type names, prototypes and members that are `undefined`. */
function plain(value) {
  if (typeof value !== "object") return value;
  if (value instanceof Uint8Array || Array.isArray(value)) return Array.from(value, plain);
  const entries = Object.entries(value).filter(([key, item]) => key !== "$typeName" && item !== undefined);
  return new Map(entries.map(([key, item]) => [key, plain(item)]));
}

function orUndefined(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** Throws unless the generated codec and protobuf-es agree on the bytes. Gives "read" or "refused". */
export function compareCodecs(codec, schema, bytes) {
  const ours = orUndefined(() => codec[`${schema.name}Reader`].read(codec.newReader(bytes), bytes.length));
  const theirs = orUndefined(() => fromBinary(schema, bytes));
  assert.deepEqual(plain(ours), plain(theirs));
  if (ours === undefined) return "refused";
  const { write, sizeOf } = codec[`${schema.name}Writer`];
  const written = write(new BinaryWriter(), ours).finish();
  assert.deepEqual(written, toBinary(schema, theirs));
  assert.equal(sizeOf(ours), written.length);
  return "read";
}
