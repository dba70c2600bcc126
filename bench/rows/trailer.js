// An error with an ErrorInfo and a BadRequest goes to a trailer's text and back, and both are read.
// Each side makes one error on the server and one on the client, as its framework does.
import { findTrailerError, setTrailerStatus } from "@connectrpc/connect/protocol-grpc";
import { RichClientError } from "nice-grpc-error-details";
import { decodeErrorDetails, encodeErrorDetails } from "nice-grpc-error-details/lib/ErrorDetails.js";
import { Status } from "nice-grpc-error-details/lib/proto/google/rpc/status.js";
import { loadWorkloads } from "../builds.js";
import { deep, mapValues, SPEED, summarize, timeRounds } from "../measure.js";
import { connectError, niceError, overTheWire, readConnectError, readNiceError } from "../two-details.js";

const sides = {
  ...mapValues(await loadWorkloads("details.js"), (build) => build.trailer),
  Connect: (id) =>
    readConnectError(findTrailerError(setTrailerStatus(new Headers(), deep(connectError, id)))),
  "nice-grpc"(id) {
    const thrown = deep(niceError, id);
    const status = Status.fromPartial({
      code: thrown.code,
      message: thrown.details,
      details: encodeErrorDetails(thrown.extra),
    });
    const { code, message, details } = Status.decode(
      overTheWire(Buffer.from(Status.encode(status).finish())),
    );
    return readNiceError(new RichClientError("/users/Get", code, message, decodeErrorDetails(details)));
  },
};

export function trailer() {
  return [summarize(timeRounds(sides), SPEED)];
}
