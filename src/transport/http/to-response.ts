import { codeOf } from "../../ask/status-of.js";
import { read } from "../../base/safe.js";
import { Code } from "../../model/code.js";
import { HTTP, type ProblemDetails, problemFor } from "../problem.js";
import { Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";

/** An HTTP response in parts, for Express and node:http. */
export interface Problem {
  readonly status: number;
  readonly headers: Record<string, string>;
  /** RFC 9457 JSON. */
  readonly body: string;
}

/** The error as a fetch Response with an RFC 9457 body. `request` is what the hooks get as the call. */
export function toResponse<Request = undefined>(
  err: unknown,
  options?: ServerOptions<Request>,
  request?: Request,
): Response {
  const { status, headers, body } = respond("toResponse", err, options, request as Request);
  return new Response(body, { status, headers });
}

/** As `toResponse`, in parts. `problem` is the body as an object, for a place in somebody else's JSON. */
export function toProblem<Request = undefined>(
  err: unknown,
  options?: ServerOptions<Request>,
  request?: Request,
): Problem & { readonly problem: ProblemDetails } {
  return respond("toProblem", err, options, request as Request);
}

function respond<Request>(
  where: string,
  thrown: unknown,
  options: ServerOptions<Request> | undefined,
  call: Request,
): Problem & { readonly problem: ProblemDetails } {
  const ended = hasCallerLeft(call) && codeOf(thrown) === Code.CANCELLED;
  const answer = Responder.ofServer(where, options).answer({ thrown, call, ended }, HTTP);
  const { problem, headers } = problemFor(answer);
  return { status: problem.status, headers, body: JSON.stringify(problem), problem };
}

/** Node's `aborted` stays false once the request's body has been read. */
function hasCallerLeft(request: unknown): boolean {
  const [signal, socket] = [read(request, "signal"), read(request, "socket")];
  return [read(signal, "aborted"), read(request, "aborted"), read(socket, "destroyed")].includes(true);
}
