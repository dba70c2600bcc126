import type { DescMessage, MessageShape } from "@bufbuild/protobuf";
import * as codec from "../../gen/codec.js";
import { MAX_RECORDS } from "../base/limits.js";
import { NONE, readString } from "../base/safe.js";
import type { Claim } from "../model/declaration.js";
import { type Detail, ERROR_INFO } from "../model/detail.js";
import type { Link } from "../model/link.js";
import { detailInJson } from "../wire/detail-in-json.js";
import { claimsOn, detailsOn, toErrorInfo } from "../wire/link-contents.js";
import { pack } from "../wire/protobuf.js";
import { recordsIn, unpackDetail } from "../wire/unpack-detail.js";
import { gather, visit } from "./visit.js";

/** The first detail of the schema's type. One that does not parse is passed over. */
export function findDetail<Schema extends DescMessage>(
  err: unknown,
  schema: Schema,
): MessageShape<Schema> | undefined {
  return visit(err, (link) => messagesOn(link, schema)[0]);
}

/** Every detail of the schema's type, outermost first. Each identity counts as an ErrorInfo. */
export function findDetails<Schema extends DescMessage>(
  err: unknown,
  schema: Schema,
): MessageShape<Schema>[] {
  const room = { left: MAX_RECORDS };
  return gather(err, (link) => (room.left < 0 ? NONE : messagesOn(link, schema, room)));
}

/** Every detail, packed: an ErrorInfo for each identity, and then the rest. */
export function detailsOf(err: unknown): Detail[] {
  const packClaim = (claim: Claim): Detail => pack(codec.ErrorInfoWriter, toErrorInfo(claim));
  return [...gather(err, (link) => claimsOn(link).map(packClaim)), ...gather(err, detailsOn)];
}

/** Stops once they have taken the `room` for records, whose bound holds for each detail alone. Without it, at the first. */
function messagesOn<Schema extends DescMessage>(
  link: Link,
  schema: Schema,
  room?: { left: number },
): MessageShape<Schema>[] {
  const $typeName = readString(schema, "typeName");
  if ($typeName === undefined) return [];
  if ($typeName === ERROR_INFO) {
    const errorInfos = claimsOn(link).map(toErrorInfo);
    return errorInfos.map(({ reason, domain, metadata }) => ({
      $typeName,
      reason,
      domain,
      metadata,
    })) as never;
  }
  const messages: MessageShape<Schema>[] = [];
  for (const packed of detailsOn(link)) {
    const message = unpackDetail(packed, schema);
    if (message === undefined) continue;
    messages.push(message);
    if (room === undefined) return messages;
    room.left -= 1 + recordsIn(packed, schema);
    if (room.left < 0) return messages;
  }
  for (const item of link.unpacked ?? NONE) {
    const message = item.isJson && item.typeName === $typeName && detailInJson(item.value, schema);
    if (message) messages.push(message);
  }
  return messages;
}
