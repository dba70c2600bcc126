// One process with two servers, so that both get the same share of the machine.
import { toServiceError, withRichErrors } from "errwire/grpc";
import { ready } from "../test/support/child.js";
import { listen } from "../test/support/probe.js";
import { ours } from "./chain.js";
import { deep } from "./measure.js";

const options = { audience: "internal", service: "users" };

const handlers = (fail) => ({
  unary({ request }, callback) {
    if (request.error === "") callback(null, { text: `${request.size}` });
    else fail(request.size, callback);
  },
});

const readyMade = toServiceError(deep(ours, 10_000), options);

ready({
  plain: await listen(handlers((_id, callback) => callback(readyMade))),
  errwire: await listen(
    withRichErrors(
      handlers((id, callback) => callback(deep(ours, id))),
      options,
    ),
  ),
});
