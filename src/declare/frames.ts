import { type Frame, parseLine } from "./parse-stack.js";
import { defaultRoot, projectPath } from "./paths.js";
import { shared } from "./process-state.js";
import { attempt } from "./safe.js";

const MAX_CACHED = 2000;

/** Errors come in storms from the same few places, so a line is parsed once. `null`: not a frame. */
const cache = new Map<string, Frame | null>();
let cacheRoot = "";
let library: string | undefined;

/** The frames in lines of stack text, without errwire's own. */
export function framesIn(lines: readonly string[], root: string = processRoot()): Frame[] {
  if (root !== cacheRoot || cache.size > MAX_CACHED) cache.clear();
  cacheRoot = root;
  const frames: Frame[] = [];
  for (const line of lines) {
    let frame = cache.get(line);
    if (frame === undefined) frame = parse(line, root);
    if (frame) frames.push(frame);
  }
  return frames;
}

export function isLibraryLine(line: string): boolean {
  library ??= findLibrary();
  return library !== "" && line.includes(library);
}

function parse(line: string, root: string): Frame | null {
  if (line.length > 2048) return null;
  // A slice would keep the whole stack alive, with a message of any size in it.
  const copy = line.split("").join("");
  const parsed = isLibraryLine(copy) ? undefined : parseLine(copy);
  const frame = parsed ? Object.freeze({ ...parsed, file: projectPath(parsed.file, root) }) : null;
  cache.set(copy, frame);
  return frame;
}

function processRoot(): string {
  const { stack } = shared.settings;
  return (typeof stack === "object" ? stack.root : undefined) ?? defaultRoot();
}

/** errwire's folder as stacks spell it. Empty in a bundle, where it has none of its own. */
function findLibrary(): string {
  const limit = Error.stackTraceLimit;
  Reflect.set(Error, "stackTraceLimit", 1);
  const stack = attempt(() => String(new Error().stack)) ?? "";
  Reflect.set(Error, "stackTraceLimit", limit);
  const file = parseLine(stack.split("\n")[1] ?? "")?.file ?? "";
  return /^(.*[\\/]dist[\\/])(?:esm|cjs)[\\/]src[\\/]declare[\\/]frames\.js$/.exec(file)?.[1] ?? "";
}
