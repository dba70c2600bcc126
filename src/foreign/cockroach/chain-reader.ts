import type { DescMessage, MessageShape } from "@bufbuild/protobuf";
import * as pb from "../../../gen/cockroach/errors_pb.js";
import { StatusReader } from "../../../gen/codec.js";
import { MAX_RECORDS } from "../../base/limits.js";
import { isObject, NONE } from "../../base/safe.js";
import { type Code, isErrorCode } from "../../model/code.js";
import { declarationOf } from "../../model/declaration.js";
import { hasType } from "../../model/detail.js";
import { type Link, type Mode, newLink, type Origin } from "../../model/link.js";
import { COCKROACH_NAME, composeMessage, joinMessages, splitMessage } from "../../model/message.js";
import { StandIn } from "../../model/stand-in.js";
import type { Frame, Trace } from "../../stack/frame.js";
import { RemoteTrace } from "../../stack/remote-trace.js";
import { refuse } from "../../wire/decode-error.js";
import { parse } from "../../wire/protobuf.js";
import { unpackDetail } from "../../wire/unpack-detail.js";
import { hasStack, sentinelFor, sentinelForErrno, statusText, typeOf } from "./go-types.js";

/** Each `errors.Wrap` takes two levels, so protobuf's usual 100 would refuse a real chain. */
const MAX_DEPTH = 500;

/** What a link takes of `MAX_RECORDS`, where a frame takes one. */
const LINK_COST = 5;

type Details = pb.EncodedErrorDetails | undefined;

/** A link, and what its `Error()` gives in Go. The two messages differ for a join and for a gRPC status. */
type Read = readonly [link: StandIn, goMessage: string];

/** Reads one EncodedError. Throws if it is corrupt or past the limits. */
export class ChainReader {
  readonly #origin: Origin;
  readonly #family: StandIn[];
  readonly #decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  #records = 0;

  constructor(origin: Origin, family: StandIn[]) {
    this.#origin = origin;
    this.#family = family;
  }

  /** `code` goes to each leaf that has none nearer to it. */
  read(bytes: Uint8Array, code: Code): Read {
    return this.#error(this.#parse(pb.EncodedErrorSchema, bytes), code, 0);
  }

