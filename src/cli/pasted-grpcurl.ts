// What grpcurl prints for a failed call. With -format-error and no -format text, that is JSON.

import { NONE } from "../base/safe.js";
import { codeNamed } from "../foreign/foreign-status.js";
import { Code, isErrorCode } from "../model/code.js";
import { errorWithStatus } from "../transport/http/error-in-json.js";
import { refuse } from "../wire/decode-error.js";
import { fromEscapes } from "./pasted-bytes.js";
import { checkJsonSize, endOfJson, parseJson, wholeStatusIn } from "./pasted-json.js";
import { endOfQuoted, excerpt, withoutMargin } from "./text.js";

/** A shell's prompt, or what `go run` and kubectl add, after the output. */
const AFTERWARDS =
  /\n(?:(?:\S{1,80}@\S{1,200}(?: \S{1,200})? ?[$#%]|[$❯]|PS .{1,200}>)(?: |$)|(?:exit status|command terminated with exit code) \d+$|`{3})/m;

/** `Code:`, `Message:` and numbered `Details:`, also where all white space has become one space. */
export function decodeReport(text: string): Error | undefined {
  const head = /^[ \t>]{0,200}(?:ERROR: +)?Code:[ \t]+([\w()]+)[ \t]*\n?([ \t>]{0,200})Message:[ \t]?/m.exec(
    text,
  );
  if (head === null) return undefined;
  const [{ length }, name = "", indent = ""] = head;
  const rest = withoutMargin(text.slice(head.index + length), indent.slice(0, -2)).trimEnd();
  checkJsonSize(rest);

  // A message may have any lines, so the list is the last that looks like one.
  let list = rest.includes("\n") ? undefined : /\sDetails:\s+(?=1\))/.exec(rest);
  for (const found of rest.matchAll(/\n[ \t]*Details:\s+(?=1\))/g)) list = found;
  const message = list ? rest.slice(0, list.index) : upToPrompt(rest);
  if (!list && /\n {2}Details:$/.test(message)) refuse('grpcurl\'s output is cut short after "Details:"');
  const items = list ? rest.slice(list.index + list[0].length) : "";
  return toError(codeOfGoName(name), message, itemsIn(items));
}

/** How Go words a call's error, as grpcurl does when reflection is refused. */
export function decodeGoError(text: string): Error | undefined {
  const [, name, message = ""] = /rpc error: code = ([\w()]+) desc = ?(.*)/s.exec(text) ?? NONE;
  return name === undefined ? undefined : toError(codeOfGoName(name), upToPrompt(message), NONE);
}

/** A Status in protobuf's text format. */
export function decodeTextFormat(text: string): Error | undefined {
  const head = /^[ \t\p{Cc}]{0,8}?code: (\d+)[ \t]*$(?:\s*message: (?="))?/mu.exec(text);
  if (head === null) return undefined;
  checkJsonSize(text);
  const start = head.index + head[0].length;
  const [message, end] = text[start] === '"' ? stringAt(text, start) : ["", start];
  const [before = "", ...items] = text.slice(end).split(/^[ \t]*details:? [<{]/m);
  if (upToPrompt(before) !== "") return undefined;
  const code = Number(head[1]);
  if (!isErrorCode(code)) refuse(`found the code ${code}; expected 1 to 16`);
  return toError(code, `${message}`, items.map(textDetail));
}

function upToPrompt(text: string): string {
  return text.slice(0, AFTERWARDS.exec(text)?.index).trimEnd();
}

function itemsIn(list: string): unknown[] {
  const items: unknown[] = [];
  for (let rest = list; rest.startsWith(`${items.length + 1})`); ) {
    const number = items.length + 1;
    rest = rest.slice(`${number})`.length).trimStart();
    // In text format, grpcurl puts a record separator before each message but its first.
    if (rest.startsWith("\x1e")) rest = rest.slice(1);
    const isJson = rest.startsWith("{");
    const end = isJson ? endOfJson(rest, 0) : rest.search(/\n[ \t]*\d+\)\s|(?<=") \d+\) type_url|$/);
    const source = rest.slice(0, end);
    const item = isJson
      ? parseJson(source)
      : source.startsWith("Error parsing")
        ? source
        : textDetail(source);
    items.push(item ?? refuse(`detail ${number} is not valid JSON; it may have been cut short`));
    rest = rest.slice(end).trimStart();
  }
  return items;
}

/** An Any in protobuf's text format, as it would be in grpcurl's JSON. */
function textDetail(source: string): unknown {
  const [, spelled, members = ""] = /^\s*\[(\S+)\]:? ?[<{](.*)/s.exec(source) ?? NONE;
  if (spelled?.includes("/google.rpc."))
    refuse(`found ${excerpt(spelled)} as text; run grpcurl without -format text`);
  if (spelled)
    return {
      "@type": spelled,
      text: members
        .replace(/\s+/g, " ")
        .replace(/( [>}]){1,2} ?$/, "")
        .trim(),
    };

  const [head, type] = /^\s*type_url: "([^"]*)"(?:\s*value: (?="))?/.exec(source) ?? NONE;
  if (head === undefined || type === undefined)
    refuse(`found ${excerpt(source)}; expected a detail's type_url`);
  const [value] = source[head.length] === '"' ? stringAt(source, head.length) : [Buffer.of()];
  return { "@type": type.replace(/\s/g, ""), "@value": value.toString("base64") };
}

function stringAt(text: string, start: number): [value: Buffer, end: number] {
  const end = endOfQuoted(text, start);
  if (end < 0) refuse(`grpcurl's output is cut short in ${excerpt(text.slice(start))}`);
  return [fromEscapes(text.slice(start + 1, end - 1)), end];
}

/** Go calls a number that it has no name for "Code(17)", and gRPC takes that as UNKNOWN. */
function codeOfGoName(name: string): Code {
  if (/^Code\(\d+\)$/.test(name)) return Code.UNKNOWN;
  const code = codeNamed(name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toUpperCase());
  return code ?? refuse(`found the code ${excerpt(name)}; expected that of an error, such as NotFound`);
}

/** An item that is a string is grpcurl's own complaint about that detail. */
function toError(code: Code, message: string, items: readonly unknown[]): Error {
  const details = items.filter((item) => typeof item !== "string");
  const status = wholeStatusIn({ code, message, details }) ?? refuse('found a detail without an "@type"');
  const complaints = items.flatMap((item, i) =>
    typeof item === "string" ? [[`detail ${i + 1}`, item]] : [],
  );
  return errorWithStatus(
    { ...status, fields: { ...status.fields, ...Object.fromEntries(complaints) } },
    undefined,
  );
}
