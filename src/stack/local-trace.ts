import { define, readString } from "../base/safe.js";
import type { Frame, Trace } from "./frame.js";
import { framesIn, linesOf } from "./frames-in.js";
import { limitStacks } from "./limit-stacks.js";
import { isOwnLine } from "./own-folder.js";
import { type StackOptions, stackSetting } from "./stack-options.js";

/** The public function that the user called. Its frame and those above it are left out. */
export type EntryPoint = ((...args: never[]) => unknown) | (abstract new (...args: never[]) => unknown);

/**
 * A stack that is held apart from its error. The engine would put the message in front of it, and
 * reading the frames of a long chain would then copy every message below each link.
 */
export class LocalTrace implements Trace {
  /** Empty, since a capture makes V8 rebuild the object that it lands on. */
  readonly holder: object = {};
  #frames: readonly Frame[] | undefined;

  constructor(
    readonly depth: number,
    readonly skip: number,
    readonly root: string | undefined,
  ) {}

  frames(): readonly Frame[] {
    this.#frames ??= this.#kept((text) => framesIn(text, this.root)).filter((frame) => frame !== null);
    return this.#frames;
  }

  text(): string {
    const lines = this.#kept(linesOf).filter((line) => !isOwnLine(line));
    return lines.map((line) => `\n${line}`).join("");
  }

  #kept<T>(split: (text: string) => readonly T[]): T[] {
    const text = readString(this.holder, "stack") ?? "";
    // V8 writes a header line, and the other engines none.
    const start = this.skip + (/^.*:\d+$/my.test(text) ? 0 : 1);
    return split(text).slice(start, start + this.depth);
  }
}

/** The trace to capture, by the error's option and the process's. `full` is false for a later wrap. */
export function planTrace(option: boolean | StackOptions | undefined, full: boolean): LocalTrace | undefined {
  const setting = stackSetting();
  if ((option ?? setting) === false) return undefined;
  const own = typeof option === "object" ? option : undefined;
  const all = typeof setting === "object" ? setting : undefined;
  const depth = own?.depth ?? (full || option === true ? (all?.depth ?? Error.stackTraceLimit ?? 10) : 1);
  if (!(depth > 0) || (option === undefined && all?.depth === 0)) return undefined;
  return new LocalTrace(depth, own?.skip ?? all?.skip ?? 0, own?.root);
}

let isHeaderLate: boolean | undefined;

/**
 * Whether a constructor's own stack will do, which saves a second capture. V8 leaves out the constructors' frames,
 * and writes the header only when the stack is read.
 */
export function isOwnStackEnough(options: { stack?: unknown; cause?: unknown } | undefined): boolean {
  if ((options?.stack ?? options?.cause ?? stackSetting()) !== undefined || !(Error.stackTraceLimit > 0))
    return false;
  isHeaderLate ??= readString(Object.assign(new Error(), { name: "Late" }), "stack")?.startsWith("Late\n");
  return isHeaderLate === true;
}

/** Puts a `.stack` on the holder, without the entry's frame and those above it. */
export const captureStack: (holder: object, entry: EntryPoint) => void =
  Error.captureStackTrace ?? captureByError;

/** For an engine without captureStackTrace. The first three frames: this function, `finishError` and the entry. */
function captureByError(holder: object): void {
  // `finishError` puts the limit back.
  limitStacks(Error.stackTraceLimit + 3);
  define(holder, "stack", new Error().stack?.split("\n").slice(3).join("\n"));
}
