import { type Detail, hasType } from "../model/detail.js";
import type { Tree } from "../model/tree.js";

/** The least of each thing that shedding leaves, in the order in which they go. */
export const LEAST = {
  /** Frames of each link. */
  frames: 0,
  /** Masked and secondary errors go all at once. */
  hidden: 0,
  /** Code units of each text. */
  text: 128,
  /** Bytes of context fields. What a later version added goes with the first of them. */
  context: 0,
  /** Links that no answer depends on. */
  links: 0,
  /** Items of each repeated field in a detail. */
  items: 1,
  /** Bytes of details and hints, each counted at its shortest. */
  details: 0,
  /** Bytes of declared fields. */
  fields: 0,
  /** Code units of the texts and names below the root. */
  lowerText: 0,
  /** Identities, aliases and ancestors. */
  identities: 1,
  /** Code units of the root's text and name. */
  rootText: 0,
};

/** How much of each thing stays. `Infinity` for all. */
export type Limits = typeof LEAST;

export type SheddingStep = keyof Limits;

export const SHEDDING_ORDER = /* @__PURE__ */ Object.keys(LEAST) as SheddingStep[];

export const UNLIMITED = /* @__PURE__ */ Object.fromEntries(
  /* @__PURE__ */ SHEDDING_ORDER.map((step) => [step, Infinity]),
) as Limits;

/** For each step a limit that cuts nothing from the tree. A step whose least is no lower has nothing to shed. */
export function mostIn(tree: Tree, longestList: (packed: Detail) => number): Limits {
  const most = { ...LEAST, links: tree.length - 1, identities: Infinity };
  for (const node of tree) {
    const { claims, details, hints, message, publicText, name, foreignCode, origin } = node;
    most.frames = Math.max(most.frames, node.trace?.frames().length ?? 0);
    if (node.passed || node.secondary.length > 0) most.hidden = 1;
    if (node.fields ?? node.unknownFields ?? origin?.unknownFields) most.context = Infinity;
    if (claims.some((claim) => claim.unknownFields)) most.context = Infinity;
    if (claims.some((claim) => claim.fields)) most.fields = Infinity;
    if (details.length + hints.length > 0) most.details = Infinity;
    for (const text of [node.text, message, publicText, name, foreignCode, origin?.service, ...hints]) {
      if (typeof text === "string") most.text = Math.max(most.text, text.length);
    }
    for (const packed of details) {
      most.items = Math.max(most.items, longestList(packed));
      if (hasType(packed, "google.rpc.LocalizedMessage"))
        most.text = Math.max(most.text, packed.value.length);
    }
  }
  most.lowerText = most.rootText = most.text;
  return most;
}
