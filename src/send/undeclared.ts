import { codeOf } from "../ask/status-of.js";
import { gather } from "../ask/visit.js";
import { attempt } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import { type Link, ownLink } from "../model/link.js";
import { newNode, type Tree } from "../model/tree.js";
import type { StatusLike } from "../wire/status-reader.js";
import { isPublicDetail } from "./public-view.js";
import type { Relay } from "./relay.js";

/** The status that a framework sends for a thrown value without errwire. `undefined` if it sends none. */
export type BareStatus = (thrown: unknown) => StatusLike | undefined;

/** What goes out under `undeclared: "keep"`. `undefined` where errwire's own rules hold. */
export function keptStatus(
  err: unknown,
  bareStatus: BareStatus,
  relay: Relay | undefined,
): StatusLike | undefined {
  const links = gather(err, (link, value) => [{ link, value }], true);
  if (links.some(({ link, value }) => isErrwires(link, value))) return undefined;
  const received = links.some(({ link }) => link.origin || link.status === "delivered");
  if (received && relay !== true) return undefined;
  const bare = attempt(() => bareStatus(err));
  if (bare === undefined || !received) return bare;
  // A framework that hides what its client received would undo `relay` for the errors that it is meant for.
  const identified = links.some(({ link }) => link.claims.length > 0);
  if (identified && bare.code !== codeOf(err)) return undefined;
  return { code: bare.code, message: bare.message, details: bare.details.filter(isPublicDetail) };
}

/** Whether errwire made or declared this link, here or in another process. */
function isErrwires(link: Link, value: unknown): boolean {
  // Only an envelope gives a received link frames.
  if (link.origin) return link.trace !== undefined;
  const isFromToStatus = link.status === "plain" && link.carried !== undefined;
  return ownLink(value) !== undefined || link.claims.length > 0 || isFromToStatus;
}

/** A status as a view. Its code may be any integer, and the caller puts it back after writing. */
export function keptView({ code, message, details }: StatusLike): Tree {
  const node = newNode(message);
  node.code = isErrorCode(code) ? code : Code.UNKNOWN;
  node.details = details;
  node.status = "plain";
  return [node];
}
