import { EncodedErrorSchema } from "../../../gen/cockroach/errors_pb.js";
import { attempt } from "../../base/safe.js";
import { hasType } from "../../model/detail.js";
import { ownCode } from "../../model/error-object.js";
import { newLink } from "../../model/link.js";
import { StandIn } from "../../model/stand-in.js";
import { claimsOn, detailsOn } from "../../wire/link-contents.js";
import { causeOf, linkOf } from "../link-of.js";
import { ChainReader } from "./chain-reader.js";

/**
 * The chain that a server on cockroachdb/errors sent with a call's error, as a received error with the call's
 * code and message. Any other value comes back as it is, and so does one whose chain is corrupt or too large.
 */
export function fromCockroachError<E>(err: E): E | Error {
  return attempt(() => chainIn(err)) ?? err;
}

function chainIn(err: unknown): Error | undefined {
  const outer = linkOf(err);
  const inner = outer.carried === undefined ? err : causeOf(err, outer);
  const call = linkOf(inner);
  const details = detailsOn(call);
  const packed = details.find((item) => hasType(item, EncodedErrorSchema.typeName));
  if (packed === undefined || causeOf(inner, call) != null) return undefined;

  const link = newLink(call.text);
  link.origin = call.origin ?? { service: "" };
  link.code = ownCode(call);
  link.httpStatus = call.httpStatus;
  link.claims = claimsOn(call);
  link.details = details.filter((item) => item !== packed);
  // The library's own message holds every wrap's text. One that came with an identity was worded for callers.
  if (link.claims.length > 0) link.publicText = call.publicText;

  const family: StandIn[] = [];
  const [chain, goMessage] = new ChainReader(link.origin, family).read(packed.value, link.code);
  link.below = chain.message;
  if (goMessage === link.message) [link.text, link.mode] = ["", "prepend"];
  const root = new StandIn(link, family);
  root.cause = chain;
  return root.toError();
}
