export type { FailedCall, ServerOptions } from "../server-options.js";
export { clientInterceptor, fromServiceError } from "./client.js";
export { toServiceError } from "./service-error.js";
export { type ServerCall, withRichErrors } from "./with-rich-errors.js";