  #error(encoded: pb.EncodedError | undefined, code: Code, depth: number): Read {
    if (depth > MAX_DEPTH) refuse(`it is nested more than ${MAX_DEPTH} deep`);
    const body = encoded?.error;
    if (body?.case === undefined) refuse("an error is neither a leaf nor a wrapper");
    if (body.case === "wrapper")
      return this.#wrapper(this.#parse(pb.EncodedWrapperSchema, body.value), code, depth + 1);
    const leaf = this.#parse(pb.EncodedErrorLeafSchema, body.value);
    if (leaf.multierrorCauses.length > 0) return this.#join(leaf, code, depth + 1);
    const type = typeOf(leaf.details?.errorTypeMark);
    if (type.startsWith("barriers.")) return this.#barrier(leaf, code, depth + 1);
    return this.#leaf(this.#text(leaf.message), type, code, leaf.details);
  }

  #leaf(text: string, type: string, code: Code, details?: Details): Read {
    const leaf = this.#link(text, "replace");
    leaf.link.code = code;
    if (details && hasStack(type)) leaf.link.trace = this.#stack(details);
    const payload = details?.fullDetails;
    if (payload && hasType(payload, StatusReader.typeName)) {
      const status = parse(StatusReader, payload.value);
      this.#count(recordsIn(status));
      leaf.link.code = isErrorCode(status.code) ? status.code : code;
      leaf.link.details = status.details;
      return [leaf, statusText(leaf.link.code, text)];
    }
    const isErrno = payload && hasType(payload, pb.ErrnoPayloadSchema.typeName);
    const errno = isErrno && this.#payload(pb.ErrnoPayloadSchema, details);
    const kind = declarationOf(errno ? sentinelForErrno(errno) : sentinelFor(type, text));
    if (kind === undefined) return [leaf, text];
    // The identity goes on a link above the leaf, since `matches` is asked only of a leaf without one.
    const above = this.#link("", "prepend", leaf);
    above.link.claims = [kind.claim];
    above.link.code = kind.code;
    return [above, text];
  }

  #barrier({ message, details }: pb.EncodedErrorLeaf, code: Code, depth: number): Read {
    const [hidden] = this.#error(this.#payload(pb.EncodedErrorSchema, details), code, depth);
    // These marks enclose what a report would redact.
    const text = this.#text(message).replace(/[‹›]/g, "");
    const mask = this.#link(...splitMessage(text, hidden.message), hidden);
    mask.link.passed = NONE;
    return [mask, text];
  }

  #join({ message, multierrorCauses }: pb.EncodedErrorLeaf, code: Code, depth: number): Read {
    const causes = multierrorCauses.map((cause) => this.#error(cause, code, depth));
    // Unlike Array's join, this copies no text.
    const lines = causes.map(([, line]) => line).reduce((all, line) => `${all}\n${line}`);
    const text = this.#text(message) || lines;
    const members = causes.map(([member]) => member);
    const isBare = text === lines;
    return [this.#link(isBare ? "" : text, isBare ? "prepend" : "replace", undefined, members), text];
  }

  #wrapper(wrapper: pb.EncodedWrapper, outerCode: Code, depth: number): Read {
    const { details } = wrapper;
    const type = typeOf(details?.errorTypeMark);
    const given = type === "extgrpc.withGrpcCode" && this.#payload(pb.EncodedGrpcCodeSchema, details).code;
    const code = isErrorCode(given) ? given : outerCode;
    const [cause, below] = this.#error(wrapper.cause, code, depth);

    const text = this.#text(wrapper.message);
    // A wrapper with an encoder of its own may call its whole message a prefix.
    const saysWhole = wrapper.isFullMessage || type === "errutil.withNewMessage";
    const split = splitMessage(text, below);
    const isWhole = saysWhole || (details?.fullDetails !== undefined && split[1] === "prepend");
    const [own, mode]: [string, Mode] = isWhole ? split : [text, "prepend"];
    const goMessage = isWhole ? text : composeMessage(text, mode, below);

    const notes = this.#notes(type, details, code, depth);
    const isSilent = own === "" && mode === "prepend";
    if (isSilent && !notes) return [cause, goMessage];
    // The library makes two errors of each New and Wrap, one of them only for the stack.
    const holder = isSilent && notes?.trace && !cause.link.trace ? cause : this.#link(own, mode, cause);
    Object.assign(holder.link, notes);
    return [holder, goMessage];
  }

  /** What a wrapper of this type adds to its link. */
  #notes(type: string, details: Details, code: Code, depth: number): Partial<Link> | undefined {
    switch (type) {
      case "markers.withMark": {
        // The error that another is marked as is a leaf beside it.
        const { msg, types } = this.#payload(pb.MarkPayloadSchema, details);
        return { members: [this.#leaf(this.#text(msg), typeOf(types[0]), code)[0]] };
      }
      case "secondary.withSecondaryError":
        return { secondary: [this.#error(this.#payload(pb.EncodedErrorSchema, details), code, depth)[0]] };
      case "hintdetail.withHint":
        return { hints: [this.#text(this.#payload(pb.StringPayloadSchema, details).msg)] };
      case "hintdetail.withDetail":
        return { fields: { detail: this.#text(this.#payload(pb.StringPayloadSchema, details).msg) } };
      case "contexttags.withContext": {
        const { tags } = this.#payload(pb.TagsPayloadSchema, details);
        const entries = tags.map(({ tag, value }) => [this.#text(tag), this.#text(value)]);
        return { fields: Object.fromEntries(entries) };
      }
      default:
        return hasStack(type) ? { trace: this.#stack(details) } : undefined;
    }
  }

  #link(text: string, mode: Mode, cause?: StandIn, members: readonly StandIn[] = NONE): StandIn {
    this.#count(LINK_COST);
    const link = newLink(text);
    link.mode = mode;
    link.origin = this.#origin;
    link.members = members;
    link.below = cause?.message ?? joinMessages(members.map((member) => member.message));
    link.message = composeMessage(text, mode, link.below);
    const standIn = new StandIn(link, this.#family);
    standIn.name = COCKROACH_NAME;
    standIn.cause = cause;
    return standIn;
  }

  /** Go writes a frame as its function, and on the next line a tab, its file and its line. */
  #stack(details: Details): Trace {
    const frames: Frame[] = [];
    const text = this.#text(details?.reportablePayload);
    for (const [, name = "", file = "", line] of text.matchAll(/\n([^\n]*)\n\t([^\n]*):(\d{1,9})(?=\n|$)/g)) {
      this.#count(1);
      frames.push({ function: name, file, line: Number(line), column: 0 });
    }
    return new RemoteTrace(this.#origin.service, () => frames);
  }

  #payload<Schema extends DescMessage>(schema: Schema, details: Details): MessageShape<Schema> {
    return this.#parse(schema, details?.fullDetails?.value ?? new Uint8Array());
  }

  #parse<Schema extends DescMessage>(schema: Schema, value: Uint8Array): MessageShape<Schema> {
    const message = unpackDetail({ typeUrl: schema.typeName, value }, schema);
    this.#count(recordsIn(message));
    return message ?? refuse(`a ${schema.name} is corrupt`);
  }

  #text(bytes: Uint8Array | undefined): string {
    return this.#decoder.decode(bytes);
  }

  #count(records: number): void {
    this.#records += records;
    if (this.#records > MAX_RECORDS) refuse(`it holds more than ${MAX_RECORDS} records`);
  }
}

/** The objects in a parsed message, its unknown fields included. */
function recordsIn(value: unknown): number {
  if (!isObject(value) || value instanceof Uint8Array) return 0;
  return Object.values(value).reduce((sum: number, item) => sum + recordsIn(item), 1);
}
