// The clients that run in a browser as well.
import { GrpcWebFetchTransport } from "@protobuf-ts/grpcweb-transport";
import { MessageType, ScalarType } from "@protobuf-ts/runtime";
import { ServiceType } from "@protobuf-ts/runtime-rpc";
import grpcWeb from "grpc-web";
import { PATH, SERVICE, unary } from "./service.js";

const text = (no, name) => ({ no, name, kind: "scalar", T: ScalarType.STRING });
const I = new MessageType("probe.v1.Request", [text(1, "error"), text(2, "how")]);
const O = new MessageType("probe.v1.Reply", [text(1, "text")]);
const [method] = new ServiceType(SERVICE, [{ name: "Unary", options: {}, I, O }]).methods;

export const protobufTs =
  (open) =>
  (upstream, request, { timeout, signal } = {}) => {
    const transport = open(upstream);
    const call = transport.unary(
      method,
      I.create(request),
      transport.mergeOptions({ timeout, abort: signal }),
    );
    return Promise.resolve(call).finally(() => transport.close?.());
  };

export const protobufTsOverWeb = protobufTs(
  (at) => new GrpcWebFetchTransport({ baseUrl: `http://${at.http}`, format: "binary" }),
);

export function grpcWebCall({ http }, request, { timeout, signal } = {}) {
  const { GrpcWebClientBase, MethodDescriptor, MethodType } = grpcWeb;
  const descriptor = new MethodDescriptor(
    PATH,
    MethodType.UNARY,
    Object,
    Object,
    unary.requestSerialize,
    unary.responseDeserialize,
  );
  const metadata = timeout ? { deadline: `${Date.now() + timeout}` } : {};
  const client = new GrpcWebClientBase({ format: "binary" });
  return client.unaryCall(`http://${http}${PATH}`, request, metadata, descriptor, { signal });
}
