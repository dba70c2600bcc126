import { type DescMessage, type MessageShape, toBinary } from "@bufbuild/protobuf";
import { ErrorInfoSchema } from "../../gen/google/rpc/error_details_pb.js";
import { hasType, typeUrlOf } from "../declare/detail.js";
import type { Claim, Detail, Link } from "../declare/link.js";
import { attempt, readString } from "../declare/safe.js";
import { claimsOn, detailsOn } from "../decode/contents.js";
import { toErrorInfo } from "../decode/error-info.js";
import { parse } from "../decode/parse.js";
import { gather, visit } from "./visit.js";

/** The first detail of the schema's type. One that does not parse is passed over. */
export function findDetail<Schema extends DescMessage>(
  err: unknown,
  schema: Schema,
): MessageShape<Schema> | undefined {
  return visit(err, (link) => unpack(link.remote?.lone ?? link, schema)[0]);
}

/** Every detail of the schema's type, outermost first. Each identity counts as an ErrorInfo. */
export function findDetails<Schema extends DescMessage>(
  err: unknown,
  schema: Schema,
): MessageShape<Schema>[] {
  return gather(err, (link) => unpack(link, schema));
}

/** Every detail, packed: an ErrorInfo for each identity, and then the rest. */
export function detailsOf(err: unknown): Detail[] {
  return [...gather(err, (link) => claimsOn(link).map(packClaim)), ...gather(err, detailsOn)];
}

function packClaim(claim: Claim): Detail {
  return {
    typeUrl: typeUrlOf(ErrorInfoSchema.typeName),
    value: toBinary(ErrorInfoSchema, toErrorInfo(claim)),
  };
}

function unpack<Schema extends DescMessage>(link: Link, schema: Schema): MessageShape<Schema>[] {
  const typeName = readString(schema, "typeName");
  if (typeName === undefined) return [];
  if (typeName === ErrorInfoSchema.typeName) return claimsOn(link).map(toErrorInfo) as never;
  const found: MessageShape<Schema>[] = [];
  for (const detail of detailsOn(link)) {
    const message = hasType(detail, schema) && attempt(() => parse(schema, detail.value));
    if (message) found.push(message);
  }
  return found;
}
