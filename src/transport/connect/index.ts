export type { FailedCall, ServerOptions } from "../responder.js";
export { fromConnectError } from "./client.js";
export { serverInterceptor, toConnectError } from "./server.js";
