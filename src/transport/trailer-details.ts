import { fromTrailer } from "../foreign/foreign-status.js";
import { Code } from "../model/code.js";
import { newLink } from "../model/link.js";
import { rootOf, type Tree } from "../model/tree.js";
import { isPublicDetail } from "../send/public-view.js";
import type { Audience } from "../send/to-status.js";
import { claimsOn, detailsOn } from "../wire/link-contents.js";

/** A call has one `grpc-status-details-bin`, so the details in a handler's own join those of its error. */
export function withTrailerDetails(view: Tree, trailer: Uint8Array | undefined, audience?: Audience): Tree {
  if (trailer === undefined) return view;
  const link = { ...newLink(""), details: fromTrailer(Code.UNKNOWN, "", trailer).details };
  const details = detailsOn(link).filter((detail) => audience === "internal" || isPublicDetail(detail));
  const root = rootOf(view);
  return view.with(0, {
    ...root,
    claims: [...root.claims, ...claimsOn(link)],
    details: [...root.details, ...details],
  });
}
