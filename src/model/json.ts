import { isObject, put } from "../base/safe.js";

/** A value that `JSON.stringify` writes without loss or complaint. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** For a value that went through a ValueCopier, and so is finite and plain. */
export function jsonOf(value: unknown): Json {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return `${value}`;
  if (!isObject(value)) return value as Json;
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (value instanceof Uint8Array) return base64(value);
  if (Array.isArray(value)) return value.map(jsonOf);
  const record: Record<string, Json> = {};
  for (const [key, item] of Object.entries(value)) put(record, key, jsonOf(item));
  return record;
}

/** As the `toJSON` of an error's `fields`, since `JSON.stringify` throws on a bigint. */
export function fieldsToJson(this: object): Json {
  return jsonOf(this);
}

/** Not protobuf-es's, so that a page that only declares and wraps needs none of it. */
function base64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 1024)
    binary += String.fromCharCode(...bytes.subarray(at, at + 1024));
  return btoa(binary);
}
