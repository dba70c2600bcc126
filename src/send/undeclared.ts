import { codeOf } from "../ask/status-of.js";
import { visit } from "../ask/visit.js";
import { attempt } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import { ownLink } from "../model/link.js";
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
  let received = false;
  let identified = false;
  const holdsOwn = visit(
    err,
    (link, value) => {
      // Only an envelope gives a received link frames, so that error was errwire's in the other process.
      if (
        link.origin
          ? link.trace
          : ownLink(value) || link.claims.length > 0 || (link.carried && link.status === "plain")
      )
        return true;
      received ||= link.origin !== undefined || link.status === "delivered";
      identified ||= link.claims.length > 0;
      return undefined;
    },
    true,
  );
  if (holdsOwn || (received && relay !== true)) return undefined;
  const bare = attempt(() => bareStatus(err));
  if (bare === undefined || !received) return bare;
  // A framework that hides what its client received would undo `relay` for the errors that it is meant for.
  if (identified && bare.code !== codeOf(err)) return undefined;
  return { code: bare.code, message: bare.message, details: bare.details.filter(isPublicDetail) };
}

/** A status as a view. Its code may be any integer, and the caller puts it back after writing. */
export function keptView({ code, message, details }: StatusLike): Tree {
  const node = newNode(message);
  node.code = isErrorCode(code) ? code : Code.UNKNOWN;
  node.details = details;
  node.status = "plain";
  return [node];
}
