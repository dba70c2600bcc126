export type { FailedCall, ServerOptions } from "../server-options.js";
export { type ExceptionFilter, exceptionFilter } from "./exception-filter.js";
