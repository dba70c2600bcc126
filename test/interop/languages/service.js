// The peers' one method, for grpc-js. A request and a response are JSON in a StringValue.
import { create, fromBinary, toBinary } from "@bufbuild/protobuf";
import { StringValueSchema } from "@bufbuild/protobuf/wkt";
import { Client, credentials, Server, ServerCredentials } from "@grpc/grpc-js";

const path = "/peer.Peer/Call";
const write = (value) =>
  Buffer.from(toBinary(StringValueSchema, create(StringValueSchema, { value: JSON.stringify(value) })));
const read = (bytes) => JSON.parse(fromBinary(StringValueSchema, bytes).value);

/** Calls the first step's address with the route. */
export function call(route) {
  const client = new Client(route[0].address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  return new Promise((resolve, reject) => {
    client.makeUnaryRequest(path, write, read, route, (err, found) => (err ? reject(err) : resolve(found)));
  }).finally(() => client.close());
}

export function serve(handlers) {
  const server = new Server();
  server.addService({ call: { path, requestDeserialize: read, responseSerialize: write } }, handlers);
  return new Promise((resolve) => {
    server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (_, port) =>
      resolve(`127.0.0.1:${port}`),
    );
  });
}
