import { fieldsOf, hintsOf, isTruncated, userMessageOf } from "../ask/context-of.js";
import { codeOf } from "../ask/status-of.js";
import { treeOf } from "../ask/tree-of.js";
import { attempt, isObject, read } from "../base/safe.js";
import { codeName } from "../model/code.js";
import type { Identity } from "../model/declaration.js";
import type { Fields } from "../model/fields.js";
import { type Json, jsonOf } from "../model/json.js";
import { rootOf, visibleNodes } from "../model/tree.js";
import { nameOf, requestIdIn } from "./describe-link.js";
import { detailJson, type LogDetail } from "./detail-json.js";
import { render } from "./format.js";
import { outline, type Relation, type Row } from "./outline.js";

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

/** A JSON-safe record of the whole error. It serves as pino's `err` serializer. */
export function toLog(err: unknown): LogRecord {
  return toRecord(insidePinoRecord(err) ?? err);
}

function toRecord(err: unknown): LogRecord {
  const tree = treeOf(err);
  const root = rootOf(tree);
  const visible = visibleNodes(tree);
  const first = visible.find((node) => node.claims.length > 0)?.claims[0];
  const rows = outline(tree, new Set(visible)).filter((row) => !row.repeated);
  const positions = new Map(rows.map((row, position) => [row, position]));
  return present({
    type: nameOf(root),
    message: root.message,
    stack: render(err, {}, tree),
    code: codeName(codeOf(err)),
    domain: first?.domain,
    reason: first?.reason,
    fields: jsonFields(fieldsOf(err)),
    userMessage: userMessageOf(err),
    requestId: requestIdIn(visible),
    hints: filled(hintsOf(err)),
    truncated: isTruncated(err) || undefined,
    chain: rows.map((row) => toLogLink(row, row.parent && positions.get(row.parent))),
  });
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

function toLogLink({ node, relation, hidden }: Row, parent: number | undefined): LogLink {
  return present({
    type: nameOf(node),
    message: node.text,
    parent,
    relation,
    hidden: hidden || undefined,
    service: node.origin?.service,
    identities: filled(
      node.claims.map(({ domain, reason, fields }) =>
        present({ domain, reason, fields: jsonFields(fields) }),
      ),
    ),
    code: node.code === undefined ? undefined : codeName(node.code),
    httpStatus: node.httpStatus,
    ownCode: jsonOf(node.foreignCode),
    fields: jsonFields(node.fields),
    details: filled(node.details.map(detailJson)),
    hints: filled(node.hints),
  });
}

function jsonFields(fields: Fields | undefined): Record<string, Json> | undefined {
  return fields && Object.keys(fields).length > 0 ? (jsonOf(fields) as Record<string, Json>) : undefined;
}

function filled<T>(list: readonly T[]): readonly T[] | undefined {
  return list.length > 0 ? list : undefined;
}

function present<const T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}
