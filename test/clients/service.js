// The probe service for each library, made from its protobuf-es schema so that a bundle needs no file.
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { ReplySchema, RequestSchema } from "../gen/es/probe/v1/probe_pb.js";

export const SERVICE = "probe.v1.ProbeService";
export const PATH = `/${SERVICE}/Unary`;

// grpc-js wants a Buffer, and a browser has none.
const writer = (schema) => (message) =>
  (globalThis.Buffer ?? Uint8Array).from(toBinary(schema, create(schema, message)));
const reader = (schema) => (bytes) => fromBinary(schema, bytes);

export const unary = {
  path: PATH,
  requestStream: false,
  responseStream: false,
  requestSerialize: writer(RequestSchema),
  requestDeserialize: reader(RequestSchema),
  responseSerialize: writer(ReplySchema),
  responseDeserialize: reader(ReplySchema),
  options: {},
};
