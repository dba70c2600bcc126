import { read } from "./safe.js";

/** Runs a user's hook. Neither a throw nor a rejection gets out, and a promise is no answer. */
export function runHook<T>(hook: () => T, onFailure?: (failure: unknown) => void): T | undefined {
  try {
    const result = hook();
    if (typeof read(result, "then") !== "function") return result;
    Promise.resolve(result).catch((failure) => onFailure?.(failure));
  } catch (failure) {
    onFailure?.(failure);
  }
  return undefined;
}
