import { clip } from "../base/clip.js";
import { escapeControls } from "../base/escape-controls.js";
import { type Frame, frameText, type Trace } from "./frame.js";

/** The frames that `.stack` shows, and about the characters of each of their parts. */
const MAX_SHOWN = 1000;

/** Frames from another process, which are unpacked when somebody asks. */
export class RemoteTrace implements Trace {
  readonly remote = true;

  /** `service` is empty where the process gave no name, and `undefined` if the frames never left this one. */
  constructor(
    readonly service: string | undefined,
    readonly frames: () => readonly Frame[],
  ) {}

  text(): string {
    const service = this.service && clip(this.service, MAX_SHOWN);
    const frames = this.frames();
    const lines = frames.slice(0, MAX_SHOWN).map((frame) => `at ${frameText(underService(frame, service))}`);
    if (frames.length > MAX_SHOWN) lines.push(`... ${frames.length - MAX_SHOWN} more frames`);
    if (service || (service === "" && lines.length > 0))
      lines.unshift(`--- in ${service || "another process"} ---`);
    return lines.map((line) => `\n    ${escapeControls(clip(line, 4 * MAX_SHOWN))}`).join("");
  }
}

/** Sentry and editors would open a plain path in this project, and Sentry takes it for a library's. */
function underService(frame: Frame, service: string | undefined): Frame {
  if (service === undefined || frame.file.startsWith("node:")) return frame;
  const host = service.replace(/[^\w.-]/g, "_") || "unnamed";
  return { ...frame, file: `remote://${host}/${frame.file}` };
}
