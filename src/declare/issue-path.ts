// Each validator has its own way to say which field an issue is about.

import { isObject, read, readString } from "../base/safe.js";

/** One step into a value: a property, or a position in a list. */
export type Step = string | number;

/** Ajv reports these at the object, and names the property among its `params`. */
const AJV_PROPERTIES = ["missingProperty", "additionalProperty", "unevaluatedProperty"];

/** `["a.b"]`, or a name or a position between dots and brackets. */
const WRITTEN_STEP = /\[(["'])(.*?)\1\]|[^.[\]]+/g;

export function stepsOf(issue: unknown): Step[] {
  const field = read(issue, "field");
  const path = read(issue, "instancePath") ?? read(issue, "path") ?? read(field, "elements") ?? field;
  if (typeof path === "string") {
    const named = AJV_PROPERTIES.flatMap((key) => readString(read(issue, "params"), key) ?? []);
    return [...stepsInText(path), ...named];
  }
  return Array.from(Array.isArray(path) ? path : [])
    .flatMap((segment) => (isObject(segment) ? keysIn(segment) : segment))
    .flatMap((key): Step | Step[] => {
      if (typeof key === "string" || typeof key === "number") return key;
      // An object that is a Map's key is part of the rejected value.
      return key == null || isObject(key) ? [] : String(key);
    });
}

/** `/rows/0/email`, `rows.0.email` or `rows[0].email`. The first two cannot tell a key of digits from a position. */
function stepsInText(path: string): Step[] {
  const toStep = (key: string): Step => (/^(0|[1-9]\d{0,8})$/.test(key) ? Number(key) : key);
  if (!path.startsWith("/"))
    return Array.from(path.matchAll(WRITTEN_STEP), ([key, , quoted]) => quoted ?? toStep(key));
  const [, ...keys] = path.split("/");
  return keys.map((key) => toStep(key.replaceAll("~1", "/").replaceAll("~0", "~")));
}

/** Standard Schema's `{ key }`; protovalidate's fields and subscripts, as descriptors or as messages. */
function keysIn(segment: object): unknown[] {
  if (!("fieldName" in segment))
    return [read(segment, "key") ?? read(segment, "index") ?? read(segment, "name")];
  const key = read(read(segment, "subscript"), "value");
  return [segment.fieldName, read(read(segment, "subscript"), "case") === "index" ? Number(key) : key];
}

/** `rows[0].email`, and `labels["a b"]` for a key that is no name. */
export function pathText(steps: readonly Step[]): string {
  let text = "";
  for (const step of steps) {
    if (typeof step === "number") text += `[${step}]`;
    else if (/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(step)) text += text === "" ? step : `.${step}`;
    else text += `[${JSON.stringify(step)}]`;
  }
  return text;
}
