import { ByteBudget } from "../base/byte-budget.js";
import { itemAt, NONE } from "../base/safe.js";
import type { Claim } from "../model/declaration.js";
import type { Detail } from "../model/detail.js";
import { codeIn } from "../model/http-status.js";
import type { Origin } from "../model/link.js";
import { type Node, rootOf, type Tree, walkOrder } from "../model/tree.js";
import { withoutUnknownFields } from "./gate/public-view.js";
import { type Lost, prune } from "./prune.js";
import { LEAST, type Limits, mostIn } from "./shedding-steps.js";
import { fieldsWithin, Shortener, shortenText } from "./shorten.js";

/** Cuts one tree down to limits, as often as a search needs. */
export class Shedder {
  /** The limits that would cut nothing. */
  readonly most: Limits;
  readonly #tree: Tree;
  readonly #order: readonly number[];
  readonly #shorteners = new Map<Detail, Shortener>();
  /** For each node, the identities that no node before it has; and whether its status is the first such. */
  readonly #novel = new Map<number, { claims: readonly Claim[]; status: boolean }>();

  constructor(tree: Tree) {
    this.#tree = tree;
    this.most = mostIn(tree, (packed) => this.#shortener(packed).longestList);
    this.#order = walkOrder(tree);
    const seen = new Set<string | number>();
    const isNew = (key: string | number): boolean => seen.size < seen.add(key).size;
    for (const at of this.#order) {
      const node = itemAt(tree, at);
      const claims = node.claims.filter(
        (claim) => [claim, ...claim.also].map(keyOf).filter(isNew).length > 0,
      );
      const code = codeIn(node) ?? -(node.fallbackCode ?? 0);
      const status = code !== 0 && isNew(code);
      if (status || claims.length > 0) this.#novel.set(at, { claims, status });
    }
  }

  shed(limits: Limits): Tree {
    const tree = this.#tree;
    const cut = this.#cutter(limits);
    let shed: Tree;
    const { hidden, links, details, fields, identities } = limits;
    if (Math.min(hidden, links, details, fields, identities) === Infinity) {
      shed = tree.map((node, at) => cut(node, at, "none"));
    } else {
      const chosen = this.#choose(limits);
      shed = prune(
        tree,
        (at) => chosen.has(at),
        (at, lost) => cut({ ...itemAt(tree, at), ...chosen.get(at) }, at, lost),
      );
    }
    rootOf(shed).truncated = true;
    return shed;
  }

  /** The visible nodes that stay, with what stays of their identities, details and hints. */
  #choose(limits: Limits): Map<number, Partial<Node>> {
    const chosen = new Map<number, Partial<Node>>();
    const room = new ByteBudget(limits.details);
    const declared = new ByteBudget(limits.fields);
    let identities = limits.identities;
    const others: number[] = [];

    for (const at of this.#order) {
      const node = itemAt(this.#tree, at);
      const novel = this.#novel.get(at);
      const answersNothing = !novel && node.details.length === 0 && node.hints.length === 0;
      if (at !== 0 && answersNothing && identities === Infinity) {
        others.push(at);
        continue;
      }
      const claims: Claim[] = [];
      for (const claim of identities === Infinity ? node.claims : (novel?.claims ?? NONE)) {
        if (identities <= 0) break;
        const also = claim.also.slice(0, identities - 1);
        identities -= 1 + also.length;
        claims.push({ ...claim, also, fields: fieldsWithin(claim.fields, declared) });
      }
      const details = node.details.filter((detail) =>
        room.admits(detail.typeUrl.length + this.#shortener(detail).to(LEAST.items, LEAST.text).value.length),
      );
      const hints = node.hints.filter((hint) => room.admits(1 + Math.min(hint.length, LEAST.text)));
      const matters = novel?.status || (novel && claims.length > 0) || details.length + hints.length > 0;
      if (at === 0 || matters) chosen.set(at, { claims, details, hints });
    }

    // The two ends say the most: what was being done, and what went wrong first.
    const tail = others.length - Math.ceil(limits.links / 2);
    others.forEach((at, i) => {
      if (i < Math.floor(limits.links / 2) || i >= tail) chosen.set(at, {});
    });
    return chosen;
  }

  /** Shortens what one node holds. */
  #cutter(limits: Limits): (node: Node, at: number, lost: Lost) => Node {
    const context = new ByteBudget(limits.context);
    const keepsUnknown = limits.context === Infinity;
    const { frames } = limits;
    const origins = new Map<Origin, Origin>();
    const shortOrigin = (origin: Origin): Origin => {
      const short = origins.get(origin) ?? {
        service: shortenText(origin.service, Math.min(limits.text, limits.lowerText)),
        unknownFields: keepsUnknown ? origin.unknownFields : undefined,
      };
      origins.set(origin, short);
      return short;
    };

    return (node, at, lost): Node => {
      const length = Math.min(limits.text, at === 0 ? limits.rootText : limits.lowerText);
      const short = <T>(text: T): T => (typeof text === "string" ? (shortenText(text, length) as T) : text);
      // With nothing left below it, its own part of the message would not say what happened.
      const standsAlone = lost === "all" || (node.passed !== undefined && limits.hidden !== Infinity);
      const { trace } = node;
      return {
        ...node,
        text: short(standsAlone && node.mode !== "replace" ? node.message : node.text),
        mode: standsAlone ? "replace" : node.mode,
        // As a mask, it is not taken for the error that the chain began with.
        passed: lost === "all" ? NONE : node.passed,
        publicText: short(node.publicText),
        name: short(node.name),
        foreignCode: short(node.foreignCode),
        hints: node.hints.map((hint) => shortenText(hint, limits.text)),
        trace: trace && frames > 0 ? { frames: () => trace.frames().slice(0, frames) } : undefined,
        fields: fieldsWithin(node.fields, context),
        claims: keepsUnknown ? node.claims : node.claims.map(withoutUnknownFields),
        unknownFields: keepsUnknown ? node.unknownFields : undefined,
        origin: node.origin && shortOrigin(node.origin),
        details: node.details.map((detail) => this.#shortener(detail).to(limits.items, limits.text)),
        truncated: node.truncated || lost !== "none",
      };
    };
  }

  #shortener(detail: Detail): Shortener {
    const shortener = this.#shorteners.get(detail) ?? new Shortener(detail);
    this.#shorteners.set(detail, shortener);
    return shortener;
  }
}

function keyOf({ domain, reason }: Pick<Claim, "domain" | "reason">): string {
  return `${domain} ${reason}`;
}
