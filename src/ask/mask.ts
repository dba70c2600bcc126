import { checkOptions, type Rule, type Rules, STRING } from "../base/check.js";
import { attempt } from "../base/safe.js";
import { finishError } from "../declare/init-error.js";
import { WRAP_RULES, type WrapOptions } from "../declare/options.js";
import type { RichError } from "../declare/rich-error.js";
import { newWrapper, type UnlessNullish } from "../declare/wrap.js";
import { declarationOf, type ErrorConstructorLike } from "../model/declaration.js";
import type { Link } from "../model/link.js";
import { realError } from "../model/stand-in.js";
import { linkMatches } from "./is.js";
import { SKIP, visit } from "./visit.js";

/** A target as for `is`, or a predicate that is asked of each link. */
export type MaskTarget = Error | ErrorConstructorLike | ((link: unknown) => boolean);

/** What `mask` takes. Keep one in a constant to state a module's contract once. */
export interface MaskOptions extends WrapOptions {
  /** An error that matches one of these stays visible, with its causes. Default: none does. */
  readonly pass?: MaskTarget | readonly MaskTarget[] | undefined;
  /** Added to the masked error's message, as by `wrap`. */
  readonly message?: string | undefined;
}

const PASS: Rule = [
  (value: unknown): boolean => [value].flat().every((item) => Object(item) === item),
  "a sentinel, a class or a predicate, or a list of them",
];

// A bundler keeps a spread, and so would keep these in every page.
const RULES: Rules = /* @__PURE__ */ Object.assign({ pass: PASS, message: STRING }, WRAP_RULES);

/**
 * Hides an error from every question but `format`, `toLog` and `framesOf`, so that callers cannot
 * come to depend on it. It keeps the text, and `.cause` for loggers. Gives `null` for a nullish `err`.
 */
export function mask<E>(err: E, options?: MaskOptions): UnlessNullish<E, RichError>;
export function mask(err: unknown, options?: MaskOptions): RichError | null {
  if (err == null) return null;
  checkOptions("mask", options, RULES, err);
  const tests = [options?.pass ?? []].flat().map(testFor);
  const passed: unknown[] = [];
  visit(err, (link, value) => {
    if (!tests.some((test) => test(link, value))) return undefined;
    passed.push(realError(value));
    return SKIP;
  });

  const error = newWrapper(err, { text: options?.message ?? "", options }, passed);
  finishError(error, mask);
  return error;
}

function testFor(pass: MaskTarget): (link: Link, value: unknown) => boolean {
  const declaration = declarationOf(pass);
  if (declaration || typeof pass !== "function" || isClass(pass)) {
    return (link, value) => linkMatches(link, value, pass, declaration);
  }
  return (_link, value) => Boolean(attempt(() => (pass as (link: unknown) => boolean)(realError(value))));
}

/** A class's `prototype` is read-only. An error class of the older kind has Error's in its chain. */
function isClass(fn: object): boolean {
  const prototype = Object.getOwnPropertyDescriptor(fn, "prototype");
  return prototype?.writable === false || prototype?.value instanceof Error;
}
