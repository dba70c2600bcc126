import { readString } from "../base/safe.js";
import type { Frame, Trace } from "./frame.js";
import { framesIn } from "./frames-in.js";
import { linesBelow } from "./lines-below.js";

/** The frames in an error's own `.stack`. */
export class ErrorTrace implements Trace {
  #frames: readonly Frame[] | undefined;

  constructor(readonly error: object) {}

  frames(): readonly Frame[] {
    this.#frames ??= framesIn(this.#lines().join("\n")).filter((frame) => frame !== null);
    return this.#frames;
  }

  text(): string {
    return ["", ...this.#lines()].join("\n");
  }

  #lines(): string[] {
    return linesBelow(readString(this.error, "stack") ?? "", readString(this.error, "message") ?? "");
  }
}
