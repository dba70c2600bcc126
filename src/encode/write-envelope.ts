// The writer of envelope.proto. decode/read-envelope.ts is its reader.

import {
  type Envelope,
  type Identity,
  Mode,
  type Node as WireNode,
} from "../../gen/errwire/v1/envelope_pb.js";
import type { Node, Tree } from "../ask/tree.js";
import type { Claim, Detail, Origin } from "../declare/link.js";
import { hashDetail } from "../decode/hash.js";
import type { Allowance } from "./allot.js";
import { Tables } from "./tables.js";

/** What stands beside the envelope. */
export interface Beside {
  /** The node whose first identity is the ErrorInfo. */
  readonly identified: Node | undefined;
  readonly errorInfoHash: number;
  /** Whether a node's detail is at the top level. */
  readonly isOnTop: (node: Node, position: number) => boolean;
  readonly service: string;
}

const MODES = { replace: Mode.UNSPECIFIED, prepend: Mode.PREPEND, append: Mode.APPEND };

export function writeEnvelope(tree: Tree, beside: Beside, room: Allowance): Envelope {
  const tables = new Tables(room);
  const processes = new Map<Origin | undefined, number>([[undefined, 0]]);
  const services = [tables.string(beside.service)];
  let unknown: Envelope["$unknown"];

  function process(origin: Origin | undefined): number {
    if (origin === undefined) return 0;
    let number = processes.get(origin);
    if (number === undefined) {
      number = services.push(tables.string(origin.service)) - 1;
      processes.set(origin, number);
      unknown ??= origin.unknownFields;
    }
    return number;
  }

  function identity(claim: Claim, inErrorInfo: boolean): Identity {
    room.spend(2 + 2 * claim.also.length);
    return {
      $typeName: "errwire.v1.Identity",
      $unknown: claim.unknownFields,
      domain: inErrorInfo ? 0 : tables.string(claim.domain),
      reason: inErrorInfo ? 0 : tables.string(claim.reason),
      inErrorInfo,
      fields: tables.fields(claim.fields),
      also: claim.also.flatMap(({ domain, reason }) => [tables.string(domain), tables.string(reason)]),
      untyped: claim.untyped === true,
    };
  }

  function detail(packed: Detail, onTop: boolean): WireNode["details"][number] {
    const $typeName = "errwire.v1.Detail";
    if (onTop) return { $typeName, typeUrl: 0, value: new Uint8Array(), hash: hashDetail(packed) };
    room.spend(packed.value.length);
    return { $typeName, typeUrl: tables.string(packed.typeUrl), value: packed.value, hash: 0 };
  }

  function write(node: Node, at: number): WireNode {
    // The root gets whatever nobody points to.
    const implied = at === 0 && node.details.every((_, i) => beside.isOnTop(node, i));
    return {
      $typeName: "errwire.v1.Node",
      $unknown: node.unknownFields,
      text: tables.string(node.text),
      mode: MODES[node.mode],
      cause: node.cause,
      members: node.members as number[],
      identities: node.claims.map((claim, i) => identity(claim, i === 0 && node === beside.identified)),
      code: node.code ?? 0,
      httpStatus: node.httpStatus ?? 0,
      frames: node.trace?.frames().map((frame) => tables.frame(frame)) ?? [],
      name: tables.string(node.name ?? ""),
      publicText: node.publicText === undefined ? undefined : tables.string(node.publicText),
      fields: tables.fields(node.fields),
      details: implied ? [] : node.details.map((packed, i) => detail(packed, beside.isOnTop(node, i))),
      hints: node.hints.map((hint) => tables.string(hint)),
      process: process(node.origin),
      truncated: node.truncated,
      mask: node.passed !== undefined,
      passed: (node.passed ?? []) as number[],
      secondary: node.secondary as number[],
      builtin: node.builtin,
      fallbackCode: node.fallbackCode ?? 0,
      foreignCode: node.foreignCode === undefined ? undefined : tables.value(node.foreignCode),
    };
  }

  room.spend(2 * tree.length);
  const nodes = tree.map(write);
  while (services.at(-1) === 0) services.pop();
  const { strings, frames } = tables;
  const { errorInfoHash } = beside;
  return {
    $typeName: "errwire.v1.Envelope",
    $unknown: unknown,
    nodes,
    strings,
    frames,
    services,
    errorInfoHash,
  };
}
