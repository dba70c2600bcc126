export type { FailedCall, ServerOptions } from "../responder.js";
export { type ExceptionFilter, exceptionFilter } from "./exception-filter.js";
