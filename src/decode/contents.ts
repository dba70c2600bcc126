// A link's identities and details as the wire has them. An ErrorInfo that was attached as a detail
// is an identity like any other, and a user message is a LocalizedMessage like any other.

import { EnvelopeSchema } from "../../gen/errwire/v1/envelope_pb.js";
import { ErrorInfoSchema, LocalizedMessageSchema } from "../../gen/google/rpc/error_details_pb.js";
import { detail, hasType, typeUrlOf } from "../declare/detail.js";
import type { Claim, Detail, Link } from "../declare/link.js";
import { fromErrorInfo, unpackErrorInfo } from "./error-info.js";

export function claimsOn({ claims, details }: Link): readonly Claim[] {
  if (details.length === 0 || !details.some(isErrorInfo)) return claims;
  const attached = details.filter(isErrorInfo).flatMap((item) => unpackErrorInfo(item) ?? []);
  return [...claims, ...attached.map(fromErrorInfo)];
}

export function detailsOn({ details, userMessage }: Link): readonly Detail[] {
  const own = details.length === 0 ? details : details.filter(isOrdinary).map(withUrl);
  return userMessage ? [detail(LocalizedMessageSchema, userMessage), ...own] : own;
}

/** Some peers send a bare type name, which `decode` would refuse. */
function withUrl(item: Detail): Detail {
  return item.typeUrl.includes("/") ? item : { typeUrl: typeUrlOf(item.typeUrl), value: item.value };
}

function isErrorInfo(item: Detail): boolean {
  return hasType(item, ErrorInfoSchema);
}

function isOrdinary(item: Detail): boolean {
  return !isErrorInfo(item) && !hasType(item, EnvelopeSchema);
}
