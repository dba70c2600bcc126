import { fieldsOf, hintsOf, isTruncated, userMessageOf } from "../ask/context-of.js";
import { codeOf } from "../ask/status-of.js";
import { treeOf } from "../ask/tree-of.js";
import { attempt, isObject, read } from "../base/safe.js";
import { codeName } from "../model/code.js";
import type { Claim, Identity } from "../model/declaration.js";
import { type Detail, typeNameOf } from "../model/detail.js";
import type { Json } from "../model/json.js";
import { rootOf, type Tree, visibleNodes } from "../model/tree.js";
import { more, nameOf, requestIdIn } from "./describe-link.js";
import { standardJson } from "./detail-json.js";
import { render } from "./format.js";
import { outline, type Relation, type Row } from "./outline.js";
import { ROOM_FOR_ALL, Room } from "./room.js";

/** What `toLog` gives. A member with nothing to say is absent. */
export interface LogRecord extends Partial<Identity> {
  readonly type: string;
  readonly message: string;
  /** As `format` writes it, with every link's frames. */
  readonly stack: string;
  /** The code's name, such as "NOT_FOUND". */
  readonly code: string;
  readonly fields?: Record<string, Json>;
  readonly userMessage?: string;
  /** From the server's `requestId` option, or any RequestInfo. */
  readonly requestId?: string;
  readonly hints?: readonly string[];
  readonly truncated?: true;
  /** Every link once, hidden ones too. It is flat, so that no depth can break a logger. */
  readonly chain: readonly LogLink[];
}

/** One link in a `LogRecord`. */
export interface LogLink {
  readonly type: string;
  /** Its own part of the message. */
  readonly message: string;
  /** The position in `chain` of the link that it hangs on, and how it does. */
  readonly parent?: number;
  readonly relation?: Relation;
  /** Masked or secondary. */
  readonly hidden?: true;
  /** Set on a link from another process; empty if that gave no name. */
  readonly service?: string;
  readonly identities?: readonly (Identity & { readonly fields?: Record<string, Json> })[];
  readonly code?: string;
  readonly httpStatus?: number;
  /** Another library's own code, such as "ENOENT". */
  readonly ownCode?: Json;
  readonly fields?: Record<string, Json>;
  readonly details?: readonly LogDetail[];
  readonly hints?: readonly string[];
}

/** A detail in a log record: a standard one as protobuf JSON, and any other as base64. */
export interface LogDetail {
  readonly type: string;
  readonly value: Json;
}

/** A JSON-safe record of the whole error. It serves as pino's `err` serializer. */
export function toLog(err: unknown): LogRecord {
  return toRecord(insidePinoRecord(err) ?? err);
}

function toRecord(err: unknown): LogRecord {
  const tree = treeOf(err);
  const root = rootOf(tree);
  const visible = visibleNodes(tree);
  const first = visible.find((node) => node.claims.length > 0)?.claims[0];
  const room = new Room();
  const userMessage = userMessageOf(err);
  const summary = {
    type: nameOf(root),
    message: room.text(root.message),
    stack: render(err, {}, tree),
    code: codeName(codeOf(err)),
    domain: first && room.text(first.domain),
    reason: first && room.text(first.reason),
    fields: room.record(fieldsOf(err)),
    userMessage: userMessage && room.text(userMessage),
    requestId: requestIdIn(visible),
    hints: hintsWithin(hintsOf(err), room),
  };
  const { chain, isCut } = chainOf(tree, visible);
  const truncated = isCut || room.isCut || isTruncated(err) || undefined;
  return { ...present({ ...summary, truncated }), chain };
}

/** Where the room runs out, its last entry says how many links are missing. */
function chainOf(tree: Tree, visible: Tree): { chain: LogLink[]; isCut: boolean } {
  const chain: LogLink[] = [];
  const positions = new Map<Row, number>();
  let [size, isCut] = [0, false];
  for (const row of outline(tree, visible)) {
    if (row.repeated) continue;
    if (size > ROOM_FOR_ALL) {
      chain.push({ type: "Error", message: more("links")(tree.length - chain.length) });
      return { chain, isCut: true };
    }
    const room = new Room();
    positions.set(row, chain.length);
    chain.push(toLogLink(row, row.parent && positions.get(row.parent), room));
    size += room.used;
    isCut ||= room.isCut;
  }
  return { chain, isCut };
}

/** pino-http gives a serializer what pino's own has made of the error, which holds the error as an inherited `raw`. */
function insidePinoRecord(value: unknown): unknown {
  const isRecordOfPino = (): boolean =>
    isObject(value) &&
    !(value instanceof Error) &&
    Object.hasOwn(value, "type") &&
    Object.hasOwn(value, "stack") &&
    !Object.hasOwn(value, "raw");
  return attempt(isRecordOfPino) ? read(value, "raw") : undefined;
}

function toLogLink({ node, relation, hidden }: Row, parent: number | undefined, room: Room): LogLink {
  const identity = ({ domain, reason, fields }: Claim): Identity =>
    present({ domain: room.text(domain), reason: room.text(reason), fields: room.record(fields) });
  const detail = (item: Detail): LogDetail => ({
    type: room.text(typeNameOf(item)),
    value: standardJson(item, room) ?? room.json(item.value),
  });
  return present({
    type: room.text(nameOf(node)),
    message: room.text(node.text),
    parent,
    relation,
    hidden: hidden || undefined,
    service: node.origin && room.text(node.origin.service),
    identities: room.list(node.claims, identity, (n) => ({ domain: "", reason: more("identities")(n) })),
    code: node.code === undefined ? undefined : codeName(node.code),
    httpStatus: node.httpStatus,
    ownCode: room.json(node.foreignCode),
    fields: room.record(node.fields),
    details: room.list(node.details, detail, (n) => ({ type: "", value: more("details")(n) })),
    hints: hintsWithin(node.hints, room),
  });
}

function hintsWithin(hints: readonly string[], room: Room): string[] {
  return room.list(hints, (hint) => room.text(hint), more("hints"));
}

/** Without the members that have nothing to say: those that are undefined, and empty lists and records. */
function present<const T extends object>(record: T): T {
  const says = (value: unknown): boolean =>
    isObject(value) ? Object.keys(value).length > 0 : value !== undefined;
  return Object.fromEntries(Object.entries(record).filter(([, value]) => says(value))) as T;
}
