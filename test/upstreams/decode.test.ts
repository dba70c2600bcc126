// Pipes real grpcurl and curl, and what real servers tell them, into `errwire decode`.
import { spawnSync } from "node:child_process";
import { create, toBinary } from "@bufbuild/protobuf";
import { afterAll, describe, expect, test } from "vitest";
import { PASTES, printed, run } from "../cli/command.js";
import { RequestSchema } from "../gen/es/probe/v1/probe_pb.js";
import { spawn } from "../support/spawn.js";
import { program, startCockroach, startTemporal } from "./servers.js";

const servers = await Promise.all([
  spawn("server.js", { audience: "internal", service: "users" }),
  spawn("raw-server.js"),
  spawn("frameworks.js", { framework: "connect", audience: "internal", service: "users" }),
  spawn("../browser/server.js"),
  startCockroach(),
  startTemporal(),
]);
const [grpc, plain, http2, http1, cockroach, temporal] = servers.map(({ address }) => address);
afterAll(() => Promise.all(servers.map((server) => server.stop())));

/** Both output streams, in the order in which the program wrote them. */
function outputOf(command, args, input) {
  const env = { PATH: process.env.PATH };
  return spawnSync("sh", ["-c", '"$@" 2>&1', "sh", command, ...args], { input, env }).stdout;
}

function decoded(output) {
  const { status, stdout, stderr } = run(["decode"], output);
  expect([status, stderr], `${output}`).toEqual([0, ""]);
  return stdout;
}

function grpcurl(flags, request, address, method) {
  const asText = Object.entries(request).map(([name, value]) => `${name}: ${JSON.stringify(value)}`);
  const data = flags.includes("-format text") ? asText.join(" ") : JSON.stringify(request);
  return outputOf(program("grpcurl"), [
    "-plaintext",
    ...flags.split(" ").filter(Boolean),
    "-d",
    data,
    address,
    method,
  ]);
}

/** The `details` case, with its chain, frames and identity. */
function expectWhole(tree) {
  expect(tree).toMatch(
    /^\[RESOURCE_EXHAUSTED\] über 日本語 🙂 100%: more than 60 requests\n--- in users ---/,
  );
  expect(tree).toMatch(
    /cases\.js.*caused by Quota.*is: users.example.com\/QUOTA_EXCEEDED limit=60 plan="frëe"/s,
  );
  expect(tree).toMatch(/field="f1" description="is wrong".*retryDelay="1.500s"/s);
  expect(tree).toContain("probe.v1.Custom");
}

const PROBE = "-import-path test/proto -proto probe/v1/probe.proto";
const KNOWN = "-import-path node_modules/google-proto-files -proto google/rpc/error_details.proto";
const ENVELOPE = "-import-path proto -proto errwire/v1/envelope.proto";

describe.each([
  "",
  "-v",
  "-vv -format-error",
  "-format-error",
  "-format-error -emit-defaults",
  "-format text",
  "-format text -format-error",
  "-v -format text -format-error",
])("grpcurl %s", (flags) => {
  test.each([
    ["no", PROBE],
    ["the standard", `${PROBE} ${KNOWN}`],
    ["all", `${PROBE} ${KNOWN} ${ENVELOPE}`],
  ])("with the descriptors of %s details", (_, protos) => {
    const request = { error: "details", replies: 2 };
    const output = grpcurl(`${flags} ${protos}`, request, grpc, "probe.v1.ProbeService/ServerStream");
    const tree = decoded(output);
    expectWhole(tree);
    for (const [how, paste] of Object.entries(PASTES)) expect(printed(paste(`${output}`)), how).toBe(tree);
  });

  test.each([
    [1, "", /^\[CANCELLED\] \n/],
    [5, 'no "row" {"code":7}\n  in é', /^\[NOT_FOUND\] no "row" {"code":7}\\n {2}in é\n/],
  ])("without details: code %d", (size, error, tree) => {
    for (const method of ["Unary", "ServerStream"]) {
      expect(
        decoded(grpcurl(`${flags} ${PROBE}`, { size, error }, plain, `probe.v1.ProbeService/${method}`)),
      ).toMatch(tree);
    }
  });

  test("of cockroachdb/errors: the chain, with Go's frames", () => {
    const protos = "-import-path test/upstreams -proto echo.proto";
    const tree = decoded(grpcurl(`${flags} ${protos}`, { text: "wrapped" }, cockroach, "grpc.Echoer/Echo"));
    expect(tree).toMatch(/failures\.go:\d+.*caused by/s);
    expect(tree).not.toContain("is: ");
  });

  test("of Temporal, by reflection: a detail of its own, and no identity", () => {
    const method = "temporal.api.workflowservice.v1.WorkflowService/DescribeNamespace";
    const tree = decoded(grpcurl(flags, { namespace: "nowhere" }, temporal, method));
    expect(tree).toMatch(/^\[NOT_FOUND\] Namespace nowhere is not found.*NamespaceNotFoundFailure/s);
    expect(tree).not.toContain("is: ");
  });
});

test("grpcurl's own complaint is refused, and quoted", () => {
  expect(run(["decode"], grpcurl("", {}, plain, "probe.v1.ProbeService/Unary"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('found "Error invoking method'),
  });
});

function curl(flags, address, type, method, request) {
  const message = type.endsWith("json")
    ? Buffer.from(JSON.stringify(request))
    : toBinary(RequestSchema, create(RequestSchema, request));
  const body = type === "json" ? message : Buffer.concat([Buffer.of(0, 0, 0, 0, message.length), message]);
  const url = `http://${address}/probe.v1.ProbeService/${method}`;
  const args = [
    "-q",
    "-H",
    `content-type: application/${type}`,
    "--data-binary",
    "@-",
    ...flags.split(" "),
    url,
  ];
  return outputOf("curl", address === http2 ? [...args, "--http2-prior-knowledge"] : args, body);
}

describe.each([
  ["HTTP/1.1", "grpc-web+proto", http1, "Unary"],
  ["HTTP/1.1", "json", http1, "Unary"],
  ["HTTP/2", "grpc-web+proto", http2, "ServerStream"],
  ["HTTP/2", "grpc-web+json", http2, "ServerStream"],
  ["HTTP/2", "connect+json", http2, "ServerStream"],
])("curl over %s, for application/%s", (_, type, address, method) => {
  const call = (flags, error) => curl(flags, address, type, method, { error, replies: 2 });

  test.each(["-s", "-si", "-i", "-sv", "-s -D -", "-si --raw"])("with %s", (flags) => {
    expectWhole(decoded(call(flags, "details")));
  });

  test("the response as a terminal shows it, and its frames as base64", () => {
    if (type !== "json") expectWhole(decoded(outputOf("base64", [], call("-s", "details"))));
    expectWhole(decoded(`${call("-si", "details")}`.replace(/[^\P{Cc}\r\n]/gu, "")));
  });
});

test.each(["-si", "-sv"])("curl %s of gRPC itself, with details and without", (flags) => {
  const call = (address, method, request) =>
    curl(`${flags} --http2-prior-knowledge -H te:trailers`, address, "grpc", method, request);
  for (const method of ["Unary", "ServerStream"]) {
    expectWhole(decoded(call(grpc, method, { error: "details", replies: 2 })));
    expect(decoded(call(plain, method, { error: "100% é", size: 5 }))).toMatch(/^\[NOT_FOUND\] 100% é\n/);
  }
});
