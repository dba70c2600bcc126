import type { Status } from "../../gen/google/rpc/status_pb.js";
import { treeOf } from "../ask/tree-of.js";
import { BOOLEAN, checkOptions, oneOf, type Rules } from "../base/check.js";
import { MAX_BYTES } from "../base/limits.js";
import type { Detail } from "../model/detail.js";
import { rootOf, type Tree } from "../model/tree.js";
import { packStatus, statusBytes } from "../wire/status-writer.js";
import { type Budget, TRAILER_BUDGET } from "./budget.js";
import { fit, SMALLEST_BUDGET } from "./fit.js";
import { publicView } from "./public-view.js";
import { RELAY_RULE, type Relay } from "./relay.js";

/** Who reads the error. An internal caller also gets frames, undeclared text and received errors. */
export type Audience = "public" | "internal";

/** What leaves the process, and how much. */
export interface StatusOptions {
  /** Default "public". */
  readonly audience?: Audience | undefined;
  /** Which errors from other services a public caller sees: all, or those listed. Default none. */
  readonly relay?: Relay | undefined;
  /** This service's name, which internal callers see above its frames. */
  readonly service?: string | undefined;
  /** `false` sends no envelope, for JSON gateways. Then only the first identity travels. */
  readonly envelope?: boolean | undefined;
  /** The most bytes that the error may take. Default 4096 in trailers, as gRPC counts them, and 65536 in a body. */
  readonly maxBytes?: number | undefined;
}

/** What an adapter knows of the way out. */
export interface Outlet {
  /** Default: that of gRPC's trailers. */
  readonly budget?: Budget | undefined;
  /** What other trailers take of it. */
  readonly reserved?: number | undefined;
  /** A detail that is never shed. */
  readonly pinned?: Detail | undefined;
}

export const STATUS_OPTION_RULES: Rules = {
  audience: /* @__PURE__ */ oneOf("public", "internal"),
  relay: RELAY_RULE,
  service: [
    (value: unknown): boolean => typeof value === "string" && value.length <= 64,
    "a name of at most 64 characters",
  ],
  envelope: BOOLEAN,
  maxBytes: [
    (value: unknown): boolean => typeof value === "number" && value > 0,
    "a positive number, such as 4096",
  ],
};

/** The `google.rpc.Status` for any thrown value, for an audience and within a budget. */
export function toStatus(err: unknown, options?: StatusOptions): Status {
  checkOptions("toStatus", options, STATUS_OPTION_RULES, err);
  return statusFor(viewFor(err, options), options);
}

/** The whole error as the bytes of a `google.rpc.Status`, for queues, workers and storage. */
export function encode(err: unknown): Uint8Array {
  const budget: Budget = { bytes: MAX_BYTES, sizeOf: ({ size }) => size };
  const options = { envelope: true, whole: true, service: "", pinned: undefined };
  return statusBytes(packStatus(fit(withoutCarriers(treeOf(err)), options, budget)));
}

/** What the audience may see of the error. */
export function viewFor(err: unknown, options: StatusOptions | undefined): Tree {
  const tree = withoutCarriers(treeOf(err));
  if (options?.audience !== "internal") return publicView(tree, options?.relay ?? false);
  const root = rootOf(tree);
  if (tree.length === 1 && root.status === "plain") root.trace = root.name = undefined;
  return tree;
}

/** As much of the view as fits. */
export function statusFor(view: Tree, options: StatusOptions | undefined, outlet: Outlet = {}): Status {
  const { budget: { bytes, sizeOf } = TRAILER_BUDGET, reserved = 0, pinned } = outlet;
  const { audience, service = "", envelope = true, maxBytes = bytes } = options ?? {};
  // A plain status answers as it does without errwire.
  const whole = audience === "internal" && !(view.length === 1 && rootOf(view).status === "plain");
  const writeOptions = { envelope, whole, service: whole ? service : "", pinned };
  const plan = fit(view, writeOptions, { bytes: maxBytes - reserved, sizeOf });
  if (reserved === 0 || reserved + sizeOf(plan) <= maxBytes) return packStatus(plan);
  // The user's trailers leave no room, so no shedding would mend it.
  return packStatus(fit(view, writeOptions, { bytes: Math.min(maxBytes, SMALLEST_BUDGET), sizeOf }));
}

/** A transport's error only carries another. Its frames are the client library's, and its text a prefix. */
function withoutCarriers(tree: Tree): Tree {
  for (const node of tree) if (node.status === "delivered") node.trace = undefined;
  const root = rootOf(tree);
  if (root.status === "delivered" && root.cause !== 0) [root.text, root.mode] = ["", "prepend"];
  return tree;
}
