import type { Node, Tree } from "../ask/tree.js";
import { Code } from "../declare/code.js";
import { newLink } from "../declare/link.js";
import { claimsOn, detailsOn } from "../decode/contents.js";
import { fromTrailer } from "../decode/transport-status.js";
import { isPublicDetail } from "../encode/public-view.js";
import type { Audience } from "../encode/to-status.js";

/** A call has one `grpc-status-details-bin`, so the details in a handler's own join those of its error. */
export function withTrailerDetails(view: Tree, trailer: Uint8Array | undefined, audience?: Audience): Tree {
  if (trailer === undefined) return view;
  const link = { ...newLink(""), details: fromTrailer(Code.UNKNOWN, "", trailer).details };
  const details = detailsOn(link).filter((detail) => audience === "internal" || isPublicDetail(detail));
  const root = view[0] as Node;
  return view.with(0, {
    ...root,
    claims: [...root.claims, ...claimsOn(link)],
    details: [...root.details, ...details],
  });
}
