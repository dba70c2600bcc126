import { MAX_EDGES, MAX_LINKS } from "../base/limits.js";
import { attempt, isObject, NONE, read, readString } from "../base/safe.js";
import { causeOf, linkOf } from "../foreign/link-of.js";
import { builtinOf, defaultName } from "../model/builtin.js";
import { ownCode } from "../model/error-object.js";
import { type Link, ownLink } from "../model/link.js";
import { MAX_JOINED, messageOf, splitMessage } from "../model/message.js";
import { StandIn } from "../model/stand-in.js";
import { messageBelow, type Node, rootOf, type Tree } from "../model/tree.js";
import { claimsOn, detailsOn } from "../wire/link-contents.js";

/** A link that the search has come upon. */
interface Discovered {
  readonly value: unknown;
  readonly link: Link;
  readonly cause: unknown;
  /** Those that are still to be looked at, last first. */
  readonly children: unknown[];
  /** Its position in the tree, once that is known. */
  position: number;
}

/** Lays the whole error flat, hidden links included. A pointer that would close a circle is left out. */
export function treeOf(err: unknown, linkFor: (value: unknown) => Link = linkOf): Tree {
  const root = discover(err, linkFor(err));
  // Many an error is a single link, which needs none of a search's bookkeeping.
  if (root.children.length === 0) return [toNode(root, undefined, NONE)];

  const byValue = new Map<unknown, Discovered>();
  const path: Discovered[] = [];
  const finished: Discovered[] = [];
  let edges = 0;
  let cut = false;

  function enter(discovered: Discovered): void {
    edges += discovered.children.length;
    byValue.set(discovered.value, discovered);
    path.push(discovered);
  }

  enter(root);
  for (let top = path.at(-1); top !== undefined; top = path.at(-1)) {
    if (top.children.length === 0) {
      finished.push(top);
      path.pop();
      continue;
    }
    const child = top.children.pop();
    if (child == null || byValue.has(child)) continue;
    if (byValue.size < MAX_LINKS && edges < MAX_EDGES) enter(discover(child, linkFor(child)));
    else cut = true;
  }

  // A link is finished after all that is below it, so the first to finish goes last.
  const tree = new Array<Node>(finished.length);
  let position = finished.length;
  for (const discovered of finished) {
    discovered.position = --position;
    tree[position] = toNode(discovered, byValue, tree);
  }
  rootOf(tree).truncated ||= cut;
  return tree;
}

function discover(value: unknown, link: Link): Discovered {
  const cause = causeOf(value, link);
  let children: unknown[] = cause == null ? [] : [cause];
  if (link.passed || link.members.length > 0 || link.secondary.length > 0) {
    children = (link.passed ?? []).concat([cause], link.members, link.secondary).reverse();
  }
  return { value, link, cause, children, position: 0 };
}

function toNode(
  { value, link, cause, position }: Discovered,
  byValue: ReadonlyMap<unknown, Discovered> | undefined,
  tree: Tree,
): Node {
  const below = (child: unknown): number => {
    const at = byValue?.get(child)?.position ?? 0;
    return at > position ? at : 0;
  };
  // The copy gives back the room for sixteen more that `filter` leaves.
  const allBelow = (children: readonly unknown[]): readonly number[] =>
    children.length === 0 ? NONE : children.map(below).filter(Boolean).slice();

  const edges = { cause: below(cause), members: allBelow(link.members) };
  const lower = messageBelow(edges, tree);
  const message = link.status === "plain" ? link.text : messageOf(value);
  // Either message may have been changed since the link was made.
  const intact = link.mode !== "replace" && message === link.message && isStill(link, lower);
  const [text, mode] = intact ? [link.text, link.mode] : splitMessage(message, lower || undefined);

  const claims = claimsOn(link);
  const builtin = StandIn.is(value) ? value.builtin : builtinOf(value);
  const name = link.sentinelName ?? nameIn(value, builtin);
  return {
    text,
    mode,
    message,
    name: !name || name === defaultName(claims, builtin) ? undefined : name,
    builtin,
    foreignCode: foreignCodeOf(value, link),
    publicText: link.publicText,
    claims,
    code: link.code,
    httpStatus: link.httpStatus,
    fallbackCode: link.fallbackCode,
    fields: link.fields,
    details: detailsOn(link),
    hints: link.hints,
    retryAfter: link.retryAfter,
    trace: link.trace,
    origin: link.origin,
    status: link.status,
    truncated: link.truncated,
    unknownFields: link.unknownFields,
    cause: edges.cause,
    members: edges.members,
    secondary: allBelow(link.secondary),
    passed: link.passed && allBelow(link.passed),
  };
}

/** Comparing a text copies it, once for each join above it. So for a long one, and in a received join, its length decides. */
function isStill({ below, origin, members }: Link, now: string | undefined): boolean {
  const isDear = (now?.length ?? 0) > MAX_JOINED || (origin !== undefined && members.length > 0);
  return isDear ? now?.length === below?.length : now === below;
}

/** A class that sets no `name` has only that of the built-in class above it, which says less than its own. */
function nameIn(value: unknown, builtin: number): string | undefined {
  const name = readString(value, "name");
  const isInherited =
    name === defaultName(NONE, builtin) && isObject(value) && attempt(() => !Object.hasOwn(value, "name"));
  return (isInherited && !StandIn.is(value) && readString(read(value, "constructor"), "name")) || name;
}

function foreignCodeOf(value: unknown, link: Link): string | number | undefined {
  const code = link.status || link.sentinelName ? undefined : read(value, "code");
  const isShownByErrwire = code === ownCode(link) && ownLink(value) && read(value, "reason") !== undefined;
  return (typeof code === "string" || typeof code === "number") && !isShownByErrwire ? code : undefined;
}
