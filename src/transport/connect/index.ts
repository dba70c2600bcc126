export type { FailedCall, ServerOptions } from "../server-options.js";
export { fromConnectError } from "./client.js";
export { serverInterceptor, toConnectError } from "./server.js";
