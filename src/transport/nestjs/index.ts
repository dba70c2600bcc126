export type { FailedCall, ServerOptions } from "../server-options.js";
export { type ExceptionFilter, exceptionFilter, type InterceptingFilter } from "./exception-filter.js";
