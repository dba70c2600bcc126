import * as codec from "../../gen/codec.js";
import type { Status } from "../../gen/google/rpc/status_pb.js";
import { ByteBudget } from "../base/byte-budget.js";
import { wellFormed } from "../base/escape-controls.js";
import { MAX_BYTES, MAX_RECORDS } from "../base/limits.js";
import { attempt, itemAt } from "../base/safe.js";
import { type Code, isFault } from "../model/code.js";
import { type Detail, hasType } from "../model/detail.js";
import { codeAmong } from "../model/http-status.js";
import { type Node, rootMessage, rootOf, type Tree, visibleNodes } from "../model/tree.js";
import { checkEnvelope } from "./check-envelope.js";
import { toEnvelope } from "./envelope-writer.js";
import { toErrorInfo } from "./link-contents.js";
import { checkRecords, pack, serialize, unpack } from "./protobuf.js";
import { isPublicMessage } from "./status-reader.js";

/** How a tree is written. */
export interface WriteOptions {
  /** Whether the envelope may be sent. */
  readonly envelope: boolean;
  /** Whether the tree's shape and each link's text matter, and not just the answers to questions. */
  readonly whole: boolean;
  readonly service: string;
  /** A RequestInfo that is never shed. */
  readonly pinned: Detail | undefined;
}

/** A status that has been laid out and measured, and not yet encoded. */
export interface StatusPlan {
  readonly code: Code;
  readonly message: string;
  readonly errorInfo: codec.ErrorInfo | undefined;
  /** Those between the ErrorInfo and the envelope. */
  readonly details: readonly Detail[];
  readonly envelope: codec.Envelope | undefined;
  /** The bytes that it will take. */
  readonly size: number;
}

/** An envelope this small cannot expand past the reader's limits. */
const HARMLESS = 4096;

/** Throws if the status would take more than `limit` bytes for sure. */
export function planStatus(tree: Tree, options: WriteOptions, limit: number): StatusPlan {
  const budget = new ByteBudget(limit);
  if (options.envelope && options.whole) budget.spend(tree.length);
  const visible = visibleNodes(tree);
  const code = codeAmong(visible);
  const composed = rootMessage(tree);
  budget.spend(composed.length);
  const message = wellFormed(composed);

  const identified = visible.find((node) => node.claims.length > 0);
  const errorInfo = identified?.claims[0] && toErrorInfo(identified.claims[0]);
  const { details, onTop } = placeDetails(visible, budget);
  if (options.pinned) {
    // Temporal's clients read only the first detail. Among RequestInfos it is this server's that counts.
    const other = details.findIndex((item) => hasType(item, codec.RequestInfoWriter.typeName));
    details.splice(other < 0 ? details.length : other, 0, options.pinned);
  }
  let size = codec.StatusWriter.sizeOf({ code, message, details });
  if (errorInfo) size += sizeAsDetail(codec.ErrorInfoWriter, errorInfo);

  const needed = (): boolean =>
    (options.whole && (tree.length > 1 || options.service !== "" || holdsInternals(rootOf(tree), code))) ||
    visible.some((node) => onTop.get(node)?.includes(false)) ||
    answersNeedEnvelope(visible, code);
  let envelope: codec.Envelope | undefined;
  if (options.envelope && needed()) {
    envelope = toEnvelope(tree, { errorInfo, identified, details: onTop }, options.service, budget);
    size += sizeAsDetail(codec.EnvelopeWriter, envelope);
  }
  return { code, message, errorInfo, details, envelope, size };
}

