import type { Envelope, ErrorInfo, Field, Node, Value } from "../../gen/codec.js";
import { MAX_BYTES, MAX_DIGITS, MAX_EDGES, MAX_LINKS } from "../base/limits.js";
import { itemAt } from "../base/safe.js";
import { refuse } from "./decode-error.js";

/**
 * Throws a DecodeError unless every index is sound and the error, with each shared string and frame
 * written out wherever it is used, is within the limits.
 */
export function checkEnvelope(
  { nodes, strings, frames, services }: Envelope,
  errorInfo: ErrorInfo | undefined,
): void {
  let size = 0;
  let edges = 0;
  /** Each identity that points to the ErrorInfo stands for a copy of its names. */
  let copied = 0;

  function string(index: number): void {
    if (index > strings.length) refuse(`string ${index} does not exist`);
    size += 1 + (index === 0 ? 0 : itemAt(strings, index - 1).length);
    if (size > MAX_BYTES || copied > MAX_BYTES)
      refuse(`its text expands to more than ${MAX_BYTES} characters`);
  }

  function frame(number: number): void {
    if (4 * number + 4 > frames.length) refuse(`frame ${number} does not exist`);
    size += 16;
    string(itemAt(frames, 4 * number));
    string(itemAt(frames, 4 * number + 1));
  }

  function field({ name, value }: Field): void {
    string(name);
    if (value) typed(value);
  }

  function typed({ kind }: Value): void {
    if (kind.case === "text" || kind.case === "bigint") string(kind.value);
    else if (kind.case === "list") kind.value.values.forEach(typed);
    else if (kind.case === "record") kind.value.fields.forEach(field);
    if (kind.case !== "bigint") return;
    const digits = strings[kind.value - 1] ?? "";
    if (digits.length > MAX_DIGITS || !/^-?\d+$/.test(digits)) refuse("a bigint is malformed or too long");
  }

  function link(node: Node, at: number): void {
    function edge(index: number): void {
      if (index <= at || index >= nodes.length)
        refuse(`node ${at} points to ${index}, which is not below it`);
      if (++edges > MAX_EDGES) refuse(`it has more than ${MAX_EDGES} pointers between links`);
    }
    if (node.cause !== 0) edge(node.cause);
    node.members.forEach(edge);
    node.passed.forEach(edge);
    node.secondary.forEach(edge);
    string(node.text);
    string(node.name);
    string(node.publicText ?? 0);
    string(services[node.process] ?? 0);
    node.hints.forEach(string);
    node.frames.forEach(frame);
    node.fields.forEach(field);
    for (const detail of node.details) string(detail.typeUrl);
    if (node.foreignCode) typed(node.foreignCode);
    for (const identity of node.identities) {
      if (identity.inErrorInfo && errorInfo) copied += errorInfo.domain.length + errorInfo.reason.length;
      string(identity.domain);
      string(identity.reason);
      identity.fields.forEach(field);
      identity.also.forEach(string);
      if (identity.also.length % 2 !== 0) refuse("an alias has no reason");
    }
  }

  if (nodes.length === 0) refuse("its envelope has no nodes");
  if (nodes.length > MAX_LINKS) refuse(`it has more than ${MAX_LINKS} links`);
  nodes.forEach(link);
}
