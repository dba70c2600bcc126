// An ErrorInfo and a BadRequest that both hold a number, and the peers' errors with them.
import { Code, ConnectError } from "@connectrpc/connect";
import { BadRequestSchema, ErrorInfoSchema } from "errwire/details";
import { BadRequest, ErrorInfo, RichServerError } from "nice-grpc-error-details";

export const IDENTITY = { domain: "users.example.com", reason: "INVALID_USER" };

const infoFor = (id) => ({ ...IDENTITY, metadata: { id: `${id}` } });

export const violationsFor = (id) => ({ fieldViolations: [{ field: "email", description: `${id}` }] });

export const readBoth = (info, bad) =>
  info.metadata.id === bad.fieldViolations[0].description ? Number(info.metadata.id) : -1;

export const connectError = (id) =>
  new ConnectError("invalid user", Code.InvalidArgument, undefined, [
    { desc: ErrorInfoSchema, value: infoFor(id) },
    { desc: BadRequestSchema, value: violationsFor(id) },
  ]);

export const readConnectError = (err) =>
  readBoth(err.findDetails(ErrorInfoSchema)[0], err.findDetails(BadRequestSchema)[0]);

export const niceError = (id) =>
  new RichServerError(3, "invalid user", [
    ErrorInfo.fromPartial(infoFor(id)),
    BadRequest.fromPartial(violationsFor(id)),
  ]);

export const readNiceError = (err) => readBoth(...err.extra);

/** As grpc-js writes and reads a binary header. */
export const overTheWire = (buffer) => Buffer.from(buffer.toString("base64"), "base64");
