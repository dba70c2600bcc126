import { RequestInfoReader } from "../../gen/codec.js";
import { isRecord } from "../base/check.js";
import { clip } from "../base/clip.js";
import { defaultName } from "../model/builtin.js";
import { codeName } from "../model/code.js";
import type { Claim } from "../model/declaration.js";
import { type Detail, typeNameOf } from "../model/detail.js";
import type { Node, Tree } from "../model/tree.js";
import { firstOf } from "../wire/protobuf.js";
import { standardJson } from "./detail-json.js";
import type { Room } from "./room.js";

/** A name or an id is printed up to this many characters. */
export const MAX_NAME = 1000;

export function nameOf(node: Node): string {
  return clip(node.name ?? defaultName(node.claims, node.builtin), MAX_NAME);
}

/** What a link holds, a line for each thing. The caller escapes them. */
export function factsOf(node: Node, room: Room): string[] {
  const identity = ({ domain, reason, fields }: Claim): string =>
    `is: ${room.text(domain)}/${room.text(reason)}${pairs(room.record(fields))}`;
  const code = node.code ?? node.fallbackCode;
  const facts = room.list(node.claims, identity, more("identities"));
  if (code !== undefined) facts.push(`code: ${codeName(code)}`);
  if (node.httpStatus !== undefined) facts.push(`http status: ${node.httpStatus}`);
  if (node.foreignCode !== undefined) facts.push(`own code: ${JSON.stringify(room.json(node.foreignCode))}`);
  const context = pairs(room.record(node.fields));
  if (context !== "") facts.push(`fields:${context}`);
  const details = room.list(node.details, (detail) => detailLines(detail, room), more("details"));
  const hints = room.list(node.hints, (hint) => `hint: ${room.text(hint)}`, more("hints"));
  const cut = node.truncated ? ["truncated: some of this error was left out"] : [];
  return facts.concat(details.flat(), hints, cut);
}

export function more(things: string): (count: number) => string {
  return (count) => `... ${count} more ${things}`;
}

/** Its single values on one line, and then a line for each item of its lists. */
function detailLines(detail: Detail, room: Room): string | string[] {
  const type = room.text(typeNameOf(detail));
  const value = standardJson(detail, room);
  if (value === undefined) return `detail: ${type} (${detail.value.length} bytes)`;
  const entries = Object.entries(value);
  const items = entries.flatMap(([, list]) => (Array.isArray(list) ? list : []));
  return [
    `detail: ${type}${pairs(Object.fromEntries(entries.filter(([, item]) => !Array.isArray(item))))}`,
    ...items.map((item) => `  -${isRecord(item) ? pairs(item) : ` ${JSON.stringify(item)}`}`),
  ];
}

function pairs(fields: Record<string, unknown>): string {
  let text = "";
  for (const name in fields) {
    text += ` ${/^[\w.-]+$/.test(name) ? name : JSON.stringify(name)}=${JSON.stringify(fields[name])}`;
  }
  return text;
}

/** The id in the first RequestInfo. */
export function requestIdIn(visible: Tree): string | undefined {
  const details = visible.flatMap((node) => node.details);
  return clip(firstOf(RequestInfoReader, details)?.requestId ?? "", MAX_NAME) || undefined;
}
