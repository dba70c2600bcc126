import { attempt, read } from "../base/safe.js";
import type { Link } from "../model/link.js";

interface Known {
  readonly link: Link;
  readonly code: unknown;
  readonly details: unknown;
}

/** As a base class, it makes a subclass's private field land on the argument. */
function host(carrier: object): object {
  return carrier;
}

/**
 * Remembers the link of what a client delivered, so that each is decoded once. Nobody can see a private
 * field, and unlike a WeakMap's entry it does not keep the error alive until a full collection.
 */
export class Delivered extends (host as unknown as new (carrier: object) => object) {
  #known: Known | undefined;

  static remember(carrier: object, link: Link): void {
    const holder = #known in carrier ? carrier : attempt(() => new Delivered(carrier));
    if (holder) holder.#known = { link, code: read(carrier, "code"), details: read(carrier, "details") };
  }

  /** `undefined` also where the carrier's status has been changed since. */
  static recall(carrier: object): Link | undefined {
    const known = #known in carrier ? carrier.#known : undefined;
    return known && known.code === read(carrier, "code") && known.details === read(carrier, "details")
      ? known.link
      : undefined;
  }
}
