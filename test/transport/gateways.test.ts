// What gateways answer, by the shapes that their sources give. test/interop has the real go-kratos.
import { Code, codeOf, fieldsOf, findDetail, httpStatusOf, is, retryAfterOf, toStatus, wrap } from "errwire";
import { fromResponse } from "errwire/http";
import { afterEach, expect, test, vi } from "vitest";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import { ErrDiskFull, ErrStorage } from "../support/declarations.js";
import { bytesOf } from "../support/wire.js";

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

const empty = (status, headers) => fromResponse(new Response(null, { status, headers }));

test.each([503, 200])("Envoy's transcoder: trailers as the headers of a %i", async (status) => {
  const sent = toStatus(wrap(ErrDiskFull, "100% über"), { audience: "internal" });
  const err = await empty(status, {
    "content-type": "application/json",
    "grpc-status": `${sent.code}`,
    "grpc-message": encodeURIComponent(sent.message),
    "grpc-status-details-bin": Buffer.from(bytesOf(sent)).toString("base64").replace(/=+$/, ""),
  });
  expect([is(err, ErrStorage), err.message, httpStatusOf(err)]).toEqual([
    true,
    "100% über: disk is full",
    503,
  ]);
  expect(toStatus(err, { relay: true }).message).toBe("disk is full");
});

test.each([{}, { "grpc-status-details-bin": "!" }, { "grpc-status-details-bin": "/////w" }])(
  "without sound details, the headers' code and message remain, and the message is not relayed (%j)",
  async (more) => {
    const err = await empty(409, { "grpc-status": "6", "grpc-message": "SECRET 100%", ...more });
    expect([codeOf(err), err.message]).toEqual([Code.ALREADY_EXISTS, "SECRET 100%"]);
    expect(toStatus(err, { relay: true })).toMatchObject({ code: 6, message: "already exists" });
  },
);

test.each(["0", "99", "x", ""])("a grpc-status of %j says nothing", async (code) => {
  expect(await empty(200, { "grpc-status": code })).toBeNull();
  expect(codeOf(await empty(404, { "grpc-status": code }))).toBe(Code.NOT_FOUND);
});

test.each(["*", "application/json+pretty"])("Temporal's HTTP API, with the content type %s", async (type) => {
  const details = [{ "@type": `type.googleapis.com/${CustomSchema.typeName}`, note: "run 1" }];
  const body = JSON.stringify({ code: 6, message: "already running", details });
  const response = new Response(body, { status: 409, headers: { "content-type": type } });
  const err = await fromResponse(response);
  expect([codeOf(err), err.message, findDetail(err, CustomSchema).note]).toEqual([
    6,
    "already running",
    "run 1",
  ]);
  expect(await response.text()).toBe(body);
});

test.each([
  { code: 404, reason: "R", message: "m" },
  { code: 429, reason: "R", message: "m", traceId: "1" },
  { code: 429, reason: 5, message: "m" },
  { code: 429, message: "m" },
])("%j with a 429 is not go-kratos's", async (body) => {
  const err = await fromResponse(Response.json(body, { status: 429 }));
  expect([err.message, err.reason, fieldsOf(err)]).toEqual(["Too Many Requests", undefined, {}]);
});

test.each([
  ["Wed, 06 Nov 2030 08:49:37 GMT", 37_000],
  ["Wednesday, 06-Nov-30 08:49:37 GMT", 37_000],
  ["Wed Nov  6 08:49:37 2030", 37_000],
  ["Sat Nov 16 08:49:00 2030", 864_000_000],
  ["Thursday, 06-Nov-70 08:49:00 GMT", 14_610 * 86_400_000],
  ["Sunday, 06-Nov-94 08:49:37 GMT", 0],
  ["37", 37_000],
  ["Wed Xyz  6 08:49:37 2030 x", undefined],
  ["-5", undefined],
  ["1.5", undefined],
])("Retry-After: %s, in any time zone", async (header, delay) => {
  vi.stubEnv("TZ", "Asia/Tokyo");
  vi.useFakeTimers({ now: Date.UTC(2030, 10, 6, 8, 49), toFake: ["Date"] });
  expect(retryAfterOf(await empty(503, { "retry-after": header }))).toBe(delay);
});
