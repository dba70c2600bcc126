import { attempt } from "../base/safe.js";
import { limitStacks } from "./limit-stacks.js";
import { parseLine } from "./parse-line.js";

/** Where the build puts this code, and where its source map says that it is. */
const THIS_FILE = /^(.*[\\/]dist[\\/])(?:esm|cjs)[\\/]src[\\/](?:errwire-core\.js|stack[\\/]own-folder\.ts)$/;

let folder: string | undefined;

/** Whether a line of stack text is a frame of errwire itself. */
export function isOwnLine(line: string): boolean {
  const own = ownFolder();
  return !!own && line.includes(own);
}

/**
 * errwire's folder as stacks spell it. Empty in a bundle, where it has none of its own, and `undefined`
 * while no stack can be had, as when the call stack is full.
 */
export function ownFolder(): string | undefined {
  if (folder !== undefined) return folder;
  const stack = attempt(ownStack);
  if (stack === undefined) return undefined;
  const file = parseLine(stack.split("\n")[1] ?? "")?.file ?? "";
  folder = THIS_FILE.exec(file)?.[1] ?? "";
  return folder;
}

function ownStack(): string {
  const { owner, before } = limitStacks(1);
  try {
    return String(new Error().stack);
  } finally {
    owner.stackTraceLimit = before;
  }
}
