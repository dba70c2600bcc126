import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { BadRequestWriter, type FieldViolation } from "../../gen/codec.js";
import { checkOptions, checkValue, isRecord, type Rule } from "../base/check.js";
import { NONE, read, readString } from "../base/safe.js";
import { type Declaration, declarationOf } from "../model/declaration.js";
import { ErrBadRequest } from "./built-in-sentinels.js";
import type { Occurrence } from "./identified.js";
import { finishError } from "./init-error.js";
import { pathText, type Step, stepsOf } from "./issue-path.js";
import { CREATE_RULES, type CreateOptions } from "./options.js";
import { newOccurrence } from "./sentinel.js";

const EXPECTED =
  "a list of issues, such as zod's error.issues, Ajv's validate.errors, Joi's error.details, " +
  "yup's [error] or [{ field, description }]";

/** Where validators name the rule that failed, the most exact first. */
const RULE_KEYS = ["code", "ruleId", "keyword", "rule", "refinement", "type"];

/**
 * An `ErrBadRequest` with a `BadRequest` detail, from a validator's issues or `[{ field, description }]`.
 * Each one's path and message are taken, and its code or rule's id as a `reason` in UPPER_SNAKE_CASE.
 */
export function badRequest(
  issues: readonly object[] | (Iterable<object> & { readonly issues: readonly object[] }),
  options?: CreateOptions,
): Occurrence<"BAD_REQUEST"> {
  // arktype's result is a list that is no array, and holds one.
  const list =
    read(issues, Symbol.iterator) && !Array.isArray(issues) ? (read(issues, "issues") ?? issues) : issues;
  const cause = issues instanceof Error ? issues : options?.cause;
  checkValue("badRequest", "the first argument", list, [Array.isArray, EXPECTED], cause);
  const fieldViolations: FieldViolation[] = [];
  const takeOne = (issue: unknown): boolean => take(issue, [], fieldViolations);
  for (const [i, issue] of (list as unknown[]).entries()) {
    const flaw =
      issue instanceof Error ? "is an Error, whose text may be private" : "has no message or description";
    const rule: Rule = [takeOne, `${EXPECTED}, but item ${i} ${flaw}`];
    checkValue("badRequest", "the first argument", issue, rule, cause);
  }
  checkOptions("badRequest", options, CREATE_RULES, options?.cause);

  const value = BadRequestWriter.write(new BinaryWriter(), { fieldViolations }).finish();
  const details = [{ typeUrl: BadRequestWriter.typeUrl, value }, ...(options?.details ?? NONE)];
  const declaration = declarationOf(ErrBadRequest) as Declaration;
  const error = newOccurrence(declaration, "bad request", { ...options, details });
  finishError(error, badRequest);
  return error;
}

/** Adds the issue's violations. False if it is no issue. */
function take(issue: unknown, above: readonly Step[], violations: FieldViolation[]): boolean {
  if (issue instanceof Error) {
    // Any Error has a message, but only yup's was written for the caller. It may stand for several.
    const inner = read(issue, "inner");
    if (!Array.isArray(inner) || !Array.isArray(read(issue, "errors")) || !("params" in issue)) return false;
    if (inner.length > 0) return inner.every((item) => take(item, above, violations));
  }
  const found = violationIn(issue);
  if (found) {
    violations.push(found);
    return true;
  }

  // class-validator: a tree, with the failed constraints' messages at each property.
  const property = read(issue, "property");
  const constraints = read(issue, "constraints");
  if (typeof property !== "string" && !isRecord(constraints)) return false;
  const target = read(issue, "target");
  const inList =
    above.length > 0 &&
    /^\d+$/.test(`${property}`) &&
    (target === undefined || !isRecord(target) || target instanceof Set);
  const steps = typeof property !== "string" ? above : [...above, inList ? Number(property) : property];
  for (const [rule, description] of Object.entries(isRecord(constraints) ? constraints : {})) {
    if (typeof description === "string") violations.push(violation(pathText(steps), description, rule));
  }
  const children = read(issue, "children");
  return !Array.isArray(children) || children.every((child) => take(child, steps, violations));
}

function violationIn(issue: unknown): FieldViolation | undefined {
  const [description, msg, reason] = ["description", "msg", "reason"].map((key) => readString(issue, key));
  // Ajv can be told to write no messages.
  const text = readString(issue, "message") ?? description ?? msg ?? readString(issue, "keyword");
  if (text === undefined) return undefined;
  // Beside a description, the field is already as its author wants it.
  const field = (text === description ? readString(issue, "field") : undefined) ?? pathText(stepsOf(issue));
  // A `reason` may be somebody's prose, and the `type` beside express-validator's `msg` names no rule.
  const rule = /^\S+$/.test(reason ?? "")
    ? reason
    : RULE_KEYS.map((key) => readString(issue, key)).find(Boolean);
  const found = violation(field, text, text === msg && rule === read(issue, "type") ? "" : rule);
  const localized = read(issue, "localizedMessage");
  const message = readString(localized, "message");
  if (message) found.localizedMessage = { locale: readString(localized, "locale") ?? "", message };
  return found;
}

/** "too_small", "string.email" and "isURL" give TOO_SMALL, STRING_EMAIL and IS_URL, within google.rpc's 63 characters. */
function violation(field: string, description: string, rule = ""): FieldViolation {
  const words = rule.replace(/[a-z](?=[A-Z])|[A-Z\d](?=[A-Z][a-z])/g, "$& ").match(/[a-z\d]+/gi) ?? NONE;
  const reason = words.join("_").toUpperCase().slice(0, 63).replace(/_$/, "");
  return { field, description, reason, localizedMessage: undefined };
}
