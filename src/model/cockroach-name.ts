/**
 * The name of each link that `fromCockroachError` reads. Such a link is never relayed. A name tells so,
 * rather than a mark, because it outlasts an internal hop.
 */
export const COCKROACH_NAME = "CockroachError";
