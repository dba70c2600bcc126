// The reader of envelope.proto, whose numbered rules it follows.

import * as codec from "../../gen/codec.js";
import { itemAt, NONE } from "../base/safe.js";
import { type Code, isErrorCode } from "../model/code.js";
import type { Claim, Identity } from "../model/declaration.js";
import type { Detail } from "../model/detail.js";
import { freezeFields } from "../model/fields.js";
import { codeAmong, isErrorStatus } from "../model/http-status.js";
import { type Link, newLink, type Origin } from "../model/link.js";
import { composeMessage } from "../model/message.js";
import { StandIn } from "../model/stand-in.js";
import { messageBelow, walkOrder } from "../model/tree.js";
import { RemoteTrace } from "../stack/remote-trace.js";
import { checkEnvelope } from "./check-envelope.js";
import { TableReader } from "./envelope-tables.js";
import { hashDetail, hashErrorInfo } from "./hash.js";
import { limitMetadata } from "./link-contents.js";

/** The status that an envelope came in. */
interface EnclosingStatus {
  readonly code: Code;
  readonly message: string;
  readonly errorInfo: codec.ErrorInfo | undefined;
  /** The other top-level details. */
  readonly details: readonly Detail[];
  /** It was written in this process and never left it. */
  readonly local: boolean;
}

/** The outermost link; `undefined` if the envelope is stale. Throws a DecodeError if it is unsound. */
export function fromEnvelope(envelope: codec.Envelope, status: EnclosingStatus): StandIn | undefined {
  checkEnvelope(envelope, status.errorInfo);
  if (envelope.errorInfoHash !== hashErrorInfo(status.errorInfo)) return undefined;

  const { nodes } = envelope;
  const tables = new TableReader(envelope);
  const origins = new Map<number, Origin>();
  function originOf(process: number): Origin | undefined {
    if (process === 0 && status.local) return undefined;
    const origin = origins.get(process) ?? {
      service: tables.string(envelope.services[process] ?? 0),
      unknownFields: process === 0 ? envelope.$unknown : undefined,
    };
    origins.set(process, origin);
    return origin;
  }

  const family: StandIn[] = [];
  const standIns = new Array<StandIn>(nodes.length);
  const allAt = (positions: number[]): readonly StandIn[] =>
    positions.length === 0 ? NONE : positions.map((at) => itemAt(standIns, at));
  for (let at = nodes.length - 1; at >= 0; at--) {
    const node = itemAt(nodes, at);
    const link = toLink(node, tables, status.errorInfo);
    link.members = allAt(node.members);
    link.secondary = allAt(node.secondary);
    link.passed = node.mask ? allAt(node.passed) : undefined;
    link.below = messageBelow(node, standIns);
    link.message = composeMessage(link.text, link.mode, link.below);
    link.origin = originOf(node.process);
    link.trace = new RemoteTrace(link.origin?.service, tables.frames(node.frames));

    const standIn = new StandIn(link, family);
    standIn.builtin = node.builtin;
    standIn.name = tables.string(node.name) || undefined;
    standIn.code = node.foreignCode && tables.value(node.foreignCode);
    standIn.cause = node.cause === 0 ? undefined : standIns[node.cause];
    standIns[at] = standIn;
  }

  const links = standIns.map(({ link }) => link);
  const order = walkOrder(
    nodes.map(({ cause, members, mask, passed }) => ({ cause, members, passed: mask ? passed : undefined })),
  );
  if (codeAmong(order.map((at) => itemAt(links, at))) !== status.code) overruleCodes(links, status.code);
  handOutDetails(links, nodes, order, status.details, tables);
  limitMetadata(links);

  const root = itemAt(standIns, 0);
  if (root.message === status.message) return root;
  // A hop changed the call's message. Its word stands above the tree.
  const reworded = new StandIn(newLink(status.message), family);
  reworded.link.origin = root.link.origin && { service: "" };
  reworded.cause = root;
  return reworded;
}

function toLink(node: codec.Node, tables: TableReader, errorInfo: codec.ErrorInfo | undefined): Link {
  const link = newLink(tables.string(node.text));
  if (node.mode === codec.Mode.PREPEND) link.mode = "prepend";
  if (node.mode === codec.Mode.APPEND) link.mode = "append";
  if (node.publicText !== undefined) link.publicText = tables.string(node.publicText);
  if (node.fields.length > 0) link.fields = tables.fields(node.fields);
  if (isErrorCode(node.code)) link.code = node.code;
  if (isErrorStatus(node.httpStatus)) link.httpStatus = node.httpStatus;
  if (isErrorCode(node.fallbackCode)) link.fallbackCode = node.fallbackCode;
  if (node.hints.length > 0) link.hints = node.hints.map((hint) => tables.string(hint));
  if (node.identities.length > 0)
    link.claims = node.identities.map((identity) => toClaim(identity, tables, errorInfo));
  link.truncated = node.truncated;
  link.unknownFields = node.$unknown;
  return link;
}

function toClaim(
  identity: codec.Identity,
  tables: TableReader,
  errorInfo: codec.ErrorInfo | undefined,
): Claim {
  const named = identity.inErrorInfo ? errorInfo : undefined;
  const also: Identity[] = [];
  for (let i = 0; i < identity.also.length; i += 2) {
    also.push({
      domain: tables.string(itemAt(identity.also, i)),
      reason: tables.string(itemAt(identity.also, i + 1)),
    });
  }
  return {
    domain: named?.domain ?? tables.string(identity.domain),
    reason: named?.reason ?? tables.string(identity.reason),
    also: also.length === 0 ? NONE : also,
    fields: identity.fields.length === 0 ? undefined : freezeFields(tables.fields(identity.fields)),
    untyped: identity.untyped,
    unknownFields: identity.$unknown,
  };
}

function overruleCodes(links: readonly Link[], code: Code): void {
  for (const link of links) link.code = link.httpStatus = link.fallbackCode = undefined;
  itemAt(links, 0).code = code;
}

/** Gives each link the details that its node holds or points to, and the first those that none points to. */
function handOutDetails(
  links: readonly Link[],
  nodes: readonly codec.Node[],
  order: readonly number[],
  onTop: readonly Detail[],
  tables: TableReader,
): void {
  const root = itemAt(links, 0);
  root.details = onTop;
  if (nodes.every((node) => node.details.length === 0)) return;
  const byHash = new Map<number, Detail[]>();
  for (const item of onTop) {
    const hash = hashDetail(item);
    const same = byHash.get(hash) ?? [];
    same.push(item);
    byHash.set(hash, same);
  }

  // Details that share a hash can still differ, in their URL's host say. They were written in walk
  // order, and the root's come first without pointers, so they are handed out from the last back.
  const left = new Set(onTop);
  for (const at of new Set([...order.toReversed(), ...nodes.keys()])) {
    const details = itemAt(nodes, at)
      .details.toReversed()
      .flatMap(({ typeUrl, value, hash }) =>
        typeUrl === 0 ? (byHash.get(hash)?.pop() ?? []) : { typeUrl: tables.string(typeUrl), value },
      )
      .reverse();
    itemAt(links, at).details = details.length === 0 ? NONE : details;
    for (const item of details) left.delete(item);
  }
  root.details = [...root.details, ...left];
}
