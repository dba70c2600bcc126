import { attempt, read, readString } from "../base/safe.js";
import { isError } from "../foreign/javascript.js";
import { declarationOf } from "../model/declaration.js";
import { claimsOn } from "../wire/link-contents.js";
import { visit } from "./visit.js";

/** A target may be a text from outside, so there is an end to what is remembered and said. */
const MAX_WARNINGS = 100;

const warned = /* @__PURE__ */ new Set<string>();

/** After a question found nothing: warns, once for a target, if that only names what the caller meant. */
export function warnOfWrongTarget(question: "is" | "as", err: unknown, target: unknown): void {
  if (err == null || warned.size >= MAX_WARNINGS || typeof target === "function" || declarationOf(target))
    return;
  const mistake = mistakeIn(err, target);
  if (mistake === undefined) return;
  const text = `errwire: ${question} never matches ${mistake}`;
  if (warned.size < warned.add(text).size) attempt(() => console.warn("%s", text));
}

function mistakeIn(err: unknown, target: unknown): string | undefined {
  const mend = "give it the error's sentinel or class, declared or generated";
  const typeName = read(target, "kind") === "message" && readString(target, "typeName");
  if (typeName) return `the schema of ${typeName}; ${mend}, or use findDetail for a detail`;

  const reason = typeof target === "string" ? target : readString(target, "reason");
  if (reason === undefined || isError(target)) return undefined;
  const named = visit(err, (link) =>
    claimsOn(link)
      .flatMap((claim) => [claim, ...claim.also])
      .find((identity) => identity.reason === reason),
  );
  return named && `the bare reason ${JSON.stringify(reason.slice(0, 80))}; ${mend}`;
}
