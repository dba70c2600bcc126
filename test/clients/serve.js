import { Server, ServerCredentials } from "@grpc/grpc-js";
import { unary } from "./service.js";

export function serveGrpc(handlers) {
  const server = new Server();
  server.addService({ unary }, handlers);
  return new Promise((resolve, reject) =>
    server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (err, port) =>
      err ? reject(err) : resolve(`127.0.0.1:${port}`),
    ),
  );
}

export function listen(server) {
  return new Promise((resolve) =>
    server.listen(0, "127.0.0.1", () => resolve(`127.0.0.1:${server.address().port}`)),
  );
}
