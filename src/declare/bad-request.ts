import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { BadRequestWriter, type FieldViolation } from "../../gen/codec.js";
import { checkOptions, checkValue, isRecord } from "../base/check.js";
import { isObject, NONE, read, readString } from "../base/safe.js";
import { type Declaration, declarationOf } from "../model/declaration.js";
import type { Detail } from "../model/detail.js";
import { ErrBadRequest } from "./built-in-sentinels.js";
import type { Occurrence } from "./identified.js";
import { finishError } from "./init-error.js";
import { CREATE_RULES, type CreateOptions } from "./options.js";
import { newOccurrence } from "./sentinel.js";

/** One step into a value: a property, or a position in a list. */
type Step = string | number;

interface Violation {
  readonly field: string;
  readonly description: string;
}

const EXPECTED =
  "a list of issues, such as zod's error.issues, a Standard Schema result's issues, " +
  "the list that class-validator's validate gives, or protovalidate's violations";

/**
 * An `ErrBadRequest` with a `BadRequest` detail, from Standard Schema issues (zod, valibot, arktype),
 * class-validator's errors or protovalidate's violations. Only each one's path and message are taken.
 */
export function badRequest(
  issues: readonly object[] | (Iterable<object> & { readonly issues: readonly object[] }),
  options?: CreateOptions,
): Occurrence<"BAD_REQUEST"> {
  const fieldViolations: Violation[] = [];
  const takeAll = (list: unknown): boolean =>
    Array.isArray(list) && Array.from(list).every((issue) => take(issue, [], fieldViolations));
  checkValue(
    "badRequest",
    "the first argument",
    // arktype's result is a list that is no array, and holds one.
    read(issues, Symbol.iterator) && !Array.isArray(issues) ? (read(issues, "issues") ?? issues) : issues,
    [takeAll, EXPECTED],
    issues instanceof Error ? issues : options?.cause,
  );
  checkOptions("badRequest", options, CREATE_RULES, options?.cause);

  const details = [packViolations(fieldViolations), ...(options?.details ?? NONE)];
  const error = newOccurrence(declarationOf(ErrBadRequest) as Declaration, "bad request", {
    ...options,
    details,
  });
  finishError(error, badRequest);
  return error;
}

/** Adds the issue's violations. False if it is no issue. */
function take(issue: unknown, above: readonly Step[], violations: Violation[]): boolean {
  const message = readString(issue, "message");
  if (message !== undefined) {
    // Any Error has a message, which was not written for the caller.
    if (issue instanceof Error) return false;
    violations.push({ field: pathText(stepsOf(issue)), description: message });
    return true;
  }

  // class-validator: a tree, with the failed constraints' messages at each property.
  const [property, constraints, children] = ["property", "constraints", "children"].map((key) =>
    read(issue, key),
  );
  if (typeof property !== "string" && !isRecord(constraints)) return false;
  const target = read(issue, "target");
  const inList =
    above.length > 0 &&
    /^\d+$/.test(`${property}`) &&
    (target === undefined || !isRecord(target) || target instanceof Set);
  const steps = typeof property !== "string" ? above : [...above, inList ? Number(property) : property];
  for (const description of Object.values(isRecord(constraints) ? constraints : {})) {
    if (typeof description === "string") violations.push({ field: pathText(steps), description });
  }
  return !Array.isArray(children) || children.every((child) => take(child, steps, violations));
}

function stepsOf(issue: unknown): Step[] {
  const field = read(issue, "field");
  const path = read(issue, "path") ?? read(field, "elements") ?? field;
  if (!Array.isArray(path)) return typeof path === "string" ? path.split(".") : [];
  return Array.from(path)
    .flatMap((segment) => (isObject(segment) ? keysIn(segment) : segment))
    .flatMap((key): Step | Step[] => {
      if (typeof key === "string" || typeof key === "number") return key;
      // An object that is a Map's key is part of the rejected value.
      return key == null || isObject(key) ? [] : String(key);
    });
}

/** Standard Schema's `{ key }`; protovalidate's fields and subscripts, as descriptors or as messages. */
function keysIn(segment: object): unknown[] {
  if (!("fieldName" in segment))
    return [read(segment, "key") ?? read(segment, "index") ?? read(segment, "name")];
  const key = read(read(segment, "subscript"), "value");
  return [segment.fieldName, read(read(segment, "subscript"), "case") === "index" ? Number(key) : key];
}

/** `rows[0].email`, and `labels["a b"]` for a key that is no name. */
function pathText(steps: readonly Step[]): string {
  let text = "";
  for (const step of steps) {
    if (typeof step === "number") text += `[${step}]`;
    else if (/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(step)) text += text === "" ? step : `.${step}`;
    else text += `[${JSON.stringify(step)}]`;
  }
  return text;
}

function packViolations(violations: readonly Violation[]): Detail {
  const fieldViolations = violations.map(
    (item): FieldViolation => ({ ...item, reason: "", localizedMessage: undefined }),
  );
  const value = BadRequestWriter.write(new BinaryWriter(), { fieldViolations }).finish();
  return { typeUrl: BadRequestWriter.typeUrl, value };
}
