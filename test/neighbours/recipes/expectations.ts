import { as, Code, codeOf, findDetail, retryAfterOf } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { expect } from "vitest";
import { Quota } from "./users.js";

const QUOTA = { code: Code.RESOURCE_EXHAUSTED, limit: 60, retryAfter: 1500 };
const violations = [["email", "has no @", "NO_AT"]];

/** What a client learns for each id of users.ts, and the HTTP status. */
const FAILURES = [
  ["quota", QUOTA, 429],
  ["joined", QUOTA, 429],
  ["form", { code: Code.INVALID_ARGUMENT, violations }, 400],
  ["bug", { code: Code.UNKNOWN }, 500],
  ["received", { code: Code.INTERNAL }, 500],
  ["apiClient", { code: Code.UNKNOWN }, 500],
  ["text", { code: Code.UNKNOWN }, 500],
];

/** By default a plain status is taken for the handler's own answer. A GraphQL server may drop its code. */
const PLAIN_STATUS = ["status", { code: expect.toBeOneOf([Code.INTERNAL, Code.UNKNOWN]) }, 500];

/** The options that are added to the page's, and the failures whose text they keep in. */
export const MODES = [
  ["by default", {}, FAILURES],
  ["under strict", { undeclared: "strict" }, [...FAILURES, PLAIN_STATUS]],
];

export const answersOf = (err) => ({
  code: codeOf(err),
  limit: as(err, Quota)?.fields.limit,
  retryAfter: retryAfterOf(err),
  violations: findDetail(err, BadRequestSchema)?.fieldViolations.map((v) => [
    v.field,
    v.description,
    v.reason,
  ]),
});

/** Neither the secret nor a frame's path is in the text, or in any base64 that it holds. */
export function expectNothingPrivate(text) {
  const decoded = text.match(/[\w+/]{12,}/g)?.map((run) => Buffer.from(run, "base64")) ?? [];
  expect([text, ...decoded].join("\n")).not.toMatch(/SECRET|users\.[jt]s|node_modules|node:internal/);
}

/** All that a caller gets. */
export async function whole(response) {
  const { date: _, ...headers } = Object.fromEntries(response.headers);
  return { status: response.status, headers, body: await response.text() };
}
