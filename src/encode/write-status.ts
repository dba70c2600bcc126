import { toBinary } from "@bufbuild/protobuf";
import type { Any } from "@bufbuild/protobuf/wkt";
import { EnvelopeSchema } from "../../gen/errwire/v1/envelope_pb.js";
import { ErrorInfoSchema, LocalizedMessageSchema } from "../../gen/google/rpc/error_details_pb.js";
import { type Status, StatusSchema } from "../../gen/google/rpc/status_pb.js";
import { type Node, type Tree, visibleNodes } from "../ask/tree.js";
import { hasType, typeUrlOf } from "../declare/detail.js";
import { codeAmong } from "../declare/http-status.js";
import { compose, joinMessages } from "../declare/message.js";
import { attempt } from "../declare/safe.js";
import { checkEnvelope } from "../decode/check-envelope.js";
import { toErrorInfo } from "../decode/error-info.js";
import { hashErrorInfo } from "../decode/hash.js";
import { checkSize, parse } from "../decode/parse.js";
import { Allowance } from "./allot.js";
import { answersNeedEnvelope, holdsInternals } from "./needs-envelope.js";
import { writeEnvelope } from "./write-envelope.js";

/** How a tree is written. */
export interface Writing {
  /** Whether the envelope may be sent. */
  readonly envelope: boolean;
  /** Whether the tree's shape and each link's text matter, and not just the answers to questions. */
  readonly whole: boolean;
  readonly service: string;
}

export interface Written {
  readonly status: Status;
  readonly bytes: Uint8Array;
}

const ERROR_INFO_URL = typeUrlOf(ErrorInfoSchema.typeName);
const ENVELOPE_URL = typeUrlOf(EnvelopeSchema.typeName);

/** An envelope this small cannot expand past the reader's limits. */
const HARMLESS = 4096;

/** Throws if the status would take more than `limit` bytes for sure, or would be refused by a reader. */
export function writeStatus(tree: Tree, writing: Writing, limit: number): Written {
  const room = new Allowance(limit);
  if (writing.envelope && writing.whole) room.spend(tree.length);
  const visible = visibleNodes(tree);
  const code = codeAmong(visible);
  const message = rootMessage(tree);
  room.spend(message.length);

  const details: Any[] = [];
  const add = (typeUrl: string, value: Uint8Array): void => {
    room.spend(typeUrl.length + value.length);
    details.push({ $typeName: "google.protobuf.Any", typeUrl, value });
  };

  const identified = visible.find((node) => node.claims.length > 0);
  const info = identified?.claims[0] && toErrorInfo(identified.claims[0]);
  if (info) add(ERROR_INFO_URL, toBinary(ErrorInfoSchema, info));

  // For each visible node with details, which of them are on top. A client expects one text to a locale.
  const onTop = new Map<Node, boolean[]>();
  const locales = new Set<string | undefined>();
  let repeated = false;
  for (const node of visible) {
    if (node.details.length === 0) continue;
    const placed = node.details.map((detail) => {
      if (hasType(detail, LocalizedMessageSchema)) {
        const locale = attempt(() => parse(LocalizedMessageSchema, detail.value).locale);
        if (locales.has(locale)) return false;
        if (locale !== undefined) locales.add(locale);
      }
      add(detail.typeUrl, detail.value);
      return true;
    });
    repeated ||= placed.includes(false);
    onTop.set(node, placed);
  }

  const needed = (): boolean =>
    (writing.whole && (tree.length > 1 || writing.service !== "" || holdsInternals(tree[0] as Node, code))) ||
    repeated ||
    answersNeedEnvelope(visible, code);
  if (writing.envelope && needed()) {
    const isOnTop = (node: Node, position: number): boolean => onTop.get(node)?.[position] === true;
    const beside = { identified, errorInfoHash: hashErrorInfo(info), isOnTop, service: writing.service };
    const envelope = writeEnvelope(tree, beside, room);
    const value = toBinary(EnvelopeSchema, envelope);
    if (value.length > HARMLESS) {
      checkSize(EnvelopeSchema, value);
      checkEnvelope(envelope);
    }
    details.push({ $typeName: "google.protobuf.Any", typeUrl: ENVELOPE_URL, value });
  }

  // Half a surrogate pair has no UTF-8, and makes grpc-js's encodeURI throw.
  const wellFormed = message.replace(/\p{Surrogate}/gu, "\ufffd");
  const status: Status = { $typeName: "google.rpc.Status", code, message: wellFormed, details };
  const bytes = toBinary(StatusSchema, status);
  checkSize(StatusSchema, bytes);
  return { status, bytes };
}

/** The message that a reader will compose. */
function rootMessage(tree: Tree): string {
  const messages = new Array<string>(tree.length);
  for (let at = tree.length - 1; at >= 0; at--) {
    const { text, mode, cause, members } = tree[at] as Node;
    const below = cause === 0 ? joinMessages(members.map((i) => messages[i] as string)) : messages[cause];
    messages[at] = compose(text, mode, below);
  }
  return messages[0] as string;
}
