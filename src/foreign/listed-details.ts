import { MAX_RECORDS } from "../base/limits.js";
import { attempt, boundedList, put, read, readString } from "../base/safe.js";
import { type Detail, ENVELOPE, typeNameOf, typeUrlOf, type UnpackedDetail } from "../model/detail.js";
import { bytesIn, layoutNamed, packJson } from "../wire/pack-json.js";
import type { ForeignStatus } from "./foreign-status.js";

/** Those that a question other than `findDetail` reads. */
const EVERYDAY = /^(google\.rpc\.(ErrorInfo|LocalizedMessage|RetryInfo)|errwire\.v1\.Envelope)$/;

/**
 * The details of a status, however each is spelled. One that cannot be packed becomes a field under its
 * type's name. With `asFields` so does a standard one that is spelled out, unless it is an everyday one.
 */
export function listedDetails(
  items: unknown,
  asFields = false,
): Pick<ForeignStatus, "details" | "unpacked" | "fields" | "truncated"> {
  const details: Detail[] = [];
  const unpacked: UnpackedDetail[] = [];
  let fields: Record<string, unknown> | undefined;
  let truncated = false;

  function add(item: Record<string, unknown>): void {
    const typeUrl = typeUrlIn(item);
    if (typeUrl === undefined) return;
    // "@value" is grpcurl's, for a type that it does not know. proto-loader leaves out empty bytes.
    const bytes = "@type" in item ? item["@value"] : (item.value ?? "");
    const value = bytes === undefined ? undefined : attempt(() => bytesIn(bytes));
    if (value) return void details.push({ typeUrl, value });
    truncated ||= bytes !== undefined;

    const typeName = typeNameOf({ typeUrl });
    const { "@type": url, ...json } = item;
    const packed = url !== undefined && bytes === undefined ? packJson(typeName, json) : undefined;
    // An empty envelope reads as a corrupt one, so the error says that it is truncated and its text stays private.
    if (packed || typeName === ENVELOPE) details.push(packed ?? { typeUrl, value: new Uint8Array() });
    if (typeName === ENVELOPE || (packed && (!asFields || EVERYDAY.test(typeName)))) return;
    fields ??= {};
    put(fields, typeName, json);
    if (bytes === undefined && !layoutNamed(typeName)) unpacked.push({ typeName, value: json, isJson: true });
  }

  for (const item of boundedList<Record<string, unknown>>(items)) attempt(() => add(item));
  return { details, unpacked, fields, truncated };
}

/** Whether it is a list that is empty, or has a detail that names its type. */
export function isListOfDetails(items: unknown): items is readonly unknown[] {
  if (!Array.isArray(items)) return false;
  return items.length === 0 || items.slice(0, MAX_RECORDS).some((item) => typeUrlIn(item)?.includes("."));
}

/** As proto3 JSON, protobuf-es and ts-proto, proto-loader, and Connect spell it. */
function typeUrlIn(item: unknown): string | undefined {
  const url = readString(item, "typeUrl") ?? readString(item, "type_url");
  if (url !== undefined) return url;
  const type =
    readString(item, "@type") ?? (typeof read(item, "value") === "string" && readString(item, "type"));
  return type ? typeUrlOf(typeNameOf({ typeUrl: type })) : undefined;
}
