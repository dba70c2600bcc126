// Looks at what was sent, with protobuf-es alone.
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { StatusSchema } from "errwire/details";
import { EnvelopeSchema } from "../../dist/esm/gen/errwire/v1/envelope_pb.js";

export { EnvelopeSchema };

export const ENVELOPE = "type.googleapis.com/errwire.v1.Envelope";

export const trailerOf = (err) => err.metadata.get("grpc-status-details-bin")[0];
export const statusOf = (bytes) => fromBinary(StatusSchema, bytes);
export const bytesOf = ({ code, message, details }) =>
  toBinary(StatusSchema, create(StatusSchema, { code, message, details }));
export const typesIn = (status) => status.details.map(({ typeUrl }) => typeUrl.split(".").at(-1));

export function envelopeIn(status) {
  const packed = status.details.find(({ typeUrl }) => typeUrl === ENVELOPE);
  return packed && fromBinary(EnvelopeSchema, packed.value);
}

export function packEnvelope(init) {
  return { typeUrl: ENVELOPE, value: toBinary(EnvelopeSchema, create(EnvelopeSchema, init)) };
}

/** The status with its envelope changed in place by `edit`. */
export function editEnvelope(status, edit) {
  const envelope = envelopeIn(status);
  edit(envelope);
  return { ...status, details: [...status.details.slice(0, -1), packEnvelope(envelope)] };
}

/** Everything of a ServiceError that came over the wire, as text to search. */
export function sentText(err) {
  const values = Object.entries(err.metadata.getMap()).flat();
  return [err.details, ...values].map((value) => value.toString()).join("\n");
}

/** The size of a trailers-only block from grpc-js, as HTTP/2 counts it. */
export function blockSize({ code, details, metadata }) {
  const fields = {
    ":status": "200",
    "content-type": "application/grpc+proto",
    date: new Date().toUTCString(),
    "grpc-status": `${code}`,
    "grpc-message": encodeURI(details),
    ...metadata.toHttp2Headers(),
  };
  return Object.entries(fields).reduce((sum, [name, value]) => sum + name.length + `${value}`.length + 32, 0);
}
