// The one place that says what leaves the process, on every transport. Adapters carry, and decide nothing.
//
//   provenance.ts    whose each link is: errwire's, the handler's, or received
//   public-view.ts   what a public caller sees of each link, and with ../relay.ts of a received one
//   trailers.ts      which trailers go out
//   undeclared.ts    where `undeclared: "keep"` leaves the answer to the framework

import { RequestInfoWriter } from "../../../gen/codec.js";
import type { Status } from "../../../gen/google/rpc/status_pb.js";
import { treeOf } from "../../ask/tree-of.js";
import { itemAt, NONE } from "../../base/safe.js";
import type { Trailer } from "../../foreign/trailers.js";
import { type Detail, hasType } from "../../model/detail.js";
import { rootOf, type Tree, visibleNodes } from "../../model/tree.js";
import { pack } from "../../wire/protobuf.js";
import { packStatus, type WriteOptions } from "../../wire/status-writer.js";
import { type Budget, sizeOfTrailers } from "../budget.js";
import { withoutCarriers } from "../encode.js";
import { fit, SMALLEST_BUDGET } from "../fit.js";
import { prune } from "../prune.js";
import { declareMatches } from "../relay.js";
import type { Answer, Exit, Failure, Policy } from "./answer.js";
import { delayTrailer, withDelay } from "./delay.js";
import { isFromGateway, isStandardDetail } from "./gateway.js";
import { Provenance } from "./provenance.js";
import { publicView } from "./public-view.js";
import { TrailerGate } from "./trailers.js";
import { keptAnswer, keptView } from "./undeclared.js";

export function gate(failure: Failure, policy: Policy, exit: Exit): Answer {
  const { err } = failure;
  const { relay, requestId, maxBytes = exit.budget.bytes } = policy;
  const toGateway = policy.envelope === undefined && isFromGateway(failure.headers);
  // Without the envelope nothing marks an internal text as such, and a relaying hop would pass it on.
  const audience = toGateway ? "public" : policy.audience;
  const isPublic = audience === "public";
  const provenance = new Provenance(failure, toGateway ? { ...policy, audience } : policy);
  const kept = policy.undeclared === "keep" ? keptAnswer(err, provenance, relay, exit) : undefined;

  const trailerGate = new TrailerGate(failure, provenance, kept !== undefined && relay === true);
  const own = kept ? trailerGate.admit(failure.given ?? kept.trailers) : trailerGate.handlers(exit);

  const tree = kept ? keptView(kept) : withoutCarriers(treeOf(err, provenance.linkOf));
  let view = declareMatches(tree, relay);
  const matched = view !== tree;
  if (!kept) view = isPublic ? publicView(view, relay) : internalView(view, tree);
  view = trailerGate.withDetailsGiven(view, isPublic && !kept);
  if (toGateway && !kept) view = withDetailsThat(isStandardDetail, view);
  if (requestId && isPublic)
    view = withDetailsThat((item) => !hasType(item, RequestInfoWriter.typeName), view);

  const trailers = withDelay(own, delayTrailer(view, exit));
  // A plain status answers as it does without errwire.
  const whole = !isPublic && !isLonePlainStatus(view);
  const status = statusWithin(maxBytes, exit.budget, trailers, view, {
    envelope: !kept && !toGateway && policy.envelope !== false,
    whole,
    service: whole ? policy.service : "",
    pinned: requestId === undefined ? undefined : pack(RequestInfoWriter, { requestId, servingData: "" }),
  });
  if (kept) status.code = kept.code;

  return {
    status,
    trailers,
    httpStatus: kept ? kept.httpStatus : httpStatusIn(view),
    maxBytes,
    err,
    audience,
    view,
    matched,
    distrusted: provenance.distrusted ?? NONE,
    again: kept ? undefined : (stricter): Answer => gate(failure, { ...policy, ...stricter }, exit),
    admit: (given) => trailerGate.admit(given),
  };
}

/** `tree` is `whole` after `declareMatches`. */
function internalView(tree: Tree, whole: Tree): Tree {
  if (isLonePlainStatus(tree)) rootOf(tree).trace = rootOf(tree).name = undefined;
  if (tree === whole) return tree;
  // The upstream's text is still in the hidden links, and in each whole message.
  const stays = (at: number): boolean => tree[at] === whole[at] || itemAt(tree, at).claims.length > 0;
  return prune(tree, stays, (at) => ({ ...itemAt(tree, at), message: itemAt(tree, at).text }));
}

function isLonePlainStatus(tree: Tree): boolean {
  return tree.length === 1 && rootOf(tree).status === "plain";
}

function withDetailsThat(test: (item: Detail) => boolean, view: Tree): Tree {
  return view.map((node) =>
    node.details.every(test) ? node : { ...node, details: node.details.filter(test) },
  );
}

function httpStatusIn(view: Tree): number | undefined {
  if (view.every((node) => node.httpStatus === undefined)) return undefined;
  return visibleNodes(view).find((node) => (node.httpStatus ?? node.code) !== undefined)?.httpStatus;
}

/** As much of the view as fits beside the trailers. */
function statusWithin(
  bytes: number,
  { sizeOf, inTrailers }: Budget,
  trailers: readonly Trailer[],
  view: Tree,
  options: WriteOptions,
): Status {
  const reserved = inTrailers ? sizeOfTrailers(trailers) : 0;
  const plan = fit(view, options, { bytes: bytes - reserved, sizeOf });
  if (reserved === 0 || reserved + sizeOf(plan) <= bytes) return packStatus(plan);
  // The handler's trailers leave no room, so no shedding would mend it.
  return packStatus(fit(view, options, { bytes: Math.min(bytes, SMALLEST_BUDGET), sizeOf }));
}
