import { limitStacks } from "./limit-stacks.js";
import { type Frame, parseLine } from "./parse-stack.js";
import { defaultRoot, projectPath } from "./paths.js";
import { shared } from "./process-state.js";
import { attempt } from "./safe.js";

/** The characters of stack text that are kept, and the longest text that is. */
const MAX_CACHED = 1_000_000;
const MAX_TEXT = 20_000;

// Errors come in storms from the same few places, so each stack and each line is parsed once.
const stacks = new Map<string, readonly (Frame | null)[]>();
const lines = new Map<string, Frame | null>();
let cached = 0;
let cacheRoot = "";
let library: string | undefined;

/** For each line of stack text its frame; `null` where it has none, or one of errwire's own. */
export function framesIn(text: string, root: string = processRoot()): readonly (Frame | null)[] {
  if (root !== cacheRoot || cached > MAX_CACHED) {
    stacks.clear();
    lines.clear();
    [cached, cacheRoot] = [0, root];
  }
  let frames = stacks.get(text);
  if (frames) return frames;
  if (text.length > MAX_TEXT || libraryFolder() === undefined)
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

/** Without Node's frames between an async function and the one that awaits it. */
export function linesOf(text: string): string[] {
  return text.split("\n").filter((line) => !line.includes("node:internal/process/task_queues"));
}

export function isLibraryLine(line: string): boolean {
  const folder = libraryFolder();
  return !!folder && line.includes(folder);
}

function parse(line: string, root: string): Frame | null {
  const parsed = isLibraryLine(line) ? undefined : parseLine(line);
  return parsed ? Object.freeze({ ...parsed, file: projectPath(parsed.file, root) }) : null;
}

function processRoot(): string {
  const { stack } = shared.settings;
  return (typeof stack === "object" ? stack.root : undefined) ?? defaultRoot();
}

/**
 * errwire's folder as stacks spell it. Empty in a bundle, where it has none of its own, and `undefined`
 * while no stack can be had, as when the call stack is full.
 */
function libraryFolder(): string | undefined {
  if (library !== undefined) return library;
  const stack = attempt(ownStack);
  if (stack === undefined) return undefined;
  const file = parseLine(stack.split("\n")[1] ?? "")?.file ?? "";
  library = /^(.*[\\/]dist[\\/])(?:esm|cjs)[\\/]src[\\/]declare[\\/]frames\.js$/.exec(file)?.[1] ?? "";
  return library;
}

function ownStack(): string {
  const { owner, before } = limitStacks(1);
  try {
    return String(new Error().stack);
  } finally {
    owner.stackTraceLimit = before;
  }
}
