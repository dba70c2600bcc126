// The examples of docs/received-errors.md, as written, in front of the real servers.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { as, Code, codeOf, detailsOf, findDetail, is, mask, toStatus } from "errwire";
import { fromCockroachError } from "errwire/cockroach";
import { afterAll, describe, expect, test } from "vitest";
import { run, tsc } from "../support/run.js";
import { spawn } from "../support/spawn.js";
import { call, ECHO, failure } from "./call.js";
import { program, startCockroach, startEtcd, startTemporal } from "./servers.js";

const running = [];
const kept = (server) => running[running.push(server) - 1];
afterAll(() => Promise.all(running.map((server) => server.stop())));

const folder = resolve("test/upstreams/build");
const etcd = kept(await startEtcd()).address;
const temporal = kept(await startTemporal()).address;
const cockroach = kept(await startCockroach()).address;

/** Compiles the examples, with Temporal's messages as its server describes them. */
function buildExamples() {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/src`, { recursive: true });
  const image = `${folder}/temporal.binpb`;
  const symbols = ["workflowservice.v1.WorkflowService", "errordetails.v1.QueryFailedFailure"];
  const plugins = [{ local: "protoc-gen-es", out: "gen", opt: ["target=js+dts", "import_extension=js"] }];
  const generate = (input) =>
    run("npx", [
      "buf",
      "generate",
      input,
      "-o",
      `${folder}/out`,
      "--template",
      JSON.stringify({ version: "v2", plugins }),
    ]);
  for (const symbol of symbols) {
    run(program("grpcurl"), [
      "-plaintext",
      "-protoset-out",
      image,
      temporal,
      "describe",
      `temporal.api.${symbol}`,
    ]);
    generate(image);
  }
  generate("test/upstreams/proto");
  cpSync(`${folder}/out/gen`, `${folder}/src/gen`, { recursive: true });

  const blocks = [...readFileSync("docs/received-errors.md", "utf8").matchAll(/```typescript\n(.*?)```/gs)];
  const files = blocks.map(([, code], i) => {
    writeFileSync(`${folder}/src/example${i + 1}.ts`, code);
    return `src/example${i + 1}.ts`;
  });
  for (const file of ["handlers.ts", "call.js"]) cpSync(`test/upstreams/${file}`, `${folder}/src/${file}`);
  const compilerOptions = {
    ...{ strict: true, allowJs: true, skipLibCheck: true, noImplicitReturns: true },
    ...{ target: "es2022", module: "nodenext", types: ["node"], rootDir: "src", outDir: "out" },
  };
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions, files }));
  tsc(["-p", folder]);
}

buildExamples();
const load = (name) => import(`${folder}/out/${name}.js`);
const { ErrCompacted, AlreadyStarted, nextStep } = await load("example1");
const { ErrNoAccount } = await load("example2");
const kv = (await load("gen/etcd_pb")).KV.method;
const workflows = (await load("gen/temporal/api/workflowservice/v1/service_pb")).WorkflowService.method;
const temporalDetails = await load("gen/temporal/api/errordetails/v1/message_pb");

const upstreams = { etcdserverpb: etcd, temporal, grpc: cockroach };
const paths = [kv.range, kv.put, workflows.startWorkflowExecution, workflows.queryWorkflow, ECHO].map(
  ({ parent, name }) => `/${parent.typeName}/${name}`,
);
const startGateway = async (config) =>
  kept(await spawn(new URL("gateway.js", import.meta.url), { upstreams, paths, ...config }));
const [gateway, cockroachGateway, internal, relaying] = await Promise.all([
  startGateway({ example: "example1" }),
  startGateway({ example: "example2" }),
  startGateway({ options: { audience: "internal" } }),
  startGateway({ options: { relay: true, requestId: true } }),
]);

const trailerOf = (err) => err.metadata.get("grpc-status-details-bin")[0] ?? Buffer.alloc(0);
const typesIn = (err) => detailsOf(err).map(({ typeUrl }) => typeUrl.split("/")[1]);

/** The caller got what it gets if the gateway throws `declared` itself, and nothing else. */
function expectSent(err, declared) {
  const { code, message } = toStatus(declared);
  expect([err.code, err.details, detailsOf(err)]).toEqual([code, message, detailsOf(declared)]);
  expect(trailerOf(err).toString("latin1")).not.toMatch(
    /etcd|mvcc|temporal|job-|request-|cockroach|no such|shard|\.go\b/i,
  );
}

const expectWithheld = (err) =>
  expect([err.code, err.details, typesIn(err)]).toEqual([Code.INTERNAL, "internal error", []]);

describe("etcd", async () => {
  const key = Buffer.from("k");
  for (let i = 0; i < 3; i++) await call(etcd, kv.put, { key });
  await call(etcd, kv.compact, { revision: 3n });
  const compacted = (address) => failure(call(address, kv.range, { key, revision: 1n }));
  const future = (address) => failure(call(address, kv.range, { key, revision: 99n }));

  test.each([
    ["directly", etcd],
    ["after an internal hop", internal.address],
  ])("two errors of one code are told apart %s", async (_, address) => {
    const errors = [await compacted(address), await future(address)];
    expect(errors.map(codeOf)).toEqual([Code.OUT_OF_RANGE, Code.OUT_OF_RANGE]);
    expect(errors.map(nextStep)).toEqual(["read the latest revision", "give up"]);
    expect(errors.map((err) => is(mask(err, { pass: ErrCompacted }), ErrCompacted))).toEqual([true, false]);
  });

  test("a public caller gets the declared error, and no other", async () => {
    expectSent(await compacted(gateway.address), ErrCompacted);
    expectWithheld(await future(gateway.address));
    expectWithheld(await failure(call(gateway.address, kv.put, { key, lease: 7n })));
    await expect(call(gateway.address, kv.range, { key })).resolves.toBeDefined();
  });
});

describe("Temporal", async () => {
  const namespace = "default";
  const taskQueue = { name: "jobs" };
  const start = (address, more) =>
    call(address, workflows.startWorkflowExecution, {
      ...{ namespace, taskQueue, workflowId: "job-1", workflowType: { name: "Job" } },
      requestId: `request-${crypto.randomUUID()}`,
      ...more,
    });
  const { runId } = await start(temporal);

  test.each([
    ["directly", temporal],
    ["after an internal hop", internal.address],
    ["through the gateway", gateway.address],
  ])("a detail gives the fields %s", async (_, address) => {
    const err = await failure(start(address));
    expect([as(err, AlreadyStarted).fields, nextStep(err)]).toEqual([{ runId }, `wait for ${runId}`]);
  });

  test("a public caller gets the declared error, and no other", async () => {
    expectSent(await failure(start(gateway.address)), new AlreadyStarted({ runId }));
    expectWithheld(await failure(start(gateway.address, { namespace: "none" })));
  });

  test("a request id comes after the relayed detail, since Temporal's Go client reads only the first", async () => {
    expect(typesIn(await failure(start(relaying.address)))).toEqual([
      temporalDetails.WorkflowExecutionAlreadyStartedFailureSchema.typeName,
      "google.rpc.RequestInfo",
    ]);
  });

  test("the stack trace of a failed query is not relayed", async () => {
    const poll = () => call(temporal, workflows.pollWorkflowTaskQueue, { namespace, taskQueue });
    await call(temporal, workflows.respondWorkflowTaskCompleted, {
      namespace,
      taskToken: (await poll()).taskToken,
    });
    const stackTrace = "at secretFunction (worker.ts:1:1)";
    async function failedQuery(address) {
      const query = { namespace, execution: { workflowId: "job-1" }, query: { queryType: "state" } };
      const pending = failure(call(address, workflows.queryWorkflow, query));
      await call(temporal, workflows.respondQueryTaskCompleted, {
        namespace,
        taskToken: (await poll()).taskToken,
        completedType: 2,
        errorMessage: "no state yet",
        failure: { message: "no state yet", stackTrace },
      });
      return pending;
    }

    const direct = await failedQuery(temporal);
    expect(findDetail(direct, temporalDetails.QueryFailedFailureSchema).failure.stackTrace).toBe(stackTrace);
    const relayed = await failedQuery(relaying.address);
    expect([relayed.code, relayed.details]).toEqual([direct.code, "no state yet"]);
    expect(trailerOf(relayed).includes("secretFunction")).toBe(false);
  });
});

describe("a server on cockroachdb/errors", () => {
  const echo = (address, value) => failure(call(address, ECHO, { value }));

  test.each(["sentinel", "wrapped", "joined", "infix", "deep"])(
    "its sentinel is declared: %s",
    async (name) => {
      expect(as(fromCockroachError(await echo(cockroach, name)), [ErrCompacted, ErrNoAccount]).reason).toBe(
        "NO_ACCOUNT",
      );
      expectSent(await echo(cockroachGateway.address, name), ErrNoAccount);
    },
  );

  test.each(["handled", "reworded", "secondary", "enoent", "status"])(
    "any other is withheld: %s",
    async (name) => {
      expectWithheld(await echo(cockroachGateway.address, name));
    },
  );
});
