// Lists that claim any length, and proxies without end, in each place where a reader looks.
import { Code, codeOf, findDetail, format, fromStatus, is, wrap } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { expect, test } from "vitest";
import { ErrGone } from "../support/declarations.js";

const sparse = () => new Array(2 ** 32 - 1);
const endless = () => new Proxy({}, { get: endless, has: () => true, getPrototypeOf: endless });
const endlessList = (item) =>
  new Proxy([], {
    get: (list, key) => (key === "length" ? 2 ** 32 - 1 : (list[key] ?? item())),
    has: () => true,
  });
const problem = { title: "t", status: 404, detail: "m", code: "NOT_FOUND" };
const trailers = () => ({ "grpc-status-details-bin": sparse() });

test.each([
  ["a proxy", endless, Code.UNKNOWN],
  ["a Status", () => ({ code: 5, message: "m", details: sparse() })],
  ["a Status of a proxy", () => ({ code: 5, details: endlessList(() => ({ typeUrl: "a/b.C", value: "" })) })],
  ["a GoogleError", () => ({ code: 5, statusDetails: [], details: sparse() })],
  ["a ConnectError", () => ({ name: "ConnectError", code: 5, rawMessage: "m", details: sparse() })],
  ["grpc-web's error", () => ({ name: "RpcError", code: 5, metadata: trailers() })],
  ["protobuf-ts's error", () => ({ name: "RpcError", code: "NOT_FOUND", meta: trailers() })],
  ["a GraphQL response", () => ({ errors: endlessList(() => ({})) }), Code.UNKNOWN],
  ["a problem's violations", () => ({ ...problem, violations: endlessList(() => ({})) })],
  ["a problem's extension", () => ({ ...problem, domain: "d", reason: "R", more: endlessList(endless) })],
  ["an RpcException", () => ({ getError: () => ({ code: 5, message: sparse() }), initMessage() {} })],
  [
    "an HttpException",
    () => ({ getResponse: () => ({ message: sparse() }), getStatus: () => 404, initMessage() {} }),
  ],
])("%s", (_, make, code = Code.NOT_FOUND) => {
  const value = make();
  expect([codeOf(value), is(value, ErrGone), findDetail(value, BadRequestSchema)]).toEqual([
    code,
    false,
    undefined,
  ]);
  expect(format(wrap(fromStatus(value), "asking"))).toContain("asking");
  expect(format(value)).toMatch(/^\[[A-Z_]+\] /);
});
