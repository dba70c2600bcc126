import type { Status } from "../../gen/google/rpc/status_pb.js";
import { treeOf } from "../ask/tree-of.js";
import { BOOLEAN, checkOptions, oneOf, type Rules } from "../base/check.js";
import { MAX_BYTES } from "../base/limits.js";
import { rootOf, type Tree } from "../model/tree.js";
import { packStatus, type StatusPlan, statusBytes } from "../wire/status-writer.js";
import { fit, SMALLEST_BUDGET } from "./fit.js";
import { publicView } from "./public-view.js";
import type { Relay } from "./relay.js";
import { trailerSize } from "./trailer-size.js";

/** Who reads the error. An internal caller also gets frames, undeclared text and received errors. */
export type Audience = "public" | "internal";

/** What leaves the process, and how much. */
export interface StatusOptions {
  /** Default "public". */
  readonly audience?: Audience | undefined;
  /** Which errors from other services a public caller sees: all, or those of these domains. Default none. */
  readonly relay?: Relay | undefined;
  /** This service's name, which internal callers see above its frames. */
  readonly service?: string | undefined;
  /** `false` sends only the standard details, for JSON gateways. Then only the first identity travels. */
  readonly envelope?: boolean | undefined;
  /** The most bytes that the trailers may take, as gRPC counts them. Default 4096. */
  readonly maxBytes?: number | undefined;
}

export const STATUS_OPTION_RULES: Rules = {
  audience: oneOf("public", "internal"),
  relay: [
    (value: unknown): boolean =>
      typeof value === "boolean" || (Array.isArray(value) && value.every((item) => typeof item === "string")),
    "true, false or a list of domains",
  ],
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
  const budget = { bytes: MAX_BYTES, sizeOf: ({ size }: StatusPlan): number => size };
  const tree = withoutCarriers(treeOf(err));
  return statusBytes(packStatus(fit(tree, { envelope: true, whole: true, service: "" }, budget)));
}

/** What the audience may see of the error. */
export function viewFor(err: unknown, options: StatusOptions | undefined): Tree {
  const tree = withoutCarriers(treeOf(err));
  if (options?.audience !== "internal") return publicView(tree, options?.relay ?? false);
  const root = rootOf(tree);
  if (tree.length === 1 && root.status === "plain") root.trace = root.name = undefined;
  return tree;
}

/** `reserved` is what the user's own trailers take. */
export function statusFor(view: Tree, options: StatusOptions | undefined, reserved = 0): Status {
  const { audience, service = "", envelope = true, maxBytes = 4096 } = options ?? {};
  // A plain status answers as it does without errwire.
  const whole = audience === "internal" && !(view.length === 1 && view[0]?.status === "plain");
  const writeOptions = { envelope, whole, service: whole ? service : "" };
  const plan = fit(view, writeOptions, { bytes: maxBytes - reserved, sizeOf: trailerSize });
  if (reserved === 0 || reserved + trailerSize(plan) <= maxBytes) return packStatus(plan);
  // The user's trailers leave no room, so no shedding would mend it.
  return packStatus(
    fit(view, writeOptions, { bytes: Math.min(maxBytes, SMALLEST_BUDGET), sizeOf: trailerSize }),
  );
}

/** A transport's error only carries another. Its frames are the client library's, and its text a prefix. */
function withoutCarriers(tree: Tree): Tree {
  for (const node of tree) if (node.status === "delivered") node.trace = undefined;
  const root = rootOf(tree);
  if (root.status === "delivered" && root.cause !== 0) [root.text, root.mode] = ["", "prepend"];
  return tree;
}
