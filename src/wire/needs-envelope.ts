import { Builtin } from "../../gen/codec.js";
import { type Code, isFault } from "../model/code.js";
import type { Node } from "../model/tree.js";
import { isPublicMessage } from "./status-reader.js";

/** Whether any question gets another answer from the standard details alone. */
export function answersNeedEnvelope(visible: readonly Node[], code: Code): boolean {
  let claims = 0;
  let text: string | undefined;
  for (const node of visible) {
    claims += node.claims.length;
    const claim = node.claims[0];
    if (claims > 1 || node.truncated || node.hints.length > 0 || node.members.length > 0) return true;
    // The built-in sentinels match an inner link by its code, though none of them a fault's.
    const own = node.code ?? node.fallbackCode ?? code;
    if ((own !== code && !isFault(own)) || node.httpStatus !== undefined || claim?.also.length) return true;
    text ??= node.publicText;
    if ((node.publicText ?? text) !== text) return true;
    for (const name in claim?.fields) {
      // An "unknown" field's string form is JSON, which only its declaration would undo.
      if (typeof claim.fields[name] !== "string" || claim.types?.[name]?.startsWith("unknown")) return true;
    }
  }
  return false;
}

/** Whether a lone node holds anything for internal callers, or something that they must not pass on. */
export function holdsInternals(node: Node, code: Code): boolean {
  const inferred = isPublicMessage(code, node.claims.length > 0) ? node.text : undefined;
  return (
    node.code === undefined ||
    node.publicText !== inferred ||
    node.builtin !== Builtin.UNSPECIFIED ||
    (node.name ?? node.foreignCode ?? node.fields ?? node.passed) !== undefined ||
    (node.unknownFields ?? node.claims[0]?.unknownFields ?? node.origin?.unknownFields) !== undefined ||
    Boolean(node.origin?.service) ||
    Boolean(node.trace?.frames().length)
  );
}
