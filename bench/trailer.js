// An error with an ErrorInfo and a BadRequest goes to a trailer's text and back, and both are read.
// Each side makes one error on the server and one on the client, as its framework does.
import { ConnectError } from "@connectrpc/connect";
import { findTrailerError, setTrailerStatus } from "@connectrpc/connect/protocol-grpc";
import { Metadata } from "@grpc/grpc-js";
import { Code, defineError, detail, findDetail } from "errwire";
import { BadRequestSchema, ErrorInfoSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { BadRequest, ErrorInfo, RichClientError, RichServerError } from "nice-grpc-error-details";
import { decodeErrorDetails, encodeErrorDetails } from "nice-grpc-error-details/lib/ErrorDetails.js";
import { Status } from "nice-grpc-error-details/lib/proto/google/rpc/status.js";
import { compare, deep } from "./measure.js";

const KEY = "grpc-status-details-bin";
const identity = { domain: "users.example.com", reason: "INVALID_USER" };
const Invalid = defineError({
  ...identity,
  code: Code.INVALID_ARGUMENT,
  fields: { id: "string" },
  message: "invalid user",
});

const infoFor = (id) => ({ ...identity, metadata: { id: `${id}` } });
const violationsFor = (id) => ({ fieldViolations: [{ field: "email", description: `${id}` }] });
const readBoth = (info, bad) =>
  info.metadata.id === bad.fieldViolations[0].description ? Number(info.metadata.id) : -1;
/** As grpc-js writes and reads a binary header. */
const overTheWire = (buffer) => Buffer.from(buffer.toString("base64"), "base64");

const make = {
  errwire: (id) => new Invalid({ id: `${id}` }, { details: [detail(BadRequestSchema, violationsFor(id))] }),
  connect: (id) =>
    new ConnectError("invalid user", 3, undefined, [
      { desc: ErrorInfoSchema, value: infoFor(id) },
      { desc: BadRequestSchema, value: violationsFor(id) },
    ]),
  nice: (id) =>
    new RichServerError(3, "invalid user", [
      ErrorInfo.fromPartial(infoFor(id)),
      BadRequest.fromPartial(violationsFor(id)),
    ]),
};

const sides = {
  errwire(id) {
    const { code, details, metadata: sent } = toServiceError(deep(make.errwire, id));
    const metadata = new Metadata();
    metadata.set(KEY, overTheWire(sent.get(KEY)[0]));
    const err = Object.assign(new Error(`3 INVALID_ARGUMENT: ${details}`), { code, details, metadata });
    return readBoth(findDetail(err, ErrorInfoSchema), findDetail(err, BadRequestSchema));
  },
  Connect(id) {
    const err = findTrailerError(setTrailerStatus(new Headers(), deep(make.connect, id)));
    return readBoth(err.findDetails(ErrorInfoSchema)[0], err.findDetails(BadRequestSchema)[0]);
  },
  "nice-grpc"(id) {
    const thrown = deep(make.nice, id);
    const status = Status.fromPartial({
      code: 3,
      message: thrown.details,
      details: encodeErrorDetails(thrown.extra),
    });
    const { code, message, details } = Status.decode(
      overTheWire(Buffer.from(Status.encode(status).finish())),
    );
    return readBoth(...new RichClientError("/users/Get", code, message, decodeErrorDetails(details)).extra);
  },
};

export function trailer() {
  return compare(sides, 1500);
}
