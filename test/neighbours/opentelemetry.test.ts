import { SpanKind, SpanStatusCode } from "@opentelemetry/api";
import {
  BasicTracerProvider,
  InMemorySpanExporter,
  SimpleSpanProcessor,
} from "@opentelemetry/sdk-trace-base";
import { Code, RichError } from "errwire";
import { describe, expect, test, vi } from "vitest";
import { KINDS } from "../support/probe.js";
import { start } from "../support/servers.js";
import { compileRecipe } from "./support/recipes.js";
import { startUpstream } from "./support/upstream.js";

const traced = await start(new URL("support/traced-server.cjs", import.meta.url).href);
let calls = 0;

async function spanOf(kind, request) {
  const { err } = await traced.call(kind, request);
  const lines = () => traced.stderr().match(/^\{.*\}$/gm) ?? [];
  calls++;
  await vi.waitFor(() => expect(lines()).toHaveLength(calls), 10_000);
  const { status, attributes } = JSON.parse(lines().at(-1));
  return { err, status, code: attributes["rpc.grpc.status_code"] };
}

describe.each(KINDS)("instrumentation-grpc, %s", (kind) => {
  const ways = ["throw", "reject", "report", "later", "emit", "destroy", "destroyFirst", "twice"];
  if (kind === "clientStream" || kind === "bidi") ways.push("loop");
  if (kind === "serverStream" || kind === "bidi") ways.push("pipeline", "endsWithTrailers");

  test.each(ways)("%s: the span has the status that was sent", async (how) => {
    for (const [error, sent] of [
      ["wrapped", Code.NOT_FOUND],
      ["native", Code.UNKNOWN],
      ["dbCode", Code.UNKNOWN],
    ]) {
      const { err, status, code } = await spanOf(kind, { error, how, replies: 1 });
      expect([err.code, code]).toEqual([sent, sent]);
      expect(status).toEqual({ code: SpanStatusCode.ERROR, message: err.details });
    }
  });

  test.each(["ok", "afterEnd"])("%s: a call that succeeded has a span that says so", async (how) => {
    expect(await spanOf(kind, { error: "native", how })).toEqual({
      err: null,
      status: { code: SpanStatusCode.UNSET },
      code: Code.OK,
    });
  });
});

describe("the recipe", async () => {
  const { recordError } = await import(compileRecipe("record-error"));
  const upstream = await startUpstream();

  function recorded(err, kind?) {
    const exporter = new InMemorySpanExporter();
    const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
    const span = provider.getTracer("test").startSpan("call", { kind });
    recordError(span, err, kind);
    span.end();
    return exporter.getFinishedSpans()[0];
  }

  test("records a remote error with its identity and frames", async () => {
    expect(recorded(await upstream.fail("gone"))).toMatchObject({
      status: { code: SpanStatusCode.ERROR },
      attributes: { "error.type": "users.example.com/USER_GONE" },
      events: [{ attributes: { "exception.stacktrace": expect.stringMatching(/in users.*loadUser/s) } }],
    });
  });

  test("every code is a client's error, and six are a server's", () => {
    const codes = Array.from({ length: 16 }, (_, i) => i + 1);
    const errorsOf = (kind) =>
      codes.filter((code) => recorded(new RichError({ code }), kind).status.code === SpanStatusCode.ERROR);
    expect(errorsOf(SpanKind.CLIENT)).toEqual(codes);
    expect(errorsOf(SpanKind.SERVER)).toEqual([2, 4, 12, 13, 14, 15]);
  });
});
