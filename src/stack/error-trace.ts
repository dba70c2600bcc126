import { readString } from "../base/safe.js";
import type { Frame, Trace } from "./frame.js";
import { framesIn } from "./frames-in.js";
import { linesBelow } from "./lines-below.js";

/** The frames in an error's own `.stack`. */
export class ErrorTrace implements Trace {
  #frames: readonly Frame[] | undefined;

  constructor(readonly error: object) {}

  frames(): readonly Frame[] {
    this.#frames ??= framesIn(this.text()).filter((frame) => frame !== null);
    return this.#frames;
  }

  text(): string {
    const stack = readString(this.error, "stack") ?? "";
    const message = readString(this.error, "message") ?? "";
    const end = stack.indexOf("\n");
    // As V8 wrote it, the commonest by far: one line that ends in the message, and then only frames.
    const isPlain =
      end > 0 && stack.length < 10_000 && stack.endsWith(message, end) && !/\n(?! {4}at )/.test(stack);
    return isPlain ? stack.slice(end) : ["", ...linesBelow(stack, message)].join("\n");
  }
}
