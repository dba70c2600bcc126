// A link's identities and details as the wire has them. An ErrorInfo that was attached as a detail
// is an identity like any other, a user message is a LocalizedMessage, and `retryAfter` a RetryInfo.

import * as codec from "../../gen/codec.js";
import { MAX_BODY } from "../base/limits.js";
import { attempt, NONE, put, read, readString } from "../base/safe.js";
import { detail } from "../declare/detail.js";
import type { Claim } from "../model/declaration.js";
import {
  type Detail,
  ENVELOPE,
  ERROR_INFO,
  hasType,
  typeUrlOf,
  type UnpackedDetail,
} from "../model/detail.js";
import type { Link } from "../model/link.js";
import { fieldToString } from "./field-strings.js";
import { firstOf, pack, unpack } from "./protobuf.js";

export function claimsOn(link: Pick<Link, "claims" | "details" | "unpacked">): readonly Claim[] {
  if (link.details.length === 0 && link.unpacked === undefined) return link.claims;
  const attached = errorInfosIn(link.details, link.unpacked ?? NONE);
  return attached.length === 0 ? link.claims : [...link.claims, ...attached.map(fromErrorInfo)];
}

/** Some servers attach an ErrorInfo to every error, even with nothing in it. That is no identity. */
export function isFilled({ domain, reason, metadata }: codec.ErrorInfo): boolean {
  return domain !== "" || reason !== "" || Object.keys(metadata).length > 0;
}

/**
 * Every question unpacks each ErrorInfo among the details, and the bound on records holds for each alone.
 * So from the link at which they have taken their share of bytes, they become identities without fields.
 */
export function limitMetadata(links: readonly Link[]): void {
  let left = MAX_BODY;
  for (const link of links) {
    for (const item of link.details) if (hasType(item, ERROR_INFO)) left -= item.value.length;
    if (left >= 0 || link.details.length === 0) continue;
    const bare = ({ domain, reason }: codec.ErrorInfo): Claim =>
      fromErrorInfo({ domain, reason, metadata: {} });
    link.claims = link.claims.concat(link.details.flatMap((item) => errorInfosIn([item], NONE).map(bare)));
    link.details = link.details.filter((item) => !hasType(item, ERROR_INFO));
    link.truncated = true;
  }
}

function errorInfosIn(details: readonly Detail[], unpacked: readonly UnpackedDetail[]): codec.ErrorInfo[] {
  const found: codec.ErrorInfo[] = [];
  for (const item of details) {
    const errorInfo = unpack(codec.ErrorInfoReader, item);
    if (errorInfo) found.push(errorInfo);
  }
  for (const { typeName, value } of unpacked) if (typeName === ERROR_INFO) found.push(errorInfoIn(value));
  return found.filter(isFilled);
}

export function detailsOn({ details, unpacked, userMessage, retryAfter }: Link): readonly Detail[] {
  let all = details.every(isAsOnTheWire) ? details : details.filter(isOrdinary).map(withUrl);
  if (unpacked) all = [...all, ...unpacked.flatMap((item) => attempt(() => packOrdinary(item)) ?? NONE)];
  if (retryAfter !== undefined) all = [packRetryInfo(retryAfter), ...all];
  return userMessage ? [packUserMessage(userMessage), ...all] : all;
}

export function toErrorInfo({ domain, reason, fields, types }: Claim): codec.ErrorInfo {
  const metadata: Record<string, string> = {};
  for (const name in fields) {
    const type = types && Object.hasOwn(types, name) ? types[name] : undefined;
    put(metadata, name, fieldToString(fields[name], type));
  }
  return { reason, domain, metadata };
}

export function fromErrorInfo({ domain, reason, metadata }: codec.ErrorInfo): Claim {
  return { domain, reason, also: NONE, fields: metadata, untyped: true };
}

/** An ErrorInfo from fields that nobody has checked. */
function errorInfoIn(value: unknown): codec.ErrorInfo {
  const metadata: Record<string, string> = {};
  attempt(() => {
    for (const [name, item] of Object.entries(read(value, "metadata") ?? {})) {
      put(metadata, name, typeof item === "string" ? item : `${JSON.stringify(item)}`);
    }
  });
  return { reason: readString(value, "reason") ?? "", domain: readString(value, "domain") ?? "", metadata };
}

function packOrdinary({ typeName, desc, value }: UnpackedDetail): Detail | undefined {
  if (typeName === ERROR_INFO) return undefined;
  if (desc) return detail(desc, value);
  const writers = [codec.LocalizedMessageWriter, codec.RetryInfoWriter, codec.BadRequestWriter];
  const writer = writers.find((known) => known.typeName === typeName);
  return writer && pack<never>(writer, value as never);
}

export function packUserMessage({ locale, message }: { locale: string; message: string }): Detail {
  return pack(codec.LocalizedMessageWriter, { locale, message });
}

export function packRetryInfo(milliseconds: number): Detail {
  const seconds = Math.floor(milliseconds / 1000);
  const nanos = Math.min(Math.round((milliseconds - seconds * 1000) * 1e6), 999_999_999);
  return pack(codec.RetryInfoWriter, { retryDelay: { seconds: BigInt(seconds), nanos } });
}

/** The milliseconds in the first RetryInfo. */
export function retryDelayIn(details: readonly Detail[]): number | undefined {
  const delay = firstOf(codec.RetryInfoReader, details)?.retryDelay;
  return delay && Math.max(0, Number(delay.seconds) * 1000 + delay.nanos / 1e6);
}

/** Some peers send a bare type name, which `decode` would refuse. */
function withUrl(item: Detail): Detail {
  return item.typeUrl.includes("/") ? item : { typeUrl: typeUrlOf(item.typeUrl), value: item.value };
}

function isAsOnTheWire(item: Detail): boolean {
  return isOrdinary(item) && item.typeUrl.includes("/");
}

function isOrdinary(item: Detail): boolean {
  return !hasType(item, ERROR_INFO) && !hasType(item, ENVELOPE);
}
