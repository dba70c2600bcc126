import type { Frame } from "./frame.js";
import { isOwnLine, ownFolder } from "./own-folder.js";
import { parseLine } from "./parse-line.js";
import { defaultRoot, projectPath } from "./paths.js";
import { stackSetting } from "./stack-options.js";

/** The characters of stack text that are kept, and the longest text that is. */
const MAX_CACHED = 1_000_000;
const MAX_TEXT = 20_000;

// Errors come in storms from the same few places, so each stack and each line is parsed once.
const stacks = new Map<string, readonly (Frame | null)[]>();
const lines = new Map<string, Frame | null>();
let cached = 0;
let cacheRoot = "";

/** For each line of stack text its frame; `null` where it has none, or one of errwire's own. */
export function framesIn(text: string, root: string = processRoot()): readonly (Frame | null)[] {
  if (root !== cacheRoot || cached > MAX_CACHED) {
    stacks.clear();
    lines.clear();
    [cached, cacheRoot] = [0, root];
  }
  let frames = stacks.get(text);
  if (frames) return frames;
  if (text.length > MAX_TEXT || ownFolder() === undefined)
    return linesOf(text).map((line) => parse(line, root));
  // A slice would keep the whole stack alive, with a message of any size in it.
  const copy = text.split("").join("");
  frames = linesOf(copy).map((line) => {
    if (!lines.has(line)) lines.set(line, parse(line, root));
    return lines.get(line) ?? null;
  });
  stacks.set(copy, frames);
  cached += copy.length;
  return frames;
}

/** Without Node's frames between an async function and the one that awaits it, and Bun's for an implicit constructor. */
export function linesOf(text: string): string[] {
  return text
    .split("\n")
    .filter((line) => !line.includes("node:internal/process/task_queues") && !line.includes(" (unknown:"));
}

function parse(line: string, root: string): Frame | null {
  const parsed = isOwnLine(line) ? undefined : parseLine(line);
  return parsed ? Object.freeze({ ...parsed, file: projectPath(parsed.file, root) }) : null;
}

function processRoot(): string {
  const stack = stackSetting();
  return (typeof stack === "object" ? stack.root : undefined) ?? defaultRoot();
}
