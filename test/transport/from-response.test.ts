// What fromResponse makes of bodies that errwire did not write.
import { createServer, get } from "node:http";
import { Code, codeOf, fieldsOf, findDetail, httpStatusOf, is, toStatus, userMessageOf } from "errwire";
import { BadRequestSchema, RetryInfoSchema } from "errwire/details";
import { fromResponse, toProblem } from "errwire/http";
import { expect, onTestFinished, test } from "vitest";
import { cases, hostile } from "../support/cases.js";
import { domain, ErrGone } from "../support/declarations.js";

const JSON_TYPE = "application/json; charset=utf-8";
const PROBLEM = "application/problem+json";

const respond = (status, body, type = JSON_TYPE) =>
  new Response(JSON.stringify(body), { status, headers: { "content-type": type } });
const read = (status, body, type?) => fromResponse(respond(status, body, type));
const typed = (name, rest) => ({ "@type": `type.googleapis.com/${name}`, ...rest });
const gone = typed("google.rpc.ErrorInfo", { domain, reason: "USER_GONE" });

test.each([
  [409, { code: 6, message: "m" }, Code.ALREADY_EXISTS],
  [400, { code: 9, message: "m", details: [] }, Code.FAILED_PRECONDITION],
  [400, { error: "m", code: 11, message: "m" }, Code.OUT_OF_RANGE],
  [422, { code: 5, message: "m", details: [gone] }, Code.NOT_FOUND],
  [409, { error: { code: 409, status: "ALREADY_EXISTS", message: "m", errors: [] } }, Code.ALREADY_EXISTS],
  [500, [{ error: { code: 500, status: "DATA_LOSS", message: "m" } }], Code.DATA_LOSS],
  [409, { error: { code: 6, message: "m", details: [] } }, Code.ALREADY_EXISTS],
  [409, { code: "already_exists", message: "m" }, Code.ALREADY_EXISTS],
  [499, { code: "canceled", message: "m" }, Code.CANCELLED],
])("%i with %j is a status, and leaves the body readable", async (status, body, code) => {
  const response = respond(status, body);
  const err = await fromResponse(response);
  expect([codeOf(err), httpStatusOf(err), err.message]).toEqual([code, status, "m"]);
  expect(await response.json()).toEqual(body);
});

test.each([
  [{ code: 6 }],
  [{ code: 5, message: "the code does not fit the HTTP status" }],
  [{ code: 6, message: "m", sku: "A1" }],
  [{ code: 6, message: "m", details: "text" }],
  [{ code: 6, message: "m", details: [{ field: "id" }] }],
  [{ code: 6, message: { text: "m" } }],
  [{ code: 409, message: "m" }],
  [{ code: "6", message: "m" }],
  [{ code: "ALREADY_EXISTS", message: "m" }],
  [{ code: "already_exists", msg: "m" }],
  [{ code: "not_found", message: "m" }],
  [{ code: "constructor", message: "m" }],
  [{ error: { code: 409, message: "m" } }],
  [{ error: { code: 409, status: "OK", message: "m" } }],
  [{ error: "m" }],
  [{ error: { code: "already_exists", message: "m" } }],
  [{ jsonrpc: "2.0", id: 1, error: { code: 6, message: "m" } }],
  [[{ code: 6, message: "m" }]],
  [{ code: 409, status: "ALREADY_EXISTS" }],
  [{ title: "m", detail: "m" }],
  [null],
  [[]],
])("%j is somebody's own JSON", async (body) => {
  const err = await read(409, body);
  expect([codeOf(err), err.message, fieldsOf(err)]).toEqual([Code.ABORTED, "Conflict", {}]);
});

test("a detail that cannot be read spoils no other, and is kept as a field", async () => {
  const details = [
    typed("google.rpc.RetryInfo", { retryDelay: "soon" }),
    typed("shop.v1.Stock", { left: 0 }),
    typed("google.rpc.BadRequest", { field_violations: [{ field: "id" }], later: 1 }),
    gone,
  ];
  const err = await read(404, { code: 5, message: "m", details });
  expect([is(err, ErrGone), findDetail(err, RetryInfoSchema)]).toEqual([true, undefined]);
  expect(findDetail(err, BadRequestSchema).fieldViolations[0].field).toBe("id");
  expect(fieldsOf(err)).toEqual({
    "google.rpc.RetryInfo": { retryDelay: "soon" },
    "shop.v1.Stock": { left: 0 },
  });
});

test("a problem keeps its type, instance and extensions as fields, which no public caller gets", async () => {
  const fields = { type: "https://example.com/credit", instance: "/SECRET", balance: 30, code: "E42" };
  const err = await read(403, { title: "No credit", status: 403, detail: "m", ...fields }, PROBLEM);
  expect([codeOf(err), err.message, fieldsOf(err)]).toEqual([Code.PERMISSION_DENIED, "m", fields]);
  expect(toStatus(err, { relay: true })).toMatchObject({ message: "m", details: [] });
});

test("errwire's problem is read without its grpcStatus too", async () => {
  const { grpcStatus: _, ...body } = JSON.parse(toProblem(cases.context()).body);
  const err = await read(404, { ...body, instance: "/1" }, PROBLEM);
  expect([is(err, ErrGone), err.message, fieldsOf(err)]).toEqual([true, "user is gone", { instance: "/1" }]);
  expect(userMessageOf(err)).toBe("Nicht gefunden");
  const taken = { status: 409, code: "ALREADY_EXISTS", domain, reason: "TAKEN" };
  expect(codeOf(await read(409, taken, PROBLEM))).toBe(Code.ALREADY_EXISTS);
  expect(codeOf(await read(503, taken, PROBLEM))).toBe(Code.UNAVAILABLE);
});

test("it never rejects", async () => {
  const used = respond(404, { code: 5, message: "m" });
  await used.text();
  expect(codeOf(await fromResponse(used))).toBe(Code.NOT_FOUND);
  for (const value of [undefined, null, 5, {}, hostile()])
    expect(codeOf(await fromResponse(value))).toBe(Code.UNKNOWN);
});

test.each([
  ["never ends", (res) => res.write('{"code":')],
  ["is cut", (res) => res.write('{"code":', () => res.destroy())],
  ["is too large", (res) => res.end(JSON.stringify({ code: 6, message: "x".repeat(5 * 2 ** 20) }))],
])("JSON that %s goes by the status", async (_, write) => {
  const server = createServer((_req, res) => write(res.writeHead(409, { "content-type": JSON_TYPE })));
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const responses = [await fetch(url), await new Promise((done) => get(url, done))];
  const errors = await Promise.all(responses.map(fromResponse));
  expect(errors.map(codeOf)).toEqual([Code.ABORTED, Code.ABORTED]);
});
