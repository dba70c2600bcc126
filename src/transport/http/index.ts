export type { FailedCall, ServerOptions } from "../server-options.js";
export { fromResponse } from "./from-response.js";
export { type Problem, toProblem, toResponse } from "./to-response.js";
