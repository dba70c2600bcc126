// A google.rpc.Status as data, in each way that a library spells it.
import { createRegistry, toJson } from "@bufbuild/protobuf";
import { StringValueSchema } from "@bufbuild/protobuf/wkt";
import { loadSync } from "@grpc/proto-loader";
import * as e from "errwire";
import * as details from "errwire/details";
import { toProblem } from "errwire/http";
import { describe, expect, test } from "vitest";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import { answers } from "../support/answers.js";
import { cases, hostile } from "../support/cases.js";
import { domain, ErrGone, Quota } from "../support/declarations.js";
import { bytesOf } from "../support/wire.js";

const { as, Code, codeOf, findDetail, findDetails, format, fromStatus, is, toStatus, wrap } = e;
const { BadRequestSchema, detailSchemas, StatusSchema } = details;

const registry = createRegistry(...detailSchemas, CustomSchema);
const asJson = (status, options?) => toJson(StatusSchema, status, { registry, ...options });
const base64 = (bytes) => Buffer.from(bytes).toString("base64");
const withDetails = ({ code, message, details }, spell) => ({ code, message, details: details.map(spell) });
const typed = (name, rest?) => ({ "@type": `type.googleapis.com/${name}`, ...rest });
const gone = typed("google.rpc.ErrorInfo", { domain, reason: "USER_GONE" });

/** With `json`, proto-loader spells out each detail whose type is among the files. */
function loaded(options, ...files) {
  const includeDirs = ["node_modules/google-proto-files", "proto"];
  const { deserialize } = loadSync(["google/rpc/status.proto", ...files], { includeDirs, ...options })[
    "google.rpc.Status"
  ] as never;
  return (status) => deserialize(Buffer.from(bytesOf(status)));
}
const STANDARD = "google/rpc/error_details.proto";
const ENVELOPE = "errwire/v1/envelope.proto";
const USUAL = { keepCase: true, longs: String, enums: String, defaults: true, oneofs: true };

const spellings = {
  "plain Anys": (status) => withDetails(status, ({ typeUrl, value }) => ({ typeUrl, value })),
  "plain Anys in base64": (status) =>
    withDetails(status, ({ typeUrl, value }) => ({ typeUrl, value: base64(value) })),
  "proto-loader": loaded({}),
  "proto-loader's usual options": loaded(USUAL),
  "proto-loader, bytes: String": loaded({ bytes: String }),
  "proto-loader, bytes: Array": loaded({ bytes: Array }),
  "proto-loader through JSON.stringify": (status) => JSON.parse(JSON.stringify(loaded({})(status))),
  "proto-loader, json, with the standard details": loaded({ json: true }, STANDARD),
  "proto-loader, json, with the envelope": loaded({ json: true }, STANDARD, ENVELOPE),
  "proto-loader, json and the usual options": loaded({ json: true, ...USUAL }, STANDARD, ENVELOPE),
  "proto3 JSON": asJson,
  "proto3 JSON with the .proto's names": (status) =>
    asJson(status, { useProtoFieldName: true, enumAsInteger: true, alwaysEmitImplicit: true }),
  "grpcurl's JSON": (status) =>
    withDetails(status, ({ typeUrl, value }) => ({ "@type": typeUrl, "@value": base64(value) })),
  "Connect's JSON": (status) => ({
    ...withDetails(status, ({ typeUrl, value }) => ({ type: typeUrl.split("/")[1], value: base64(value) })),
    code: nameOf(status.code).toLowerCase(),
  }),
  "Google's JSON": (status) => ({
    error: { ...asJson(status), code: e.httpStatusOf(fromStatus(status)), status: nameOf(status.code) },
  }),
  "grpc-gateway's last chunk": (status) => ({ error: asJson(status) }),
};

function nameOf(code) {
  return Object.keys(Code).find((name) => Code[name] === code);
}

