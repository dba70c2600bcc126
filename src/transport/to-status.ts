import type { Status } from "../../gen/google/rpc/status_pb.js";
import { define } from "../base/safe.js";
import { markAnswered } from "../send/gate/answer.js";
import { STATUS } from "./exits.js";
import { Responder } from "./responder.js";
import type { ServerOptions, StatusOptions } from "./server-options.js";

/** As below, with a server's options. It runs the hooks that are given, and they get `call`. */
export function toStatus<Call = undefined>(
  err: unknown,
  options: ServerOptions<Call> | undefined,
  call?: Call,
): Status;
/** The `google.rpc.Status` for any thrown value, for an audience and within a budget. */
export function toStatus(err: unknown, options?: StatusOptions): Status;
export function toStatus(err: unknown, options?: ServerOptions<unknown>, call?: unknown): Status {
  const answer = Responder.ofOne("toStatus", options, err).answer({ thrown: err, call }, STATUS);
  // A copy, so that an edit shows beside the answer. proto-loader reads an Any's URL by the other name.
  const details = answer.status.details.map(({ $typeName, typeUrl, value }) => {
    const copy = { $typeName, typeUrl, value };
    define(copy, "type_url", typeUrl);
    return copy;
  });
  markAnswered(details, answer);
  return { ...answer.status, details };
}
