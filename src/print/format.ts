import { treeOf } from "../ask/tree-of.js";
import { BOOLEAN, checkOptions, FUNCTION, oneOf, type Rules } from "../base/check.js";
import { clip } from "../base/clip.js";
import { escapeControls } from "../base/escape-controls.js";
import { attempt, NONE } from "../base/safe.js";
import { codeName } from "../model/code.js";
import { codeAmong } from "../model/http-status.js";
import { type Node, rootOf, type Tree, visibleNodes } from "../model/tree.js";
import { type Frame, frameText } from "../stack/frame.js";
import { portablePath } from "../stack/paths.js";
import { withoutCallPrefixes } from "./call-prefixes.js";
import { factsOf, MAX_NAME, more, nameOf, requestIdIn } from "./describe-link.js";
import { type Fold, foldFrames } from "./fold-frames.js";
import { outline, type Row } from "./outline.js";
import { ROOM_FOR_ALL, Room } from "./room.js";

/** What `format` takes. */
export interface FormatOptions {
  /**
   * "line" is the message alone, "trail" a line for each link with where it was made, and "tree" (the
   * default) everything: frames, fields, details and the borders between processes.
   */
  readonly style?: "line" | "trail" | "tree" | undefined;
  /** Writes a frame in your own way, and gets those too that are folded by default. `undefined` leaves one out. */
  readonly frame?: ((frame: Frame) => string | undefined) | undefined;
  /** Adds a terminal's colour codes. Default false. */
  readonly color?: boolean | undefined;
  /** Gives a file's text, to show the lines around each frame. Never asked for a path from the wire. */
  readonly source?: ((file: string) => string | undefined) | undefined;
}

const RULES: Rules = {
  style: /* @__PURE__ */ oneOf("line", "trail", "tree"),
  frame: FUNCTION,
  color: BOOLEAN,
  source: FUNCTION,
};

const LABELS = { cause: "caused by", member: "joins", secondary: "secondary" };
const COLORS = { bold: 1, dim: 2, red: 31, yellow: 33, cyan: 36 };

/** Past this, branches are not indented further: the output would grow with the square of the depth. */
const MAX_INDENT = 16;

/** How many rows end an output that was cut, and the characters for each. */
const LAST_ROWS = 3;
const ROOM_FOR_LAST = 10_000;

/** The error as text. No text inside it can steer a terminal, or pass for a frame or another link. */
export function format(err: unknown, options: FormatOptions = {}): string {
  checkOptions("format", options, RULES, err);
  return render(err, options);
}

/** `tree` is the error's, where the caller has it already. */
export function render(err: unknown, options: FormatOptions, tree?: Tree): string {
  if (err == null) return "no error";
  // Throws only past the engine's longest string.
  return attempt(() => new Printer(options).print(tree ?? treeOf(err))) ?? "an error too large to print";
}

class Printer {
  readonly #lines: string[] = [];
  #size = 0;
  readonly #sources = new Map<string, readonly string[]>();

  constructor(readonly options: FormatOptions) {}

  print(whole: Tree): string {
    const tree = withoutCallPrefixes(whole);
    const visible = visibleNodes(tree);
    const message = escapeControls(clip(rootOf(tree).message));
    const { style = "tree" } = this.options;
    if (style === "line") return message + (visible.some((node) => node.truncated) ? " (truncated)" : "");

    const code = this.#paint("red", `[${codeName(codeAmong(visible))}]`);
    // The tree has the id among the details.
    const id = style === "trail" ? requestIdIn(visible) : undefined;
    const request = id === undefined ? "" : ` (request id ${escapeControls(id)})`;
    this.#add(`${code} ${this.#paint("bold", message)}${request}`);

    // The last rows say what went wrong first, so they are printed even where the room has run out.
    const last: Row[] = [];
    let leftOut = 0;
    for (const row of outline(tree, visible)) {
      if (this.#size < ROOM_FOR_ALL) this.#row(row, new Room());
      else if (last.push(row) > LAST_ROWS && last.shift()) leftOut++;
    }
    if (leftOut > 0) this.#add(more("links")(leftOut));
    for (const row of last) this.#row(row, new Room(ROOM_FOR_LAST));
    return this.#lines.join("\n");
  }

  #add(line: string): void {
    this.#lines.push(line);
    this.#size += line.length + 1;
  }

