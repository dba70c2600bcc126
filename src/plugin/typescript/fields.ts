// An error's fields as TypeScript source.

import type { ErrorField, FieldKind, Template } from "../catalog/catalog.js";
import { quote } from "../text.js";

const TYPES: Record<FieldKind, readonly [declared: string, value: string]> = {
  string: ["string", "string"],
  enum: ["string", "string"],
  bool: ["boolean", "boolean"],
  int32: ["number", "number"],
  float: ["number", "number"],
  int64: ["bigint", "bigint"],
  bytes: ["bytes", "Uint8Array"],
  timestamp: ["date", "Date"],
};

/** What a module needs for a message that shows bytes. Neither Node's types nor the DOM's need be there. */
export const BASE64_HELPER: readonly string[] = [
  "declare function btoa(data: string): string;",
  "",
  "function base64(bytes: Uint8Array): string {",
  '  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));',
  "}",
];

export function keyOf({ desc: { jsonName } }: ErrorField): string {
  return /^[A-Za-z_]\w*$/.test(jsonName) ? jsonName : quote(jsonName);
}

/** Whether TypeScript takes the field's key for a member of any object. */
export function isOnEveryObject({ desc: { jsonName } }: ErrorField): boolean {
  return jsonName in Object.prototype && !jsonName.startsWith("__");
}

/** The type as `defineError` takes it. */
export function typeNameOf({ kind, list, optional }: ErrorField): string {
  return `${TYPES[kind][0]}${list ? "[]" : ""}${optional ? "?" : ""}`;
}

/** The type of the value, or of a list's items. */
export function valueTypeOf({ kind }: ErrorField): string {
  return TYPES[kind][1];
}

export function defaultOf({ list, fallback }: ErrorField): string {
  if (list) return "[]";
  if (typeof fallback === "string") return quote(fallback);
  // A bigint literal does not compile for the older targets that some frameworks set.
  if (typeof fallback === "bigint") return fallback === 0n ? "BigInt(0)" : `BigInt("${fallback}")`;
  if (fallback instanceof Uint8Array)
    return `new Uint8Array(${fallback.length ? `[${fallback.join(", ")}]` : 0})`;
  return `${fallback}`;
}

/** The value of the `message` or the `userMessage` option. */
export function messageOf(message: Template): string {
  // All of an inherited user message can be fields that the child lacks. As a string, "" would be sent.
  if (message.length === 0) return "() => undefined";
  if (message.every((part) => typeof part === "string")) return quote(message.join(""));
  const parts = message.map((part) =>
    typeof part === "string"
      ? quote(part)
          .slice(1, -1)
          .replaceAll('\\"', '"')
          .replace(/`|\$(?=\{)/g, "\\$&")
      : `\${${textOf(part)}}`,
  );
  return `(fields) => \`${parts.join("")}\``;
}

function textOf(field: ErrorField): string {
  const key = keyOf(field);
  let value = key.startsWith('"') ? `fields[${key}]` : `fields.${key}`;
  // Where such a field is not set, the prototype's member shows through.
  if (field.optional && isOnEveryObject(field))
    value = `(typeof ${value} === "function" ? undefined : ${value})`;

  if (field.kind === "timestamp") {
    return field.list
      ? `${value}.map((date) => date.toISOString()).join(", ")`
      : `${value}?.toISOString() ?? ""`;
  }
  if (field.kind === "bytes") {
    if (field.list) return `${value}.map(base64).join(", ")`;
    return `base64(${value}${field.optional ? ` ?? ${defaultOf(field)}` : ""})`;
  }
  if (field.list) return `${value}.join(", ")`;
  return field.optional ? `${value} ?? ${defaultOf(field)}` : value;
}