/** Whether any question gets another answer from the standard details alone. */
function answersNeedEnvelope(visible: Tree, code: Code): boolean {
  let claims = 0;
  let text: string | undefined;
  for (const node of visible) {
    claims += node.claims.length;
    const claim = node.claims[0];
    if (claims > 1 || node.truncated || node.hints.length > 0 || node.members.length > 0) return true;
    // The built-in sentinels match an inner link by its code, though none of them a fault's.
    const own = node.code ?? node.fallbackCode ?? code;
    if ((own !== code && !isFault(own)) || node.httpStatus !== undefined || claim?.also.length) return true;
    text ??= node.publicText;
    if ((node.publicText ?? text) !== text) return true;
    for (const name in claim?.fields) {
      // An "unknown" field's string form is JSON, which only its declaration would undo.
      if (typeof claim.fields[name] !== "string" || claim.types?.[name]?.startsWith("unknown")) return true;
    }
  }
  return false;
}

/** Whether a lone node holds anything for internal callers, or something that they must not pass on. */
function holdsInternals(node: Node, code: Code): boolean {
  const inferred = isPublicMessage(code, node.claims.length > 0) ? node.text : undefined;
  return (
    node.code === undefined ||
    node.publicText !== inferred ||
    node.builtin !== codec.Builtin.UNSPECIFIED ||
    (node.name ?? node.foreignCode ?? node.fields ?? node.passed) !== undefined ||
    (node.unknownFields ?? node.claims[0]?.unknownFields ?? node.origin?.unknownFields) !== undefined ||
    Boolean(node.origin?.service) ||
    Boolean(node.trace?.frames().length)
  );
}

/** The planned status, as protobuf-es has it. */
export function packStatus({ code, message, errorInfo, details, envelope }: StatusPlan): Status {
  const all = errorInfo ? [pack(codec.ErrorInfoWriter, errorInfo), ...details] : [...details];
  if (envelope) all.push(pack(codec.EnvelopeWriter, envelope));
  return {
    $typeName: "google.rpc.Status",
    code,
    message,
    details: all.map(({ typeUrl, value }) => ({ $typeName: "google.protobuf.Any", typeUrl, value })),
  };
}

export function statusBytes(status: Status): Uint8Array {
  return serialize(codec.StatusWriter, status);
}

/** Which details go to the top level: all but a second text for one locale, which a client would not expect. */
function placeDetails(visible: Tree, budget: ByteBudget): { details: Detail[]; onTop: Map<Node, boolean[]> } {
  const details: Detail[] = [];
  const onTop = new Map<Node, boolean[]>();
  let locales: Set<string> | undefined;
  for (const node of visible) {
    if (node.details.length === 0) continue;
    const placed = node.details.map((item) => {
      const locale = unpack(codec.LocalizedMessageReader, item)?.locale;
      if (locale !== undefined && locales?.has(locale)) return false;
      if (locale !== undefined) locales = (locales ?? new Set<string>()).add(locale);
      budget.spend(item.typeUrl.length + item.value.length);
      details.push(item);
      return true;
    });
    onTop.set(node, placed);
  }
  return { details, onTop };
}

/** What a message adds to a status. Each of the three fields on the way has a tag of one byte. */
function sizeAsDetail<T>({ typeUrl, sizeOf }: codec.MessageWriter<T>, message: T): number {
  const size = sizeOf(message);
  const value = size === 0 ? 0 : 1 + codec.delimited(size);
  return 1 + codec.delimited(1 + codec.delimited(typeUrl.length) + value);
}

/** Whether it is within a reader's limits. */
export function isReadable(plan: StatusPlan): boolean {
  return plan.size <= HARMLESS || (plan.size <= MAX_BYTES && attempt(() => checkLimits(plan)) === true);
}

function checkLimits(plan: StatusPlan): true {
  const { envelope, errorInfo, size } = plan;
  if (envelope) checkEnvelope(envelope, errorInfo);
  if (size <= MAX_RECORDS) return true;
  const status = packStatus(plan);
  if (envelope)
    checkRecords(codec.EnvelopeReader.layout, itemAt(status.details, status.details.length - 1).value);
  checkRecords(codec.StatusReader.layout, statusBytes(status));
  return true;
}
