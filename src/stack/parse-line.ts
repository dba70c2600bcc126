import type { Frame } from "./frame.js";

/** A longer line is no frame. This bounds the parser's work. */
const MAX_LINE = 2048;

const POSITION = /^(.+?):(\d{1,9})(?::(\d{1,9}))?$/s;

/** A parenthesis that opens a location, since names and paths can hold parentheses too. */
const OPENS_LOCATION = / \((?=[/\\]|[A-Za-z][\w+.-]*:|eval at |address at |async )/;

/** Safari writes an anonymous call as its location alone. */
const BARE_LOCATION = /^(?:blob:)?[A-Za-z][\w+.-]*:\/\/|^\/.*:\d+:\d+$/;

/** Parses a line of V8's, Hermes's, Firefox's or Safari's stack text. A call with no position is no frame. */
export function parseLine(line: string): Frame | undefined {
  if (line.length > MAX_LINE) return undefined;
  const text = line.trim();
  const [name, location] = text.startsWith("at ") ? splitV8(text.slice(3)) : splitGecko(text);
  const [, file, row, column] = POSITION.exec(location) ?? [];
  if (file === undefined) return undefined;
  return { function: name, file, line: Number(row), column: Number(column ?? 0) };
}

/** "name (location)", or a location alone. For bytecode, Hermes writes "name (address at location)". */
function splitV8(text: string): [name: string, location: string] {
  const call = text.replace(/^async (?!\()/, "");
  if (!call.endsWith(")")) return ["", call];
  const likely = call.search(OPENS_LOCATION);
  const open = likely < 0 ? call.indexOf(" (") : likely;
  if (open < 0) return ["", ""];
  const name = call.slice(0, open).replace(/ \[as [^[]*\]$/, "");
  const location = call.slice(open + 2, -1).replace(/^(?:address at|async) /, "");
  // "eval at f (file:1:2), <anonymous>:3:4": the place in the file is the one that can be opened.
  const evaluated = location.startsWith("eval at ")
    ? /^(?:eval at [^(]*\()+(.*?:\d+:\d+)\)/.exec(location)?.[1]
    : undefined;
  return [name, evaluated ?? location];
}

/** "name@location", where both can hold an "@". Firefox marks "async*name", and "file line 3 > eval:1:2". */
function splitGecko(text: string): [name: string, location: string] {
  if (BARE_LOCATION.test(text)) return ["", text];
  // Firefox names a function after the property that holds it, as in o["@id"].
  const unquoted = text.replace(/\["[^"]*"\]/g, (key) => "_".repeat(key.length));
  const likely = unquoted.search(/@(?:blob:)?[A-Za-z][\w+.-]*:\/\//);
  const at = likely < 0 ? unquoted.indexOf("@") : likely;
  if (at < 0) return ["", ""];
  const name = text.slice(unquoted.lastIndexOf("*", at) + 1, at).replace(/^async /, "");
  return [name, text.slice(at + 1).replace(/ line (\d+) > .*/s, ":$1")];
}
