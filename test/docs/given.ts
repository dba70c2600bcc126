// What the examples in the docs take for granted. Only the README's server and client are real here.
import type { ConnectRouter } from "@connectrpc/connect";
import { credentials, Server, ServerCredentials } from "@grpc/grpc-js";
import type { GrpcOptions } from "@nestjs/microservices";
import type { ServerCall } from "errwire/grpc";
import { UsersServiceClient, type UsersServiceServer, UsersServiceService } from "./users.js";

declare global {
  type UsersServer = UsersServiceServer;
  var UsersService: typeof UsersServiceService;
  var server: Server;
  var client: UsersServiceClient;
  var handlers: UsersServer;
  var err: unknown;
  var routes: (router: ConnectRouter) => void;
  var grpcOptions: GrpcOptions;
  class AppModule {}
  class DatabaseError extends Error {
    code: string;
  }
  function currentTraceId(): string;
  function isOurOwnService(call: ServerCall): boolean;
}

globalThis.UsersService = UsersServiceService;
globalThis.server = new Server();
globalThis.client = new UsersServiceClient(
  process.env.ADDRESS ?? "127.0.0.1:1",
  credentials.createInsecure(),
);

process.on("message", () => {
  server.bindAsync("127.0.0.1:0", ServerCredentials.createInsecure(), (_err, port) => {
    process.send?.(`127.0.0.1:${port}`);
  });
});
