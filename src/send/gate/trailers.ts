import { base64Encode } from "@bufbuild/protobuf/wire";
import { treeOf } from "../../ask/tree-of.js";
import { visit } from "../../ask/visit.js";
import { isObject, NONE, read } from "../../base/safe.js";
import { DETAILS_KEY, hasEnvelope, statusInBytes } from "../../foreign/foreign-status.js";
import { isMarkedMetadata, OUTGOING } from "../../foreign/grpc-js.js";
import { linkOf } from "../../foreign/link-of.js";
import { insideRpcException } from "../../foreign/nestjs.js";
import { entriesOf, statusTrailerIn, TRAILER, type Trailer } from "../../foreign/trailers.js";
import { codeIn } from "../../model/http-status.js";
import { newLink } from "../../model/link.js";
import { rootOf, type Tree } from "../../model/tree.js";
import { claimsOn, detailsOn } from "../../wire/link-contents.js";
import { answerOn, type Exit, type Failure } from "./answer.js";
import type { Provenance } from "./provenance.js";
import { isPublicDetail } from "./public-view.js";

/** The transport writes these itself. A second one, or one that HTTP/2 forbids, makes Node throw. */
const RESERVED = /* @__PURE__ */ new Set([
  ...["grpc-status", "grpc-message", DETAILS_KEY, "grpc-encoding", "grpc-accept-encoding"],
  ...["content-type", "content-length", "date", "te", "transfer-encoding"],
  ...["connection", "proxy-connection", "keep-alive", "upgrade", "http2-settings"],
]);

/** The trailers that stand on some link of the error. */
interface OnLink {
  readonly trailers: unknown;
  readonly isReceived: boolean;
}

/** Lets the handler's own trailers out, and never an upstream call's, for any audience. */
export class TrailerGate {
  readonly #failure: Failure;
  readonly #provenance: Provenance;
  readonly #forwardsAll: boolean;
  #onLinks: OnLink[] | undefined;

  /** `forwardsAll` is for `undeclared: "keep"` with `relay: true`, which answers as the bare framework. */
  constructor(failure: Failure, provenance: Provenance, forwardsAll: boolean) {
    this.#failure = failure;
    this.#provenance = provenance;
    this.#forwardsAll = forwardsAll;
  }

  /** Those of the error, of the link that gives it its code, and those that were given beside it. */
  handlers(exit: Exit): readonly Trailer[] {
    const { err, given } = this.#failure;
    if (exit.trailersOn === undefined) return this.admit(given);
    const sources = new Set<unknown>();
    const answered: Trailer[] = [];
    visit(err, (link, value) => {
      if (link.status === "delivered" || link.origin) return true;
      const givesCode = link.status === "plain" || codeIn(link) !== undefined;
      const trailers =
        (value === err || givesCode) && !link.sentinelName ? exit.trailersOn?.(value) : undefined;
      if (trailers === undefined) return givesCode || undefined;
      const answer = this.#provenance.strict ? this.#provenance.answerFor(value) : undefined;
      if (answer?.again) answered.push(...this.#provenance.forThisCaller(answer).trailers);
      else sources.add(trailers);
      return givesCode || undefined;
    });
    if (given !== undefined) sources.add(given);
    return sources.size === 0 ? answered : [...answered, ...[...sources].flatMap((it) => this.admit(it))];
  }

  admit(trailers: unknown): readonly Trailer[] {
    if (trailers === undefined) return NONE;
    return this.#ownEntries(trailers).filter(([name]) => !RESERVED.has(name));
  }

  /** A call has one `grpc-status-details-bin`, so the details in one that was given join the error's. */
  withDetailsGiven(view: Tree, isPublic: boolean): Tree {
    const { given } = this.#failure;
    const bytes = given === undefined ? undefined : statusTrailerIn(given);
    // Those of a link, or of an earlier adapter's answer, have had their say as that error.
    if (!bytes || answerOn(bytes) || this.#allOnLinks().some(({ trailers }) => trailers === given))
      return view;
    if (!this.#ownEntries(given).some(([name]) => name === DETAILS_KEY)) return view;
    if (this.#provenance.strict) {
      this.#provenance.distrust(`the details in the trailer ${inWords([DETAILS_KEY, bytes])}`);
      return view;
    }
    const link = { ...newLink(""), details: statusInBytes(bytes)?.details ?? NONE };
    const root = rootOf(view);
    return view.with(0, {
      ...root,
      claims: [...root.claims, ...claimsOn(link)],
      details: [...root.details, ...detailsOn(link).filter((item) => !isPublic || isPublicDetail(item))],
    });
  }

  /** What is left without those that are, or were copied whole from, a received link's. Under "strict", any link's. */
  #ownEntries(trailers: unknown): readonly Trailer[] {
    let entries = entriesOf(trailers);
    if (entries.length === 0 || this.#forwardsAll) return entries;
    const all = new Set(entries.map(inWords));
    for (const { trailers: other, isReceived } of this.#allOnLinks()) {
      const theirs = isReceived || this.#provenance.strict ? entriesOf(other) : NONE;
      const words = new Set(theirs.map(inWords));
      if (words.size === 0 || ![...words].every((it) => all.has(it))) continue;
      entries = entries.filter((entry) => !words.has(inWords(entry)));
      const lost = isReceived ? NONE : theirs.filter(([name]) => !RESERVED.has(name));
      this.#provenance.distrust(...lost.map((entry) => `the trailer ${inWords(entry)}`));
    }
    return areReceived(trailers, entries) ? NONE : entries;
  }

  /** `mapError` may have dropped the link that some trailers came from. */
  #allOnLinks(): OnLink[] {
    if (this.#onLinks) return this.#onLinks;
    const found: OnLink[] = [];
    for (const err of new Set([this.#failure.thrown, this.#failure.err])) {
      treeOf(err, (value) => {
        const link = linkOf(value);
        const error = insideRpcException(value) ?? value;
        const trailers = read(error, "metadata") ?? read(error, TRAILER);
        if (isObject(trailers)) found.push({ trailers, isReceived: link.status === "delivered" });
        return link;
      });
    }
    this.#onLinks = found;
    return found;
  }
}

/** By a client hook's mark, or by what only a server puts there: a response's type, or an envelope. */
function areReceived(trailers: unknown, entries: readonly Trailer[]): boolean {
  if (isMarkedMetadata(trailers)) return true;
  if (read(trailers, OUTGOING) !== undefined) return false;
  return entries.some(([name, value]) => {
    if (typeof value === "string") return name === "content-type" && value.startsWith("application/grpc");
    const status = name === DETAILS_KEY && !answerOn(value) && statusInBytes(value);
    return status ? hasEnvelope(status) : false;
  });
}

function inWords([name, value]: Trailer): string {
  return `${name}: ${typeof value === "string" ? value : base64Encode(value)}`;
}
