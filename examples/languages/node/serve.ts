import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

export interface BuyRequest {
  sku: string;
  count: number;
}

export interface ShopHandlers {
  buy: grpc.handleUnaryCall<BuyRequest, object>;
}

const definitions = loadSync("shop/v1/shop.proto", { includeDirs: ["proto", "../../proto"] });
const service = definitions["shop.v1.ShopService"] as grpc.ServiceDefinition;
const Client = grpc.makeClientConstructor(service, "ShopService");

/** Prints its address, and serves until standard input closes. */
export function serve(handlers: grpc.UntypedServiceImplementation): void {
  const server = new grpc.Server();
  server.addService(service, handlers);
  server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (err, port) => {
    if (err) throw err;
    console.log(`127.0.0.1:${port}`);
  });
  process.stdin.on("end", () => process.exit()).resume();
}

export function connect(address: string): (request: BuyRequest) => Promise<object> {
  const client = new Client(address, grpc.credentials.createInsecure());
  return (request) =>
    new Promise((resolve, reject) => {
      client.buy(request, (err: Error | null, response: object) => (err ? reject(err) : resolve(response)));
    });
}
