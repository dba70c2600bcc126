export { fromCockroachError } from "./foreign/cockroach/from-cockroach-error.js";
