export type { ProblemDetails } from "../problem.js";
export type { FailedCall, ServerOptions } from "../server-options.js";
export { fromResponse, type HttpResponse } from "./from-response.js";
export { type Problem, toProblem, toResponse } from "./to-response.js";
