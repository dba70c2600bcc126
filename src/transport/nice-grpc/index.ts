export type { FailedCall, ServerOptions } from "../server-options.js";
export { clientMiddleware } from "./client.js";
export { serverMiddleware } from "./server.js";
