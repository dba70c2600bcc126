export type { FailedCall, ServerOptions } from "../server-options.js";
export { clientInterceptor, fromConnectError } from "./client.js";
export { serverInterceptor, toConnectError } from "./server.js";
