import { codeOf } from "../../ask/status-of.js";
import { treeOf } from "../../ask/tree-of.js";
import { attempt } from "../../base/safe.js";
import type { BareAnswer } from "../../foreign/bare-answers.js";
import { Code, isErrorCode } from "../../model/code.js";
import { ownLink } from "../../model/link.js";
import { StandIn } from "../../model/stand-in.js";
import { newNode, type Tree } from "../../model/tree.js";
import type { Relay } from "../relay.js";
import type { Exit } from "./answer.js";
import type { Provenance } from "./provenance.js";
import { isPublicUpstreamDetail } from "./public-view.js";

/** What goes out under `undeclared: "keep"`. `undefined` where errwire's own rules hold. */
export function keptAnswer(
  err: unknown,
  provenance: Provenance,
  relay: Relay,
  exit: Exit,
): BareAnswer | undefined {
  let isErrwires = false;
  const tree = treeOf(err, (value) => {
    const link = provenance.linkOf(value);
    // Only an envelope gives a received link frames, or a plain status a chain.
    isErrwires ||= link.origin
      ? link.trace !== undefined
      : ownLink(value) !== undefined ||
        link.claims.length > 0 ||
        (link.status === "plain" && StandIn.is(link.carried));
    return link;
  });
  if (isErrwires || provenance.isAnswered) return undefined;

  const isDelivered = tree.some((node) => node.status === "delivered");
  const isReceived = isDelivered || tree.some((node) => node.origin);
  // No framework knows what errwire has decoded.
  if (isReceived && !(isDelivered && relay === true)) return undefined;
  const bare = attempt(() => exit.bare(err));
  if (bare === undefined || !isReceived) return bare;
  // A framework that hides what its client received would undo `relay` for the errors that it is meant for.
  const isIdentified = tree.some((node) => node.claims.length > 0);
  if (isIdentified && (bare.code !== codeOf(err) || bare.details.length === 0)) return undefined;
  return { ...bare, details: bare.details.filter(isPublicUpstreamDetail) };
}

/** Its code may be any integer, which the gate puts back after writing. */
export function keptView({ code, message, details }: BareAnswer): Tree {
  const node = newNode(message);
  node.code = isErrorCode(code) ? code : Code.UNKNOWN;
  node.details = details;
  node.status = "plain";
  return [node];
}
