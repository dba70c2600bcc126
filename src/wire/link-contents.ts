// A link's identities and details as the wire has them. An ErrorInfo that was attached as a detail
// is an identity like any other, a user message is a LocalizedMessage, and `retryAfter` a RetryInfo.

import * as codec from "../../gen/codec.js";
import { attempt, NONE, put } from "../base/safe.js";
import { detail } from "../declare/detail.js";
import type { Claim } from "../model/declaration.js";
import { type Detail, ENVELOPE, ERROR_INFO, hasType, typeUrlOf } from "../model/detail.js";
import type { Link } from "../model/link.js";
import { fieldToString } from "./field-strings.js";
import { firstOf, pack, unpack } from "./protobuf.js";

export function claimsOn({ claims, details }: Pick<Link, "claims" | "details">): readonly Claim[] {
  if (details.length === 0 || !details.some((item) => hasType(item, ERROR_INFO))) return claims;
  const attached = details.flatMap((item) => unpack(codec.ErrorInfoReader, item) ?? NONE);
  return [...claims, ...attached.map(fromErrorInfo)];
}

export function detailsOn({ details, unpacked, userMessage, retryAfter }: Link): readonly Detail[] {
  let all = details.length === 0 ? details : details.filter(isOrdinary).map(withUrl);
  if (unpacked)
    all = [...all, ...unpacked.flatMap(({ desc, value }) => attempt(() => detail(desc, value)) ?? NONE)];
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

export function packUserMessage({ locale, message }: { locale: string; message: string }): Detail {
  return pack(codec.LocalizedMessageWriter, { locale, message });
}

function packRetryInfo(milliseconds: number): Detail {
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

function isOrdinary(item: Detail): boolean {
  return !hasType(item, ERROR_INFO) && !hasType(item, ENVELOPE);
}
