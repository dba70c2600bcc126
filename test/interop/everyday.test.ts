// Validation, retries and request ids, as a Go client with a retry policy meets them.
import { join } from "node:path";
import { Code } from "errwire";
import { describe, expect, test } from "vitest";
import { sendsHeaders } from "../support/framework-limits.js";
import { run } from "../support/run.js";
import { GRPC_FRAMEWORKS, serve } from "../support/serve.js";

const cwd = join(import.meta.dirname, "go");
const retrier = join(import.meta.dirname, "build/retrier");
run(join(import.meta.dirname, "../../node_modules/.bin/buf"), ["generate"], { cwd });
run("go", ["build", "-o", retrier, "./retrier"], { cwd });

describe.each(GRPC_FRAMEWORKS)("Go as a client of %s", async (framework) => {
  const servers = await serve(framework, "recordedId");

  async function callFromGo(error, size = 0) {
    await servers.events();
    const found = JSON.parse(run(retrier, [servers.recordedId.address, error, `${size}`]));
    return { found, events: await servers.events() };
  }

  test("reads badRequest's violations and the request id", async () => {
    const { found, events } = await callFromGo("invalid", 2);
    expect(found).toEqual({
      code: Code.INVALID_ARGUMENT,
      reason: "BAD_REQUEST",
      violations: [0, 1].map((i) => ({ field: `rows[${i}].email`, description: "has no @" })),
      requestId: events.at(-1).requestId,
    });
  });

  test("waits as it is told", async () => {
    const { found, events } = await callFromGo("busy");
    const times = events.flatMap(({ calledAt }) => calledAt ?? []);
    expect(found).toMatchObject({ code: Code.UNAVAILABLE, reason: "BUSY", retryMs: 300 });
    expect(times).toHaveLength(sendsHeaders(framework) ? 1 : 3);
    for (let i = 1; i < times.length; i++) expect(times[i] - times[i - 1]).toBeGreaterThanOrEqual(300);
  });
});
