import { execFileSync } from "node:child_process";

/** The `result` of a module that runs `before` ahead of loading errwire. */
export function evaluate(before, body) {
  const script = `${before}\nconst e = await import("errwire");\n${body}\nconsole.log(JSON.stringify(result));`;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script]));
}

export const DECLARED = `const cause = new e.RichError("m");
const Mine = e.defineError({ domain: "d", reason: "ABC", message: "m" });`;

/** Each way to make an error, as source text that follows DECLARED. */
export const MAKERS = [
  "e.wrap(cause)",
  "e.mask(cause)",
  "e.join(cause)",
  'new e.RichError("m")',
  "new Mine()",
  "e.ErrNotFound.create()",
];
