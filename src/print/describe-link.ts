import { RequestInfoReader } from "../../gen/codec.js";
import { isObject } from "../base/safe.js";
import { defaultName } from "../model/builtin.js";
import { codeName } from "../model/code.js";
import type { Fields } from "../model/fields.js";
import { type Json, jsonOf } from "../model/json.js";
import type { Node, Tree } from "../model/tree.js";
import { firstOf } from "../wire/protobuf.js";
import { detailJson } from "./detail-json.js";

export function nameOf(node: Node): string {
  return node.name ?? defaultName(node.claims, node.builtin);
}

/** What a link holds, a line for each thing. The caller escapes them. */
export function factsOf(node: Node): string[] {
  const facts: string[] = [];
  for (const { domain, reason, fields } of node.claims) facts.push(`is: ${domain}/${reason}${pairs(fields)}`);
  const code = node.code ?? node.fallbackCode;
  if (code !== undefined) facts.push(`code: ${codeName(code)}`);
  if (node.httpStatus !== undefined) facts.push(`http status: ${node.httpStatus}`);
  if (node.foreignCode !== undefined) facts.push(`own code: ${JSON.stringify(node.foreignCode)}`);
  const context = pairs(node.fields);
  if (context !== "") facts.push(`fields:${context}`);
  for (const detail of node.details) {
    const { type, value } = detailJson(detail);
    if (!isObject(value)) facts.push(`detail: ${type} (${detail.value.length} bytes)`);
    else addDetail(facts, type, value as Record<string, Json>);
  }
  for (const hint of node.hints) facts.push(`hint: ${hint}`);
  if (node.truncated) facts.push("truncated: some of this error was left out");
  return facts;
}

/** Its single values on one line, and then a line for each item of its lists. */
function addDetail(facts: string[], type: string, value: Record<string, Json>): void {
  const entries = Object.entries(value);
  facts.push(
    `detail: ${type}${pairs(Object.fromEntries(entries.filter(([, item]) => !Array.isArray(item))))}`,
  );
  for (const [, list] of entries) {
    if (!Array.isArray(list)) continue;
    for (const item of list)
      facts.push(`  -${isObject(item) ? pairs(item as Fields) : ` ${JSON.stringify(item)}`}`);
  }
}

function pairs(fields: Fields | undefined): string {
  let text = "";
  for (const name in fields) {
    text += ` ${/^[\w.-]+$/.test(name) ? name : JSON.stringify(name)}=${JSON.stringify(jsonOf(fields[name]))}`;
  }
  return text;
}

/** The id in the first RequestInfo. */
export function requestIdIn(visible: Tree): string | undefined {
  return (
    firstOf(
      RequestInfoReader,
      visible.flatMap((node) => node.details),
    )?.requestId || undefined
  );
}
