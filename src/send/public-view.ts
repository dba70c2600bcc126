import { Builtin } from "../../gen/codec.js";
import { itemAt, NONE } from "../base/safe.js";
import { codeText } from "../model/code.js";
import type { Claim } from "../model/declaration.js";
import { type Detail, hasType } from "../model/detail.js";
import { codeAmong, codeIn } from "../model/http-status.js";
import { type Node, rootOf, type Tree, visibleChildren, visibleNodes } from "../model/tree.js";
import { type Lost, prune } from "./prune.js";
import { type Relay, withhold } from "./relay.js";

/** All that a public caller may see of the error. */
export function publicView(whole: Tree, relay: Relay): Tree {
  const tree = withhold(whole, relay);
  const visible = visibleNodes(tree);
  const fixedText = codeText(codeAmong(visible));
  const rewrite = (at: number, lost: Lost): Node => {
    const node = itemAt(tree, at);
    return publicNode(node, lost === "all" || visibleChildren(node).length === 0 ? fixedText : "");
  };
  const pruned =
    visible.length === 1
      ? [rewrite(0, "none")]
      : prune(tree, (at) => saysSomething(itemAt(tree, at)), rewrite);
  const root = rootOf(pruned);
  root.text = visible.find((node) => node.publicText !== undefined)?.publicText ?? fixedText;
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
function publicNode(node: Node, otherwise: string): Node {
  const text = node.publicText ?? otherwise;
  return {
    text,
    mode: node.publicText === undefined && text === "" ? "prepend" : "replace",
    message: text,
    name: undefined,
    builtin: node.builtin === Builtin.AGGREGATE_ERROR ? node.builtin : Builtin.UNSPECIFIED,
    foreignCode: undefined,
    publicText: node.publicText,
    claims: node.claims.map(withoutUnknownFields),
    code: node.code,
    httpStatus: node.httpStatus,
    fallbackCode: node.fallbackCode,
    fields: undefined,
    details: node.details.filter(isPublicDetail),
    hints: node.hints,
    retryAfter: node.retryAfter,
    trace: undefined,
    origin: undefined,
    status: undefined,
    truncated: false,
    unknownFields: undefined,
    cause: 0,
    members: NONE,
    secondary: NONE,
    passed: undefined,
  };
}

export function withoutUnknownFields(claim: Claim): Claim {
  return claim.unknownFields ? { ...claim, unknownFields: undefined } : claim;
}

export function isPublicDetail(detail: Detail): boolean {
  return !hasType(detail, "google.rpc.DebugInfo");
}
