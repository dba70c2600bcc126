import type { Frame } from "./frame.js";

/** A longer line is no frame. This bounds the parser's work. */
const MAX_LINE = 2048;

const POSITION = /^(.+?):(\d{1,9})(?::(\d{1,9}))?$/s;

/** A parenthesis that opens a location, since names and paths can hold parentheses too. */
const LOCATION = / \((?=[/\\]|[A-Za-z][\w+.-]*:|eval at )/;

/** Parses a line of V8's, Firefox's or Safari's stack text. A call with no position is no frame. */
export function parseLine(line: string): Frame | undefined {
  if (line.length > MAX_LINE) return undefined;
  const text = line.trim();
  const [name, location] = text.startsWith("at ") ? splitV8(text.slice(3)) : splitGecko(text);
  const [, file, row, column] = POSITION.exec(location) ?? [];
  if (file === undefined) return undefined;
  return { function: name, file, line: Number(row), column: Number(column ?? 0) };
}

/** "name (location)", or a location alone. */
function splitV8(text: string): [name: string, location: string] {
  const call = text.replace(/^async /, "");
  if (!call.endsWith(")")) return ["", call];
  const likely = call.search(LOCATION);
  const open = likely < 0 ? call.indexOf(" (") : likely;
  if (open < 0) return ["", ""];
  const location = call.slice(open + 2, -1);
  // "eval at f (file:1:2), <anonymous>:3:4": the place in the file is the one that can be opened.
  const evaluated = location.startsWith("eval at ")
    ? /^(?:eval at [^(]*\()+(.*?:\d+:\d+)\)/.exec(location)?.[1]
    : undefined;
  return [call.slice(0, open).replace(/ \[as [^[]*\]$/, ""), evaluated ?? location];
}

/** "name@location". Firefox marks "async*name", and "file line 3 > eval:1:2". */
function splitGecko(text: string): [name: string, location: string] {
  const at = text.indexOf("@");
  if (at < 0 || /^\w+:\/\/|^\//.test(text)) return ["", /^\w+:\/\//.test(text) ? text : ""];
  const location = text.slice(at + 1).replace(/ line (\d+) > .*/s, ":$1");
  return [text.slice(0, at).replace(/^.*\*/s, ""), location];
}
