import type { ServiceDefinition } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

const definitions = loadSync("shop/v1/shop.proto", { includeDirs: ["proto"] });

export const service = definitions["shop.v1.ShopService"] as ServiceDefinition;
