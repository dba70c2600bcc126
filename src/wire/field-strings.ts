// ErrorInfo's metadata holds only strings. docs/wire-format.md gives the form of each type.

import { base64Bytes } from "../base/base64.js";
import { MAX_BODY } from "../base/limits.js";
import { attempt } from "../base/safe.js";
import type { FieldSpec, Kind } from "../model/fields.js";
import { jsonOf } from "../model/json.js";
import { DECIMAL } from "../model/to-kind.js";
import { ValueCopier } from "../model/value-copier.js";

export function fieldToString(value: unknown, type: string | undefined): string {
  if (Number.isFinite(value)) return `${value}`;
  const json = jsonOf(value);
  return typeof json === "string" && !type?.startsWith("unknown") ? json : JSON.stringify(json);
}

/** The value of a declared field. `pickFields` converts the other kinds, and checks the type. */
export function fieldFromString(text: unknown, { kind, list }: FieldSpec): unknown {
  if (typeof text !== "string") return undefined;
  if (!list && kind !== "unknown") return scalar(text, kind);
  const json = isTooRich(text) ? undefined : attempt(() => new ValueCopier().copy(JSON.parse(text)));
  if (kind === "unknown") return json === undefined ? text : json;
  if (!Array.isArray(json)) return undefined;
  return json.map((item) => (typeof item === "string" ? scalar(item, kind) : item));
}

/** Three characters can stand for an object twenty times their size, and few of those would be copied. */
function isTooRich(json: string): boolean {
  if (json.length <= MAX_BODY) return false;
  let marks = 0;
  for (const char of json) if (char === "," || char === "[" || char === "{") marks++;
  return marks > MAX_BODY / 2;
}

function scalar(text: string, kind: Kind): unknown {
  if (kind === "number") return DECIMAL.test(text) ? Number(text) : undefined;
  return kind === "bytes" ? attempt(() => base64Bytes(text)) : text;
}
