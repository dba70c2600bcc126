import { as, Code, codeOf, findDetail, format, httpStatusOf, is, isTruncated, toStatus } from "errwire";
import { RetryInfoSchema } from "errwire/details";
import { fromResponse, toResponse } from "errwire/http";
import { expect, test } from "vitest";
import { answers, publicAnswers } from "../support/answers.js";
import { cases } from "../support/cases.js";
import { domain, ErrGone, Quota } from "../support/declarations.js";
import { start } from "../support/servers.js";

const open = await start("http-server.js");
const internal = await start("http-server.js", { audience: "internal", service: "users" });
const get = (path, server = open) => fetch(`http://${server.address}/${path}`);
const failure = async (path, server = open) => fromResponse(await get(path, server));

test("the body is an RFC 9457 problem, and RetryInfo becomes Retry-After", async () => {
  const response = await get("details?token=SECRET");
  expect([response.status, response.headers.get("retry-after")]).toEqual([429, "2"]);
  expect(response.headers.get("content-type")).toMatch(/^application\/problem\+json/);
  expect(await response.json()).toEqual({
    title: "Too Many Requests",
    status: 429,
    detail: "more than 60 requests",
    code: "RESOURCE_EXHAUSTED",
    domain,
    reason: "QUOTA_EXCEEDED",
    metadata: { limit: "60", plan: "frëe" },
    userMessage: "Zu viele",
    violations: ["f0", "f1"].map((field) => ({ field, description: "is wrong", reason: "" })),
    grpcStatus: expect.any(String),
  });
  expect((await open.reports()).at(-1)).toMatchObject({ method: "GET /details", code: 8 });
});

test.each(["wrapped", "typed", "joined", "masked", "context", "http", "details", "native"])(
  "%s answers alike on both sides",
  async (name) => {
    expect(publicAnswers(await failure(name))).toEqual(publicAnswers(cases[name]()));
    expect(answers(await failure(name, internal))).toEqual(answers(cases[name]()));
  },
);

test("a public body keeps secrets, and a huge error keeps to the budget", async () => {
  const body = await (await get("native")).json();
  expect(JSON.stringify(body) + atob(body.grpcStatus)).not.toContain("SECRET");
  const err = await failure("long?size=1000000");
  expect([is(err, ErrGone), isTruncated(err)]).toEqual([true, true]);
});

test("toResponse gives a fetch Response, and its hooks get the request", async () => {
  const request = new Request("http://127.0.0.1/users", { headers: { "x-audience": "internal" } });
  const response = toResponse(
    cases.quota(),
    { audience: ({ headers }) => headers.get("x-audience") },
    request,
  );
  const err = await fromResponse(response);
  expect([response.status, as(err, Quota).fields.limit]).toEqual([429, 60]);
  expect(format(err, { style: "line" })).toBe("checking quota: more than 60 requests");
  expect(toStatus(err).code).toBe(Code.INTERNAL);
});

test("an exact HTTP status travels without the envelope too", async () => {
  const err = await fromResponse(toResponse(cases.http(), { envelope: false }));
  expect([httpStatusOf(err), codeOf(err)]).toEqual([410, Code.NOT_FOUND]);
});

test("an OK response is no error", async () => {
  expect(await failure("ok")).toBeNull();
});

test.each([
  ["html", 502, Code.UNAVAILABLE, "Bad Gateway"],
  ["foreign", 403, Code.PERMISSION_DENIED, "Your balance is 30"],
  ["corrupt", 404, Code.NOT_FOUND, "Not Found"],
  ["cut", 409, Code.ABORTED, "Conflict"],
  ["endless", 429, Code.RESOURCE_EXHAUSTED, "Too Many Requests"],
  ["changed", 503, Code.UNAVAILABLE, "user is gone"],
])("a body that is %s gives an error with the response's status", async (path, status, code, message) => {
  const err = await failure(path);
  expect([httpStatusOf(err), codeOf(err), err.message]).toEqual([status, code, message]);
});

test("another server's Retry-After becomes RetryInfo, and its page is left for the caller", async () => {
  const response = await get("html");
  expect(findDetail(await fromResponse(response), RetryInfoSchema).retryDelay.seconds).toBe(7n);
  expect(await response.text()).toBe("<h1>Bad Gateway</h1>");
});
