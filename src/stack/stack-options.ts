import { isIntegerIn, isRecord, type Rule } from "../base/check.js";
import { processState } from "../base/process-state.js";

/** How a stack is captured. */
export interface StackOptions {
  /** Frames to keep. Default: `Error.stackTraceLimit` for a chain's first error, 1 for a later wrap. */
  readonly depth?: number | undefined;
  /** Frames to leave off the top, for a helper that makes errors for its caller. Default 0. */
  readonly skip?: number | undefined;
  /** The folder that paths are made relative to. Default: the working directory. */
  readonly root?: string | undefined;
}

/** What `configure` has set. */
const state = /* @__PURE__ */ processState<{ settings: { stack?: boolean | StackOptions | undefined } }>();

export function stackSetting(): boolean | StackOptions | undefined {
  return state.settings.stack;
}

function isCount(value: unknown): boolean {
  return value === undefined || value === Infinity || isIntegerIn(value, 0, Infinity);
}

export const STACK_RULE: Rule = [
  (value: unknown): boolean =>
    typeof value === "boolean" ||
    (isRecord(value) &&
      Object.entries(value).every(([key, item]) =>
        key === "root"
          ? item === undefined || typeof item === "string"
          : (key === "depth" || key === "skip") && isCount(item),
      )),
  "a boolean or { depth?: count, skip?: count, root?: path }",
];