/** The bytes of a detail differ where a library writes out its empty fields. */
const said = (err) => ({
  ...answers(err),
  details: detailSchemas.map((schema) => findDetails(err, schema)),
  frames: e.framesOf(err),
});

describe.each(Object.entries(spellings))("%s", (_, spell) => {
  test.each(["typed", "child", "builtin", "appended", "passed", "joined", "context", "http", "debug"])(
    "%s arrives whole",
    (name) => {
      for (const audience of ["public", "internal"]) {
        const status = toStatus(cases[name](), { audience, maxBytes: 1e5 });
        if (status.details.length === 0) continue;
        const expected = said(fromStatus(status));
        expect(said(spell(status))).toEqual(expected);
        expect(said(fromStatus(spell(status)))).toEqual(expected);
      }
    },
  );

  test("details are found, also of a type that errwire does not know", () => {
    const value = spell(toStatus(cases.details()));
    for (const err of [value, fromStatus(value), wrap(value, "batch")]) {
      expect(as(err, Quota).fields).toEqual({ limit: 60, plan: "frëe" });
      expect(findDetail(err, BadRequestSchema).fieldViolations).toHaveLength(2);
      expect(findDetails(err, CustomSchema).map(({ note }) => note)).toEqual(["mine"]);
      expect([e.retryAfterOf(err), e.userMessageOf(err)]).toEqual([1500, "Zu viele"]);
    }
  });

  test("it is received below another error, and after fromStatus", () => {
    const value = spell(toStatus(ErrGone.create("SECRET")));
    for (const err of [wrap(value, "batch"), fromStatus(value)])
      expect(toStatus(err)).toMatchObject({ code: Code.INTERNAL, message: "internal error", details: [] });
  });
});

test("each standard detail is packed from JSON as protobuf-es packs it", () => {
  const text = { description: "déjà 🙂", subject: "s".repeat(200) };
  const sent = [
    e.detail(details.RetryInfoSchema, { retryDelay: { seconds: -3n, nanos: -5 } }),
    e.detail(details.DebugInfoSchema, { stackEntries: ["a", "", "b"], detail: "d" }),
    e.detail(details.QuotaFailureSchema, {
      violations: [
        { ...text, quotaDimensions: { a: "b" }, quotaValue: -(2n ** 63n), futureQuotaValue: 0n },
        {},
      ],
    }),
    e.detail(details.PreconditionFailureSchema, { violations: [{ ...text, type: "TOS" }] }),
    e.detail(BadRequestSchema, { fieldViolations: [{ field: "f", localizedMessage: { message: "m" } }] }),
    e.detail(details.RequestInfoSchema, { requestId: "r", servingData: "s" }),
    e.detail(details.ResourceInfoSchema, { resourceType: "t", resourceName: "n", owner: "o" }),
    e.detail(details.HelpSchema, { links: [{ url: "u", description: "d" }] }),
  ];
  const status = toStatus(ErrGone.create(undefined, { details: sent }), {
    audience: "internal",
    maxBytes: 1e5,
  });
  expect(e.detailsOf(asJson(status)).slice(1)).toEqual(sent);
});

test("a parsed problem is read, also without its grpcStatus", () => {
  const problem = JSON.parse(toProblem(wrap(cases.quota(), { httpStatus: 402, code: 8 })).body);
  const { grpcStatus: _, ...readable } = problem;
  for (const err of [problem, readable, fromStatus(problem), fromStatus(readable)])
    expect([as(err, Quota).fields.limit, codeOf(err), e.httpStatusOf(err)]).toEqual([60, 8, 402]);
});

test("a problem without its grpcStatus gives a BadRequest from its violations", () => {
  const violations = [{ field: "email", description: "is taken", reason: "TAKEN" }];
  const problem = { title: "Bad Request", status: 400, detail: "m", code: "INVALID_ARGUMENT", violations };
  expect(findDetail(problem, BadRequestSchema).fieldViolations).toMatchObject(violations);
  expect([codeOf(problem), format(problem, { style: "line" })]).toEqual([Code.INVALID_ARGUMENT, "m"]);
});

