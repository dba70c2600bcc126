// Anything can be thrown, and merely looking at it can throw again.

import { MAX_RECORDS } from "./limits.js";

/** Shared by every list that has nothing in it. */
export const NONE: readonly never[] = [];

/** The function's result, or `undefined` if it throws. */
export function attempt<T>(fn: () => T): T | undefined {
  try {
    return fn();
  } catch {
    return undefined;
  }
}

/** A property, or `undefined` if the value is nullish or a getter or proxy throws. */
export function read(value: unknown, key: PropertyKey): unknown {
  try {
    return (value as Record<PropertyKey, unknown> | undefined)?.[key];
  } catch {
    return undefined;
  }
}

export function readString(value: unknown, key: string): string | undefined {
  const found = read(value, key);
  return typeof found === "string" ? found : undefined;
}

/** What the value's method gives; `undefined` if it has none, or that throws. */
export function invoke(value: unknown, method: string, ...args: unknown[]): unknown {
  const fn = read(value, method);
  return typeof fn === "function" ? attempt(() => fn.apply(value, args)) : undefined;
}

/** A list that can be gone through: a sparse one or a proxy can claim any length. Empty for any other value. */
export function boundedList<T = unknown>(value: unknown): readonly T[] {
  return attempt(() => (Array.isArray(value) && value.length <= MAX_RECORDS ? value : NONE)) ?? NONE;
}

/** The list's item at an index that is known to be sound. */
export function itemAt<T>(list: readonly T[], index: number): T {
  return list[index] as T;
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** "Date", "Uint8Array" and so on, in any realm. */
export function tagOf(value: unknown): string {
  return attempt(() => Object.prototype.toString.call(value).slice(8, -1)) ?? "Object";
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value instanceof Uint8Array || tagOf(value) === "Uint8Array");
}

/** The first answer that a prototype of the value gives. Bounded, since a proxy's chain can be endless. */
export function findInPrototypes<T>(value: object, ask: (prototype: object) => T | undefined): T | undefined {
  return attempt(() => {
    let prototype: object | null = Object.getPrototypeOf(value);
    for (let i = 0; prototype !== null && i < 64; i++, prototype = Object.getPrototypeOf(prototype)) {
      const answer = ask(prototype);
      if (answer !== undefined) return answer;
    }
    return undefined;
  });
}

/** As `instanceof Error`, which follows a proxy's chain for 100,000 steps. */
export function inheritsError(value: unknown): boolean {
  return (
    isObject(value) && findInPrototypes(value, (above) => above === Error.prototype || undefined) === true
  );
}

/** Sets an own property without running a setter, so that "__proto__" is a name like any other. */
export function define(target: object, key: PropertyKey, value: unknown, enumerable = false): void {
  Object.defineProperty(target, key, { value, enumerable, writable: true, configurable: true });
}

/** Adds an entry to a plain object, whatever its name. */
export function put<T>(record: Record<string, T>, key: string, value: T): void {
  if (key in Object.prototype) define(record, key, value, true);
  else record[key] = value;
}
