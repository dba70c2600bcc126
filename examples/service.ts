// Plain grpc-js: nothing here is errwire's, but the folder of the options that users.proto imports.
import { fileURLToPath } from "node:url";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

export interface User {
  name: string;
}

export interface UsersHandlers {
  getUser: grpc.handleUnaryCall<{ id: string }, User>;
}

const includeDirs = ["../proto", "../../proto"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
const definitions = loadSync("users/v1/users.proto", { includeDirs });
const service = definitions["users.v1.UsersService"] as grpc.ServiceDefinition;
const Client = grpc.makeClientConstructor(service, "UsersService");

/** Serves on a free port, tells the parent process which, and ends with the parent. */
export function serve(handlers: grpc.UntypedServiceImplementation): void {
  const server = new grpc.Server();
  server.addService(service, handlers);
  server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (err, port) => {
    if (err) throw err;
    process.send?.(`127.0.0.1:${port}`);
  });
  process.on("disconnect", () => process.exit());
}

export function connect(address: string): (id: string) => Promise<User> {
  const client = new Client(address, grpc.credentials.createInsecure());
  return (id) =>
    new Promise((resolve, reject) => {
      client.getUser({ id }, (err: Error | null, user: User) => (err ? reject(err) : resolve(user)));
    });
}
