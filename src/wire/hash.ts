// The hashes that tie an envelope to the details beside it. envelope.proto defines them.

import type { ErrorInfo } from "../../gen/codec.js";
import { type Detail, typeNameOf } from "../model/detail.js";

const OFFSET = 2166136261;
const PRIME = 16777619;

export function hashDetail(detail: Detail): number {
  const { value } = detail;
  let hash = hashText(typeNameOf(detail));
  for (let i = 0; i < value.length; i++) hash = Math.imul(hash ^ (value[i] ?? 0), PRIME);
  return hash >>> 0;
}

export function hashErrorInfo(info: ErrorInfo | undefined): number {
  if (info === undefined) return 0;
  const { domain, reason, metadata } = info;
  let sum = hashText(reason, hashText("/", hashText(domain)));
  for (const key of Object.keys(metadata))
    sum = (sum + hashText(metadata[key] ?? "", hashText("=", hashText(key)))) | 0;
  return sum >>> 0;
}

/** Goes on from the hash of what stands `before` the text. */
function hashText(text: string, before = OFFSET): number {
  let hash = before;
  for (let i = 0; i < text.length; i++) {
    let point = text.codePointAt(i) ?? 0;
    if (point > 0xffff) i++;
    // UTF-8 has no half pairs: the other side reads U+FFFD.
    else if (point >= 0xd800 && point <= 0xdfff) point = 0xfffd;
    hash = Math.imul(hash ^ point, PRIME);
  }
  return hash;
}