  #row(row: Row, room: Room): void {
    const indent = "  ".repeat(Math.min(row.depth, MAX_INDENT));
    const { origin } = row.node;
    if (origin !== row.parent?.node.origin && !row.repeated) {
      const name = origin
        ? escapeControls(clip(origin.service, MAX_NAME)) || "another process"
        : "this process";
      this.#add(indent + this.#paint("cyan", `--- in ${name} ---`));
    }
    if (isEmptyCallError(row, this.options.style)) return;
    if (this.options.style === "trail") this.#trail(row, indent, room);
    else this.#link(row, indent, room);
  }

  #trail({ node, repeated }: Row, indent: string, room: Room): void {
    const frame = node.status === "delivered" ? undefined : this.#frames(node).find((item) => "file" in item);
    const place = frame && this.#frame(frame, room.text(`${portablePath(frame.file)}:${frame.line}`));
    const text = JSON.stringify(room.text(node.text));
    const note = repeated ? " (as above)" : node.truncated ? " (truncated)" : "";
    const line = escapeControls(`- ${safeName(node)}${node.text === "" ? "" : ` ${text}`}${note}`);
    this.#add(indent + line + (place === undefined ? "" : this.#paint("dim", ` at ${place}`)));
  }

  #link({ node, relation, hidden, repeated }: Row, indent: string, room: Room): void {
    const label = relation ? `${LABELS[relation]} ` : "";
    const note = repeated ? " (as above)" : hidden && relation !== "secondary" ? " (hidden)" : "";
    const [first = "", ...rest] = repeated ? NONE : room.text(node.text).split(/\r?\n/);
    const name = this.#paint("yellow", safeName(node));
    this.#add(`${indent}${label}${name}${note}${first === "" ? "" : `: ${escapeControls(first)}`}`);
    if (repeated) return;
    for (const line of rest) this.#add(`${indent}  | ${escapeControls(line)}`);
    for (const fact of factsOf(node, room)) this.#add(`${indent}    ${escapeControls(fact)}`);
    room.list(
      this.#frames(node),
      (frame) => this.#frameLine(frame, node, indent, room),
      (count) => this.#add(indent + this.#paint("dim", `    ${more("frames")(count)}`)),
    );
  }

  #frameLine(frame: Frame | Fold, node: Node, indent: string, room: Room): void {
    if ("library" in frame) {
      const count = frame.count === 1 ? "1 frame" : `${frame.count} frames`;
      this.#add(indent + this.#paint("dim", `    ... ${count} of ${room.text(frame.library)}`));
      return;
    }
    const text = this.#frame(frame, room.text(frameText({ ...frame, file: portablePath(frame.file) })));
    if (text === undefined) return;
    this.#add(indent + this.#paint("dim", `    at ${text}`));
    if (!node.origin && !node.trace?.remote) this.#source(frame, indent);
  }

  /** A caller's own formatter gets every frame. */
  #frames({ trace }: Node): readonly (Frame | Fold)[] {
    const frames = trace?.frames() ?? NONE;
    return this.options.frame ? frames : foldFrames(frames);
  }

  #frame(frame: Frame, standard: string): string | undefined {
    const custom = this.options.frame;
    if (custom === undefined) return escapeControls(standard);
    // The formatter may add escapes of its own, so what it is given is escaped, not what it gives.
    const safe = {
      ...frame,
      function: escapeControls(clip(frame.function)),
      file: escapeControls(clip(frame.file)),
    };
    try {
      return custom(safe)?.toString();
    } catch {
      return escapeControls(standard);
    }
  }

  #source({ file, line }: Frame, indent: string): void {
    const { source } = this.options;
    if (source === undefined || file.startsWith("node:")) return;
    const lines = this.#sources.get(file) ?? attempt(() => source(file)?.split(/\r?\n/)) ?? NONE;
    this.#sources.set(file, lines);
    for (let at = Math.max(line - 1, 1); at <= line + 1 && Math.max(at, line) <= lines.length; at++) {
      const text = escapeControls((lines[at - 1] as string).slice(0, 200).replaceAll("\t", "  "));
      const number = `${at}`.padStart(`${line + 1}`.length);
      this.#add(`${indent}      ${at === line ? ">" : " "} ${number} | ${text}`.trimEnd());
    }
  }

  #paint(color: keyof typeof COLORS, text: string): string {
    return this.options.color ? `\x1b[${COLORS[color]}m${text}\x1b[0m` : text;
  }
}

/** A client's error shows its frames only in the tree of its own process. After a hop it may hold a request id. */
function isEmptyCallError({ node, relation = "cause" }: Row, style: FormatOptions["style"]): boolean {
  if (node.status !== "delivered" || relation !== "cause") return false;
  return style === "trail" || (node.origin !== undefined && factsOf(node, new Room(0)).length === 0);
}

/** A name starts a line, so one that is not a plain word is quoted. */
function safeName(node: Node): string {
  const name = nameOf(node);
  return /^[\w$][\w$.]*$/.test(name) ? name : escapeControls(JSON.stringify(name));
}
