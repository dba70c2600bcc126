// A problem inside somebody else's error, by the shapes of those errors.
import { as, Code, codeOf, format, is, toStatus, wrap } from "errwire";
import { toProblem } from "errwire/http";
import { expect, test } from "vitest";
import { cases, hostile } from "../support/cases.js";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";

const problemOf = (err) => JSON.parse(toProblem(err).body);
const error = (members) => Object.assign(new Error("failed"), members);
const formatted = (problem) => ({ message: "failed", path: ["user"], extensions: { problem } });

const lists = {
  "a response": (errors) => ({ data: null, errors }),
  "graphql-request": (errors) => error({ response: { status: 200, errors } }),
  "urql and Apollo Client 3": (errors) => error({ graphQLErrors: errors.map(error) }),
  "Apollo Client 4": (errors) => error({ errors, data: null }),
  "Apollo Client 3, not 2xx": (errors) =>
    error({ graphQLErrors: [], cause: error({ statusCode: 400, response: {}, result: { errors } }) }),
  "Apollo Client 4, not 2xx": (errors) =>
    error({ statusCode: 400, response: {}, bodyText: JSON.stringify({ errors }) }),
  axios: (errors) => error({ response: { status: 400, data: { errors } } }),
};

const carriers = {
  tRPC: (problem) => error({ data: { code: "TOO_MANY_REQUESTS", problem } }),
  "a formatted error": formatted,
  "a GraphQLError": (problem) => error(formatted(problem)),
  Hono: (problem) => error({ statusCode: problem.status, detail: { data: problem } }),
  NestJS: (problem) => problem,
  ...Object.fromEntries(
    Object.entries(lists).map(([name, carry]) => [name, (problem) => carry([formatted(problem)])]),
  ),
};

test.each(Object.entries(carriers))("%s: the problem is found, and is received", (_, carry) => {
  const err = carry(problemOf(cases.quota()));
  expect([as(err, Quota).fields.limit, codeOf(err)]).toEqual([60, Code.RESOURCE_EXHAUSTED]);
  expect(toStatus(wrap(err, "asking"))).toMatchObject({ code: Code.INTERNAL, details: [] });
  expect(toStatus(wrap(err, "asking"), { relay: [Quota] }).message).toBe("more than 60 requests");
});

test.each(Object.entries(carriers))("%s: anything else there gives no code", (_, carry) => {
  for (const problem of [{ status: 429, title: "other" }, { status: 429, grpcStatus: "!" }, {}])
    expect(codeOf(carry(problem))).toBe(Code.UNKNOWN);
});

test.each(Object.entries(lists))("%s: each of several errors is found", (_, carry) => {
  const err = carry([
    { message: "no such field" },
    formatted(problemOf(ErrGone)),
    formatted(problemOf(ErrLocked)),
  ]);
  expect([is(err, ErrGone), is(err, ErrLocked), codeOf(err)]).toEqual([true, true, Code.NOT_FOUND]);
  expect(format(err)).toContain("no such field");
  expect(toStatus(wrap(err, "asking"))).toMatchObject({ code: Code.INTERNAL, details: [] });
});

test("an unreadable error hides no other", () => {
  expect(
    is({ errors: [hostile(), null, formatted(hostile()), formatted(problemOf(ErrGone))] }, ErrGone),
  ).toBe(true);
});

test("a join keeps its local members beside a GraphQL error", () => {
  const joined = new AggregateError([ErrLocked, formatted(problemOf(ErrGone))]);
  expect([is(joined, ErrGone), toStatus(joined).code]).toEqual([true, Code.ABORTED]);
});

test("a response whose data has a field named problem is no error", () => {
  expect(is({ data: { problem: problemOf(ErrGone) } }, ErrGone)).toBe(false);
});
