import { mask } from "../../ask/mask.js";
import { isObject, read } from "../../base/safe.js";
import { OUTGOING } from "../../foreign/grpc-js.js";
import { linkOf } from "../../foreign/link-of.js";
import { codeInside, insideRpcException } from "../../foreign/nestjs.js";
import { ownLink } from "../../model/link.js";

/**
 * The error to send for an exception. An Error inside an RpcException counts as thrown, unless it would
 * pass for a plain status: of that, NestJS's filters send the code and hide the rest.
 */
export function thrownIn(exception: unknown, keep: boolean): unknown {
  const held = insideRpcException(exception);
  if (!(held instanceof Error)) return exception;
  const [code, metadata] = [codeInside(held), read(held, "metadata")];
  if (keep || (code === undefined && metadata === undefined)) return held;
  const { claims, status } = linkOf(held);
  const understood = ownLink(held) || claims.length > 0 || status === "delivered" || read(metadata, OUTGOING);
  return understood ? held : mask(held, { code, stack: false });
}

/** What NestJS gives to grpc-js where it has no filter. */
export function bareNestError(exception: unknown): object {
  // A GrpcException means something only to a filter.
  const held = read(exception, "getCode") === undefined ? insideRpcException(exception) : undefined;
  if (held === undefined || held instanceof Error) return { message: "Internal server error" };
  return isObject(held) ? held : { message: held };
}
