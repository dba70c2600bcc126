// Plain grpc-js: nothing here is errwire's.
import { fileURLToPath } from "node:url";
import type { ServiceDefinition } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

export interface SignUp {
  name: string;
  email: string;
  password: string;
}

const proto = fileURLToPath(new URL("../sign_up.proto", import.meta.url));
export const AccountService = loadSync(proto, { defaults: true })[
  "form.v1.AccountService"
] as ServiceDefinition;
