import * as codec from "../../gen/codec.js";
import type { ByteBudget } from "../base/byte-budget.js";
import { NONE } from "../base/safe.js";
import type { Claim } from "../model/declaration.js";
import type { Origin } from "../model/link.js";
import type { Node, Tree } from "../model/tree.js";
import { TableWriter } from "./envelope-tables.js";
import { hashDetail, hashErrorInfo } from "./hash.js";

/** What stands at the top level of the status that an envelope goes into. */
interface TopLevel {
  readonly errorInfo: codec.ErrorInfo | undefined;
  /** The node whose first identity is the ErrorInfo. */
  readonly identified: Node | undefined;
  /** For each visible node with details, which of them are there. */
  readonly details: ReadonlyMap<Node, readonly boolean[]>;
}

export function toEnvelope(tree: Tree, top: TopLevel, service: string, budget: ByteBudget): codec.Envelope {
  const tables = new TableWriter(budget);
  const processes = new Map<Origin, number>();
  const services = [tables.string(service)];
  let $unknown: codec.Envelope["$unknown"];

  function processOf(origin: Origin | undefined): number {
    if (origin === undefined) return 0;
    let number = processes.get(origin);
    if (number === undefined) {
      number = services.push(tables.string(origin.service)) - 1;
      processes.set(origin, number);
      $unknown ??= origin.unknownFields;
    }
    return number;
  }

  function toIdentity(claim: Claim, inErrorInfo: boolean): codec.Identity {
    budget.spend(2 + 2 * claim.also.length);
    const identity: codec.Identity = {
      domain: inErrorInfo ? 0 : tables.string(claim.domain),
      reason: inErrorInfo ? 0 : tables.string(claim.reason),
      inErrorInfo,
      fields: tables.fields(claim.fields),
      also: [],
      untyped: claim.untyped === true,
      $unknown: claim.unknownFields,
    };
    for (const { domain, reason } of claim.also)
      identity.also.push(tables.string(domain), tables.string(reason));
    return identity;
  }

  function toDetails(node: Node, isRoot: boolean): codec.Detail[] {
    const onTop = top.details.get(node);
    // The root gets whatever nobody points to.
    if (isRoot && !onTop?.includes(false)) return [];
    return node.details.map((packed, i) => {
      if (onTop?.[i]) return { typeUrl: 0, value: new Uint8Array(), hash: hashDetail(packed) };
      budget.spend(packed.value.length);
      return { typeUrl: tables.string(packed.typeUrl), value: packed.value, hash: 0 };
    });
  }

  function toNode(node: Node, at: number): codec.Node {
    return {
      text: tables.string(node.text),
      mode: node.mode === "prepend" ? codec.Mode.PREPEND : node.mode === "append" ? codec.Mode.APPEND : 0,
      cause: node.cause,
      members: [...node.members],
      identities: node.claims.map((claim, i) => toIdentity(claim, i === 0 && node === top.identified)),
      code: node.code ?? 0,
      httpStatus: node.httpStatus ?? 0,
      frames: node.trace?.frames().map((frame) => tables.frame(frame)) ?? [],
      name: tables.string(node.name ?? ""),
      publicText: node.publicText === undefined ? undefined : tables.string(node.publicText),
      fields: tables.fields(node.fields),
      details: toDetails(node, at === 0),
      hints: node.hints.map((hint) => tables.string(hint)),
      process: processOf(node.origin),
      truncated: node.truncated,
      mask: node.passed !== undefined,
      passed: [...(node.passed ?? NONE)],
      secondary: [...node.secondary],
      builtin: node.builtin,
      fallbackCode: node.fallbackCode ?? 0,
      foreignCode: node.foreignCode === undefined ? undefined : tables.value(node.foreignCode),
      $unknown: node.unknownFields,
    };
  }

  budget.spend(2 * tree.length);
  const nodes = tree.map(toNode);
  while (services.at(-1) === 0) services.pop();
  const { strings, frames } = tables;
  return { nodes, strings, frames, services, errorInfoHash: hashErrorInfo(top.errorInfo), $unknown };
}
