import { checkOptions, FUNCTION } from "../base/check.js";
import { processState } from "../base/process-state.js";
import { STACK_RULE, type StackOptions } from "../stack/stack-options.js";
import type { Annotations } from "./options.js";

/** Settings for the whole process. */
export interface Settings {
  /** The default for each error's `stack` option. */
  readonly stack?: boolean | StackOptions | undefined;
  /**
   * Runs once for each chain, when its first errwire error in this process is made. What it returns
   * is added to that error, whose own options win. If it throws, nothing is added.
   */
  readonly onCreate?: ((err: Error) => Annotations | undefined) | undefined;
}

/** Changes the settings that are named and keeps the rest. `undefined` restores a default. */
export function configure(settings: Settings): void {
  checkOptions("configure", settings, { stack: STACK_RULE, onCreate: FUNCTION });
  const state = processState<{ settings: Settings }>();
  state.settings = { ...state.settings, ...settings };
}
