import { Builtin } from "../../../gen/codec.js";
import { itemAt } from "../../base/safe.js";
import { codeText } from "../../model/code.js";
import type { Claim } from "../../model/declaration.js";
import type { Detail } from "../../model/detail.js";
import { codeAmong, codeIn } from "../../model/http-status.js";
import { type Node, newNode, rootOf, type Tree, visibleChildren, visibleNodes } from "../../model/tree.js";
import { type Lost, prune } from "../prune.js";
import { type Relay, withhold } from "../relay.js";

/** The types of detail that are known to carry frames: google.rpc's, cockroachdb/errors', Temporal's and BuildKit's. */
const CARRIES_FRAMES =
  /(?:^|\/)(?:google\.rpc\.DebugInfo|cockroach\.errorspb\.[\w.]+|temporal\.api\.(?:failure\.v1\.\w+|errordetails\.v1\.(?:QueryFailed|MultiOperationExecution)Failure)|stack\.Stack(?:\+json)?)$/;

/** A Status or an Any as a detail can hold any of those, or an internal envelope. */
const HOLDS_OTHERS = /(?:^|\/)google\.(?:rpc\.Status|protobuf\.Any)$/;

/** All that a public caller may see of the error. */
export function publicView(whole: Tree, relay: Relay): Tree {
  const tree = withhold(whole, relay);
  const visible = visibleNodes(tree);
  const code = codeAmong(visible);
  const rewrite = (at: number, lost: Lost): Node => {
    const node = itemAt(tree, at);
    const isLeaf = lost === "all" || visibleChildren(node).length === 0;
    return publicNode(node, node.publicText ?? (isLeaf ? codeText(code) : ""));
  };
  const pruned =
    visible.length === 1
      ? [rewrite(0, "none")]
      : prune(tree, (at) => saysSomething(itemAt(tree, at)), rewrite);
  const root = rootOf(pruned);
  root.text = visible.find((node) => node.publicText !== undefined)?.publicText ?? codeText(code);
  root.mode = "replace";
  root.truncated = visible.some((node) => node.truncated);
  return pruned;
}

function saysSomething(node: Node): boolean {
  return (
    node.publicText !== undefined ||
    node.claims.length > 0 ||
    (codeIn(node) ?? node.fallbackCode) !== undefined ||
    node.hints.length > 0 ||
    node.details.some(isPublicDetail)
  );
}

/** Names each thing that is sent, so that whatever a node gains later stays private. */
function publicNode(node: Node, text: string): Node {
  const sent = newNode(text);
  if (node.publicText === undefined && text === "") sent.mode = "prepend";
  if (node.builtin === Builtin.AGGREGATE_ERROR) sent.builtin = node.builtin;
  sent.publicText = node.publicText;
  sent.claims = node.claims.map(withoutUnknownFields);
  sent.code = node.code;
  sent.httpStatus = node.httpStatus;
  sent.fallbackCode = node.fallbackCode;
  sent.details = node.details.filter(node.origin ? isPublicUpstreamDetail : isPublicDetail);
  sent.hints = node.hints;
  sent.retryAfter = node.retryAfter;
  return sent;
}

export function withoutUnknownFields(claim: Claim): Claim {
  return claim.unknownFields ? { ...claim, unknownFields: undefined } : claim;
}

export function isPublicDetail(detail: Detail): boolean {
  return !CARRIES_FRAMES.test(detail.typeUrl);
}

export function isPublicUpstreamDetail(detail: Detail): boolean {
  return isPublicDetail(detail) && !HOLDS_OTHERS.test(detail.typeUrl);
}