test.each([
  [{ code: "not_found", message: "m" }],
  [{ code: "NOT_FOUND", message: "m", domain, reason: "USER_GONE" }],
  [{ code: 404, message: "m", details: [] }],
  [{ code: 5, message: "m", details: [], sku: "A1" }],
  [{ error: { code: 5, message: "m" } }],
  [{ error: "m" }],
  [{ code: 0, message: "", details: [gone] }],
  [{ status: 404, code: "NOT_FOUND", message: "m" }],
  [e.toLog(ErrGone)],
])("%j gains no identity and no code", (value) => {
  expect([is(value, ErrGone), is(value, e.ErrNotFound), codeOf(value)]).toEqual([false, false, Code.UNKNOWN]);
});

test.each([
  [{ code: 5, message: "mine" }],
  [{ code: 5, details: "mine" }],
  [{ code: 5, message: "mine", details: ["a"] }],
  [{ code: 5, message: "mine", details: [], metadata: undefined }],
  [Object.assign(new Error("mine"), { code: 5, details: [] })],
])("%j stays a handler's own status, until fromStatus has it", (value) => {
  expect(toStatus(wrap(value, "ctx"))).toMatchObject({ code: 5, message: "mine" });
  expect(toStatus(fromStatus(value)).code).toBe(Code.INTERNAL);
});

test("fromStatus takes the bare forms that a question does not", () => {
  expect(codeOf(fromStatus({ code: "not_found", message: "m" }))).toBe(Code.NOT_FOUND);
  expect(codeOf(fromStatus({ error: { code: 5, message: "m" } }))).toBe(Code.NOT_FOUND);
});

test("an unreadable detail hides no other", () => {
  const circle = { fieldViolations: [] };
  circle.fieldViolations.push({ localizedMessage: circle, field: circle });
  const unreadable = [
    null,
    "text",
    hostile(),
    { typeUrl: "a/b.C", value: "!" },
    { type_url: "a/b.C", value: new Array(2 ** 32 - 1) },
    typed("google.rpc.BadRequest", circle),
    typed("google.rpc.BadRequest", { fieldViolations: new Array(2 ** 32 - 1) }),
    typed("google.rpc.RetryInfo", { retryDelay: { seconds: "9".repeat(1e5) } }),
    typed("google.rpc.constructor"),
    typed(CustomSchema.typeName, { note: circle }),
  ];
  const status = {
    code: 5,
    message: "m",
    details: [...unreadable, gone, typed(CustomSchema.typeName, { note: "n" })],
  };
  for (const err of [status, fromStatus(status)]) {
    expect([is(err, ErrGone), findDetail(err, CustomSchema).note]).toEqual([true, "n"]);
    expect([findDetail(err, BadRequestSchema), e.retryAfterOf(err)]).toEqual([undefined, undefined]);
    expect(format(err)).toMatch(/^\[NOT_FOUND\] m\n/);
  }
});

test("past the bound on details, the code and message remain", () => {
  const err = fromStatus({ code: 5, message: "m", details: new Array(2 ** 32 - 1) });
  expect([codeOf(err), err.message]).toEqual([5, "m"]);
});

test("beside an envelope that cannot be read, the message is not taken for a public one", () => {
  const status = {
    code: 5,
    message: "SECRET",
    details: [gone, typed("errwire.v1.Envelope", { nodes: "x" })],
  };
  expect([is(status, ErrGone), e.isTruncated(status), e.fieldsOf(status)]).toEqual([true, true, {}]);
  expect(toStatus(fromStatus(status), { relay: true }).message).not.toContain("SECRET");
});

test("findDetail reads a well-known type from JSON", () => {
  const status = { code: 5, details: [typed("google.protobuf.StringValue", { value: "v" })] };
  expect(findDetail(status, StringValueSchema).value).toBe("v");
});
