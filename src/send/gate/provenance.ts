import { codeOf } from "../../ask/status-of.js";
import { isObject, NONE, read } from "../../base/safe.js";
import { type ForeignStatus, hasEnvelope } from "../../foreign/foreign-status.js";
import { grpcJsStatus } from "../../foreign/grpc-js.js";
import { foreignStatusOf } from "../../foreign/libraries.js";
import { linkOf, plainLink } from "../../foreign/link-of.js";
import { violationsIn } from "../../foreign/nestjs.js";
import { statusInData } from "../../foreign/status-data.js";
import { statusTrailerIn } from "../../foreign/trailers.js";
import type { Detail } from "../../model/detail.js";
import { type Link, newLink } from "../../model/link.js";
import { StandIn } from "../../model/stand-in.js";
import { hashDetail } from "../../wire/hash.js";
import { type Answer, answerIn, answerOn, type Failure, type Policy } from "./answer.js";

/**
 * Says whose each link of one failure is. That is plain for errwire's own errors and for those of clients.
 * What is left are statuses: a handler may have written one, copied it, or had errwire make it.
 */
export class Provenance {
  /** Whether nothing is trusted that errwire did not make. */
  readonly strict: boolean;
  /** Whether an earlier adapter's answer stands in the error. */
  isAnswered = false;
  distrusted: string[] | undefined;
  readonly #failure: Failure;
  readonly #policy: Policy;

  constructor(failure: Failure, policy: Policy) {
    this.strict = policy.undeclared === "strict" && policy.audience === "public";
    this.#failure = failure;
    this.#policy = policy;
  }

  /** The value's link, with no more on it than may be sent as the handler's. */
  readonly linkOf = (value: unknown): Link => {
    const link = linkOf(value);
    if (link.status === undefined || !isObject(value)) return link;
    const answer = link.status === "plain" ? this.answerFor(value) : answerOn(read(value, "details"));
    if (answer?.again) return this.#answered(value, answer);
    const own = link.status === "plain" ? this.#withoutCopies(value, link) : this.#thrownAsData(value);
    return own ? this.#trusted(value, own) : link;
  };

  /** nice-grpc's adapter may throw the handler's error on as it is, and then only the trailer has the mark. */
  answerFor(value: unknown): Answer | undefined {
    const inTrailer = answerOn(statusTrailerIn(this.#failure.given));
    return inTrailer && inTrailer.err === value ? inTrailer : answerIn(value);
  }

  /** What an earlier adapter would have answered, had it known that this caller is public, or this server strict. */
  forThisCaller(answer: Answer): Answer {
    const { audience, relay } = this.#policy;
    const wasInternal = answer.audience === "internal";
    if (audience === "internal" || !(wasInternal || this.strict)) return answer;
    const stricter = { audience, ...(wasInternal && { relay }) };
    return answer.again?.(this.strict ? { ...stricter, undeclared: "strict" } : stricter) ?? answer;
  }

  distrust(...what: readonly string[]): void {
    if (what.length > 0) this.distrusted = [...new Set([...(this.distrusted ?? NONE), ...what])];
  }

  #answered(value: object, answer: Answer): Link {
    this.isAnswered = true;
    const due = this.forThisCaller(answer);
    this.distrust(...due.distrusted);
    const found = foreignStatusOf(value);
    // nice-grpc's errors hold no details.
    const isInTrailer = answerOn(value) === answer || answer.err === value;
    const now = found && isInTrailer ? { ...found, details: answer.status.details } : found;
    if (now === undefined || isSame(now, answer.status)) {
      return plainLink(value, { ...due.status, received: false, privateText: false });
    }
    // The handler has edited it. Only an envelope would tell which part of an internal one is public.
    const link = plainLink(value, now);
    return hasEnvelope(now) || isSame(due.status, answer.status)
      ? this.#trusted(value, link)
      : codeOnly(link);
  }

  /** A Status that is thrown as it is may be the handler's, and is read as any object of its shape. */
  #thrownAsData(value: object): Link | undefined {
    const { thrown, err } = this.#failure;
    // Only an errwire server writes a `grpcStatus`.
    if ((value !== thrown && value !== err) || "grpcStatus" in value || !statusInData(value))
      return undefined;
    const status = grpcJsStatus(value);
    return status?.received ? undefined : plainLink(value, status);
  }

  /** A detail that a handler's status shares with its received cause is still the upstream's. */
  #withoutCopies(value: object, link: Link): Link {
    const cause = read(value, "cause");
    const received = isObject(cause) && linkOf(cause).status === "delivered" && foreignStatusOf(cause);
    const status = received && received.details.length > 0 && foreignStatusOf(value);
    if (!received || !status) return link;
    const copied = new Set(received.details.map(hashDetail));
    return plainLink(value, {
      ...status,
      details: status.details.filter((it) => !copied.has(hashDetail(it))),
    });
  }

  #trusted(value: object, link: Link): Link {
    if (link.status === undefined) return link;
    if (!this.strict) {
      const violations = link.publicText === undefined ? undefined : violationsIn(value);
      return violations ? { ...link, unpacked: [violations] } : link;
    }
    this.distrust("its own text and details");
    return codeOnly(link);
  }
}

/** What a framework's exception holds stays below it, and speaks for itself. An envelope's chain goes. */
function codeOnly({ text, code, httpStatus, members, carried, passed }: Link): Link {
  const link: Link = { ...newLink(text), status: "plain", code, httpStatus, members, passed, carried };
  return StandIn.is(carried) ? { ...link, code: codeOf(carried), carried: undefined } : link;
}

function isSame(a: Omit<ForeignStatus, "received">, b: Answer["status"]): boolean {
  const hashes = (details: readonly Detail[]): string => details.map(hashDetail).join();
  return (
    a.code === b.code &&
    a.message === b.message &&
    !a.unpacked?.length &&
    hashes(a.details) === hashes(b.details)
  );
}
