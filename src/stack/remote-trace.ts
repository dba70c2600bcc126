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
    const lines = this.frames().map((frame) => `at ${frameText(underService(frame, service))}`);
    if (service || (service === "" && lines.length > 0))
      lines.unshift(`--- in ${service || "another process"} ---`);
    return lines.map((line) => `\n    ${escapeControls(line)}`).join("");
  }
}

/** Sentry and editors would open a plain path in this project, and Sentry takes it for a library's. */
function underService(frame: Frame, service: string | undefined): Frame {
  if (service === undefined || frame.file.startsWith("node:")) return frame;
  const host = service.replace(/[^\w.-]/g, "_") || "unnamed";
  return { ...frame, file: `remote://${host}/${frame.file}` };
}
