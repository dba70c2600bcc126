import { MAX_DIGITS } from "../base/limits.js";

export const DECIMAL: RegExp = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|NaN|-?Infinity)$/;
const INTEGER = /^[+-]?\d+$/;
const TIME = /^(?:\d{4}|[+-]\d{6})-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[+-]\d\d:\d\d)$/;

/**
 * The value as a field of that kind, converted where nothing is lost; else `undefined`. Protobuf libraries
 * give a 64-bit integer as a string, a number, a bigint or a Long, and JSON gives a date as a string.
 */
export function toKind(value: unknown, kind: string): unknown {
  if (kind === "unknown" || typeof value === kind) return value;
  switch (kind) {
    case "bigint":
      return toBigint(value);
    case "number":
      return toNumber(value);
    case "boolean":
      // Python's str() writes "True".
      return typeof value === "string" && /^(?:true|false)$/i.test(value) ? value.length === 4 : undefined;
    case "date":
      if (typeof value !== "string") return value instanceof Date ? value : undefined;
      return TIME.test(value) && !Number.isNaN(Date.parse(value)) ? new Date(value) : undefined;
    default:
      return kind === "bytes" && value instanceof Uint8Array ? value : undefined;
  }
}

function toBigint(value: unknown): bigint | undefined {
  if (typeof value === "bigint") return value;
  if (typeof value === "number") return Number.isSafeInteger(value) ? BigInt(value) : undefined;
  if (typeof value === "string")
    return value.length <= MAX_DIGITS && INTEGER.test(value) ? BigInt(value) : undefined;
  const { low, high, unsigned } = Object(value);
  if (!Number.isInteger(low) || !Number.isInteger(high) || typeof unsigned !== "boolean") return undefined;
  return (BigInt(unsigned ? high >>> 0 : high) << 32n) + BigInt(low >>> 0);
}

function toNumber(value: unknown): number | undefined {
  const integer = toBigint(value);
  if (integer !== undefined) return Number.isSafeInteger(Number(integer)) ? Number(integer) : undefined;
  if (typeof value !== "string" || !DECIMAL.test(value)) return undefined;
  const number = Number(value);
  // A double holds any 15 digits, within its range.
  const digits = value.replace(/e.*|\D/gi, "").replace(/^0+/, "");
  const isExact = digits.length <= 15 && Number.isFinite(number) && (number !== 0 || digits === "");
  return isExact || `${number}` === value ? number : undefined;
}
