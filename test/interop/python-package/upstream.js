// An internal Node server, with request ids.
import { wrap } from "errwire";
import { withRichErrors } from "errwire/grpc";
import { cases } from "../../support/cases.js";
import { ready } from "../../support/child.js";
import { ErrDiskFull, ErrGone } from "../../support/declarations.js";
import { listen } from "../../support/probe.js";

const errors = {
  ...cases,
  delayedChild: () => wrap(ErrDiskFull, "saving to shard 7", { retryAfter: 1500 }),
  belowChild: () => ErrDiskFull.create(undefined, { cause: ErrGone }),
  longWrap: () => wrap(ErrGone, "x".repeat(8000)),
};

function unary({ request }) {
  throw errors[request.error](request.size);
}

const options = { audience: "internal", service: "users", requestId: () => "r-1", onError() {} };
ready(await listen(withRichErrors({ unary }, options)));
