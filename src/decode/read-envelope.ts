// The reader of envelope.proto. encode/write-envelope.ts is its writer.

import { type Envelope, type Identity, Mode, type Node } from "../../gen/errwire/v1/envelope_pb.js";
import { type Code, isErrorCode } from "../declare/code.js";
import { codeAmong, isErrorStatus, type Statused } from "../declare/http-status.js";
import { type Claim, type Detail, type Link, NONE, newLink, type Origin } from "../declare/link.js";
import { compose, joinMessages } from "../declare/message.js";
import type { Frame } from "../declare/parse-stack.js";
import { define } from "../declare/safe.js";
import { readDetails } from "./read-details.js";
import { readFields, readValue, type Strings } from "./read-fields.js";
import { defaultName, RemoteTrace, remoteError } from "./remote-error.js";
import { walkOrder } from "./walk-order.js";

/** What stood beside the envelope. */
export interface Surroundings {
  readonly code: Code;
  /** The first ErrorInfo's identity. */
  readonly first: Pick<Claim, "domain" | "reason"> | undefined;
  /** The other top-level details. */
  readonly details: readonly Detail[];
  /** The envelope was written in this process and never left it. */
  readonly local: boolean;
}

/** The outermost error of an envelope that has been checked. */
export function readEnvelope(envelope: Envelope, around: Surroundings): Error {
  const { nodes, strings } = envelope;
  const string: Strings = (index) => (index === 0 ? "" : (strings[index - 1] as string));
  const order = walkOrder(nodes, visibleChildren);
  const overruled = codeAmong(order.map((at) => statusIn(nodes[at] as Node))) !== around.code;
  const details = readDetails(nodes, order, around.details, string);
  const origins = new Map<number, Origin>();
  const errors = new Array<Error>(nodes.length);
  const errorsAt = (indexes: number[]): readonly Error[] =>
    indexes.length === 0 ? NONE : indexes.map((index) => errors[index] as Error);

  const frames: Frame[] = [];
  function frame(number: number): Frame {
    frames[number] ??= readFrame(envelope, number, string);
    return frames[number];
  }

  function originOf(process: number): Origin | undefined {
    if (process === 0 && around.local) return undefined;
    const origin = origins.get(process) ?? {
      service: string(envelope.services[process] ?? 0),
      unknownFields: process === 0 ? envelope.$unknown : undefined,
    };
    origins.set(process, origin);
    return origin;
  }

  for (let at = nodes.length - 1; at >= 0; at--) {
    const node = nodes[at] as Node;
    const cause = node.cause === 0 ? undefined : errors[node.cause];
    const members = errorsAt(node.members);
    const link = readContent(node, string);
    link.members = members;
    link.secondary = errorsAt(node.secondary);
    link.passed = node.mask ? errorsAt(node.passed) : undefined;
    link.below = cause ? cause.message : joinMessages(members.map((member) => member.message));
    link.message = compose(link.text, link.mode, link.below);
    link.claims = node.identities.map((identity) => readClaim(identity, string, around));
    link.origin = originOf(node.process);
    link.trace = new RemoteTrace(link.origin, () => node.frames.map(frame));
    link.details = details[at] ?? NONE;
    if (overruled) {
      link.httpStatus = link.fallbackCode = undefined;
      link.code = at === 0 ? around.code : undefined;
    }

    const name = string(node.name) || defaultName(link.claims, node.builtin);
    const error = remoteError(link, node.builtin, name, cause);
    if (node.foreignCode) define(error, "code", readValue(node.foreignCode, string), true);
    errors[at] = error;
  }
  return errors[0] as Error;
}

function readContent(node: Node, string: Strings): Link {
  const link = newLink(string(node.text));
  if (node.mode === Mode.PREPEND) link.mode = "prepend";
  if (node.mode === Mode.APPEND) link.mode = "append";
  if (node.publicText !== undefined) link.publicText = string(node.publicText);
  if (node.fields.length > 0) link.fields = readFields(node.fields, string);
  if (node.hints.length > 0) link.hints = node.hints.map(string);
  link.code = asCode(node.code);
  link.httpStatus = asStatus(node.httpStatus);
  link.fallbackCode = asCode(node.fallbackCode);
  link.truncated = node.truncated;
  link.unknownFields = node.$unknown;
  return link;
}

function readClaim(identity: Identity, string: Strings, { first }: Surroundings): Claim {
  const named = identity.inErrorInfo ? first : undefined;
  const also = [];
  for (let i = 0; i < identity.also.length; i += 2) {
    also.push({ domain: string(identity.also[i] as number), reason: string(identity.also[i + 1] as number) });
  }
  return {
    domain: named?.domain ?? string(identity.domain),
    reason: named?.reason ?? string(identity.reason),
    also,
    fields: identity.fields.length === 0 ? undefined : Object.freeze(readFields(identity.fields, string)),
    untyped: identity.untyped,
    unknownFields: identity.$unknown,
  };
}

function readFrame({ frames }: Envelope, number: number, string: Strings): Frame {
  const [name = 0, file = 0, line = 0, column = 0] = frames.slice(4 * number, 4 * number + 4);
  return Object.freeze({ function: string(name), file: string(file), line, column });
}

function visibleChildren({ mask, passed, cause, members }: Node): readonly number[] {
  if (mask) return passed;
  return cause === 0 ? members : [cause, ...members];
}

function statusIn(node: Node): Statused {
  return {
    code: asCode(node.code),
    httpStatus: asStatus(node.httpStatus),
    fallbackCode: asCode(node.fallbackCode),
  };
}

function asCode(value: number): Code | undefined {
  return isErrorCode(value) ? value : undefined;
}

function asStatus(value: number): number | undefined {
  return isErrorStatus(value) ? value : undefined;
}
