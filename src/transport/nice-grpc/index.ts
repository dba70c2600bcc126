export type { FailedCall, ServerOptions } from "../responder.js";
export { clientMiddleware } from "./client.js";
export { serverMiddleware } from "./server.js";
