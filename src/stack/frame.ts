/** One call in a stack. */
export interface Frame {
  /** Empty for an anonymous function. */
  readonly function: string;
  /** Relative to the project's root where the file lies below it. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A stack that is formatted and parsed only on demand. */
export interface Trace {
  /** Its paths came over the wire. */
  readonly remote?: true;
  frames(): readonly Frame[];
  /** What follows the first line of `.stack`. */
  text(): string;
}

/** As V8 writes it. */
export function frameText(frame: Frame): string {
  const place = `${frame.file}:${frame.line}:${frame.column}`;
  return frame.function ? `${frame.function} (${place})` : place;
}
