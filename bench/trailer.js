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
import { compare, deep, report } from "./measure.js";

const KEY = "grpc-status-details-bin";
const identity = { domain: "users.example.com", reason: "INVALID_USER" };
const Invalid = defineError({ ...identity, code: Code.INVALID_ARGUMENT, fields: { id: "string" }, message: "invalid user" });

const infoFor = (id) => ({ ...identity, metadata: { id: `${id}` } });
const violationsFor = (id) => ({ fieldViolations: [{ field: "email", description: `${id}` }] });
const readBoth = (info, bad) => (info.metadata.id === bad.fieldViolations[0].description ? Number(info.metadata.id) : -1);
const overTheWire = (bytes) => Buffer.from(Buffer.from(bytes).toString("base64"), "base64");

function errwire(id) {
  const sent = toServiceError(new Invalid({ id: `${id}` }, { details: [detail(BadRequestSchema, violationsFor(id))] }));
  const metadata = new Metadata();
  metadata.set(KEY, overTheWire(sent.metadata.get(KEY)[0]));
  const status = { code: sent.code, details: sent.details, metadata };
  const err = Object.assign(new Error(`3 INVALID_ARGUMENT: ${sent.details}`), status);
  return readBoth(findDetail(err, ErrorInfoSchema), findDetail(err, BadRequestSchema));
}

function connect(id) {
  const thrown = new ConnectError("invalid user", 3, undefined, [
    { desc: ErrorInfoSchema, value: infoFor(id) },
    { desc: BadRequestSchema, value: violationsFor(id) },
  ]);
  const err = findTrailerError(setTrailerStatus(new Headers(), thrown));
  return readBoth(err.findDetails(ErrorInfoSchema)[0], err.findDetails(BadRequestSchema)[0]);
}

function nice(id) {
  const extra = [ErrorInfo.fromPartial(infoFor(id)), BadRequest.fromPartial(violationsFor(id))];
  const thrown = new RichServerError(3, "invalid user", extra);
  const status = Status.fromPartial({ code: 3, message: thrown.details, details: encodeErrorDetails(thrown.extra) });
  const { code, message, details } = Status.decode(overTheWire(Status.encode(status).finish()));
  return readBoth(...new RichClientError("/users/Get", code, message, decodeErrorDetails(details)).extra);
}

export function trailer() {
  const sides = { errwire: (id) => deep(errwire, id), Connect: (id) => deep(connect, id), "nice-grpc": (id) => deep(nice, id) };
  const us = compare(sides, { count: 1500 });
  const ratio = Math.min(us.Connect, us["nice-grpc"]) / us.errwire;
  report("ErrorInfo and BadRequest to a trailer, back, and both read", us, "µs", ratio, [1.25, 2]);
}
