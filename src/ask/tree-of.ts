import { MAX_EDGES, MAX_LINKS } from "../declare/limits.js";
import { type Link, NONE } from "../declare/link.js";
import { joinMessages, type Mode, messageOf } from "../declare/message.js";
import { read, readString } from "../declare/safe.js";
import { builtinOf } from "../decode/built-in-classes.js";
import { claimsOn, detailsOn } from "../decode/contents.js";
import { causeOf, linkOf } from "../decode/link-of.js";
import { defaultName } from "../decode/remote-error.js";
import type { Node, Tree } from "./tree.js";

interface Found {
  readonly value: unknown;
  readonly link: Link;
  readonly cause: unknown;
  /** Those that are still to be looked at, last first. */
  readonly children: unknown[];
  /** Its position in the tree, once that is known. */
  index: number;
}

const NOTHING_FOUND: ReadonlyMap<unknown, Found> = new Map();

/** Lays the whole error flat, hidden links included. A pointer that would close a circle is left out. */
export function treeOf(err: unknown): Tree {
  const root = look(err);
  // Many an error is a single link, which needs none of a search's bookkeeping.
  if (root.children.length === 0) return [toNode(root, NOTHING_FOUND, NONE)];

  const found = new Map<unknown, Found>();
  const path: Found[] = [];
  const finished: Found[] = [];
  let edges = 0;
  let cut = false;

  function enter(entry: Found): void {
    edges += entry.children.length;
    found.set(entry.value, entry);
    path.push(entry);
  }

  enter(root);
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    if (top.children.length === 0) {
      finished.push(path.pop() as Found);
      continue;
    }
    const child = top.children.pop();
    if (child == null || found.has(child)) continue;
    if (found.size < MAX_LINKS && edges < MAX_EDGES) enter(look(child));
    else cut = true;
  }

  // A link is finished after all that is below it, so the reverse puts it before them.
  finished.reverse();
  for (let i = 0; i < finished.length; i++) (finished[i] as Found).index = i;
  const tree: Node[] = new Array(finished.length);
  for (let i = finished.length - 1; i >= 0; i--) tree[i] = toNode(finished[i] as Found, found, tree);
  (tree[0] as Node).truncated ||= cut;
  return tree;
}

function look(value: unknown): Found {
  const link = linkOf(value);
  const cause = causeOf(value, link);
  let children: unknown[] = cause == null ? [] : [cause];
  if (link.passed || link.members.length > 0 || link.secondary.length > 0) {
    children = [...(link.passed ?? NONE), cause, ...link.members, ...link.secondary].reverse();
  }
  return { value, link, cause, children, index: 0 };
}

function toNode({ value, link, cause, index }: Found, found: ReadonlyMap<unknown, Found>, tree: Tree): Node {
  const below = (child: unknown): number => {
    const at = found.get(child)?.index ?? 0;
    return at > index ? at : 0;
  };
  const allBelow = (children: readonly unknown[]): readonly number[] =>
    children.length === 0 ? NONE : children.map(below).filter((at) => at !== 0);

  const causeAt = below(cause);
  const members = allBelow(link.members);
  const messageAt = (at: number): string => (tree[at] as Node).message;
  const lower = causeAt === 0 ? joinMessages(members.map(messageAt)) : messageAt(causeAt);
  const message = link.status === "plain" ? link.text : messageOf(value);
  // Either message may have been changed since the link was made.
  const intact = link.mode !== "replace" && message === link.message && lower === link.below;
  const [text, mode] = intact ? [link.text, link.mode] : split(message, lower);

  const claims = claimsOn(link);
  const builtin = builtinOf(value);
  const name = readString(value, "name");
  const code = link.status ? undefined : read(value, "code");
  return {
    text,
    mode,
    message,
    name: !name || name === defaultName(claims, builtin) ? undefined : name,
    builtin,
    foreignCode: typeof code === "string" || typeof code === "number" ? code : undefined,
    publicText: link.publicText,
    claims,
    code: link.code,
    httpStatus: link.httpStatus,
    fallbackCode: link.fallbackCode,
    fields: link.fields,
    details: detailsOn(link),
    hints: link.hints,
    trace: link.trace,
    origin: link.origin,
    status: link.status,
    truncated: link.truncated,
    unknownFields: link.unknownFields,
    cause: causeAt,
    members,
    secondary: allBelow(link.secondary),
    passed: link.passed && allBelow(link.passed),
  };
}

/** Other libraries write the cause's message into their own. This takes it out again. */
function split(message: string, lower: string | undefined): [text: string, mode: Mode] {
  if (!lower) return [message, "replace"];
  if (message === lower) return ["", "prepend"];
  const end = message.length - lower.length - 2;
  const prefixed = end > 0 && message.startsWith(": ", end) && message.endsWith(lower);
  return prefixed ? [message.slice(0, end), "prepend"] : [message, "replace"];
}
