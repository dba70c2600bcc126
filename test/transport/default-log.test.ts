// What a server without an `onError` writes to stderr.
import { Code, codeOf, format } from "errwire";
import { describe, expect, test, vi } from "vitest";
import { freePort } from "../support/probe.js";
import { FRAMEWORKS, logIn, serve } from "../support/serve.js";

const line = (err) => format(err, { style: "line" });
const upstream = (await serve("grpc", "internal")).internal;

describe.each(FRAMEWORKS)("%s", async (framework) => {
  const servers = await serve(framework, "public", "internal", "relayAll");

  test.each([
    ["an upstream's", "pool", [upstream]],
    ["a wrapped upstream's", "pool", [{ ...upstream, as: "calling" }]],
    ["a foreign error's", "foreignPool"],
    ["a masked error's", "maskedPool"],
    ["a joined error's", "joinedPool"],
    ["a thrown string's", "textPool"],
    ["a codeless RichError's", "codelessPool"],
  ])("%s text that the caller does not get is logged once", async (_, error, via?) => {
    const { err, log } = await servers.public.observe(error, { via });
    expect([codeOf(err), line(err)]).toEqual([Code.UNAVAILABLE, "unavailable"]);
    expect(log).toMatch(/^errwire: .* failed \(sent as UNAVAILABLE without its text.*db pool exhausted/);
    expect(log.match(/^errwire: /gm)).toHaveLength(1);
  });

  test("an upstream that cannot be reached is logged", async () => {
    const closed = { framework: "grpc", address: `127.0.0.1:${await freePort()}` };
    const { err, log } = await servers.public.observe("pool", { via: [closed] });
    expect([line(err), log]).toEqual(["unavailable", expect.stringContaining("ECONNREFUSED")]);
  });

  test("a portable class without a message, and the handler's own abort, are logged", async () => {
    expect((await servers.public.observe("portable")).log).toContain("deadlock");
    expect((await servers.public.observe("abort")).log).toContain("sent as CANCELLED");
  });

  test("an upstream's error that became INTERNAL names the relay option", async () => {
    const { log } = await servers.public.observe("wrapped", { via: [upstream] });
    expect(log).toMatch(/sent as INTERNAL: see the relay option.*user is gone/);
  });

  test.each(["sentinel", "wrapped", "quota", "coded", "plain", "pool", "bareCode", "deadlock", "invalid"])(
    "%s says what was meant for the caller, and is not logged",
    async (error) => {
      expect((await servers.public.observe(error)).log).toBe("");
    },
  );

  test("nothing is logged where the caller gets the text", async () => {
    expect((await servers.internal.observe("foreignPool")).log).toBe("");
    expect((await servers.relayAll.observe("pool", { via: [upstream] })).log).toBe("");
  });

  test.each([5, 57, 400])(
    "an undeclared error's own code %i is dropped, and the line says what to do",
    async (size) => {
      for (const name of ["public", "internal"]) {
        const { err, log } = await servers[name].observe("ownCode", { size });
        expect(codeOf(err)).toBe(Code.UNKNOWN);
        expect(log).toMatch(new RegExp(`not with its own code ${size},.*mapError.*undeclared: "keep"`));
      }
    },
  );

  async function logAfterCancelling(error) {
    const events = [];
    const until = (key) =>
      vi.waitUntil(async () => {
        events.push(...(await servers.events()));
        return events.some((event) => key in event);
      }, 20_000);
    await servers.events();
    const caller = new AbortController();
    const call = servers.public.fail(error, { signal: caller.signal });
    await until("calledAt");
    caller.abort();
    await Promise.all([call, until("answered")]);
    return logIn(events);
  }

  test("the caller's own cancellation is not logged, and a fault after it is", async () => {
    expect(await logAfterCancelling("afterCancel")).toBe("");
    expect(await logAfterCancelling("afterCancelFault")).toContain("clean-up failed");
  });
});
