import { escapeControls } from "../base/escape-controls.js";
import { type Frame, frameText, type Trace } from "./frame.js";

/** Frames from another process, which are unpacked when somebody asks. */
export class RemoteTrace implements Trace {
  readonly remote = true;

  /** `service` is empty where the process gave no name, and `undefined` if the frames never left this one. */
  constructor(
    readonly service: string | undefined,
    readonly frames: () => readonly Frame[],
  ) {}

  text(): string {
    const { service } = this;
    const lines = this.frames().map((frame) => `at ${frameText(frame)}`);
    if (service || (service === "" && lines.length > 0))
      lines.unshift(`--- in ${service || "another process"} ---`);
    return lines.map((line) => `\n    ${escapeControls(line)}`).join("");
  }
}
