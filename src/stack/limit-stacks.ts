interface Limited {
  /** `Error`, or a stand-in where its limit cannot be set. */
  readonly owner: { stackTraceLimit?: number };
  readonly before: number;
}

/**
 * Sets `Error.stackTraceLimit`; with `undefined`, V8 captures nothing. The caller puts it back with
 * `owner.stackTraceLimit = before` in a `finally`. A function to do so could overflow a full stack,
 * and leave the whole process without stacks.
 */
export function limitStacks(limit: number | undefined): Limited {
  const before = Error.stackTraceLimit;
  try {
    Error.stackTraceLimit = limit as number;
    return { owner: Error, before };
  } catch {
    // Error is frozen: stacks are captured as usual, which only costs time.
    return { owner: {}, before };
  }
}
