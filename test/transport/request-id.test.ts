import { Code, codeOf, findDetails, format, is, toLog } from "errwire";
import { RequestInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { fetchFailure, requestFor } from "../support/clients.js";
import { ErrGone } from "../support/declarations.js";
import { FRAMEWORKS, serve } from "../support/serve.js";

const idsIn = (err) => findDetails(err, RequestInfoSchema).map(({ requestId }) => requestId);
const upstream = (await serve("grpc", "internalId")).internalId;
const NAMES = [
  "public",
  "randomId",
  "recordedId",
  "internalId",
  "tinyId",
  "relayedId",
  "keptId",
  "callersId",
];

describe.each(FRAMEWORKS)("%s", async (framework) => {
  const servers = await serve(framework, ...NAMES);
  const withId = (id, error = "native") =>
    servers.callersId.observe(error, { headers: { "x-request-id": encodeURIComponent(JSON.stringify(id)) } });

  test("there is no id without the option", async () => {
    const err = await servers.public.fail("sentinel");
    expect([idsIn(err), "requestId" in toLog(err)]).toEqual([[], false]);
  });

  test("an id ties the caller's fixed text to the log line, and is new for each failure", async () => {
    const { err, log } = await servers.randomId.observe("native");
    const [id] = idsIn(err);
    expect(id).toMatch(/^[0-9a-f]{16}$/);
    expect(format(err, { style: "line" })).toBe("unknown error");
    expect(log).toMatch(new RegExp(`^errwire: .* \\(request id ${id}\\) failed: .*SECRET`));
    expect(idsIn(await servers.randomId.fail("native"))).not.toEqual([id]);
  });

  test.each(["recordedId", "internalId"])(
    "%s: onError, format and toLog have the caller's id",
    async (name) => {
      for (const error of ["sentinel", "wrapped", "plain", "string", "masked", "joined", "hostile"]) {
        const { err, reported } = await servers[name].observe(error);
        const [{ requestId }] = reported;
        expect([error, idsIn(err), toLog(err).requestId]).toEqual([error, [requestId], requestId]);
        expect(format(err)).toContain(requestId);
        expect(format(err, { style: "trail" })).toContain(`(request id ${requestId})`);
      }
    },
  );

  test("it survives withholding, and an upstream's id stays behind a public server", async () => {
    for (const [name, code] of [
      ["recordedId", Code.INTERNAL],
      ["relayedId", Code.NOT_FOUND],
    ]) {
      const { err, reported } = await servers[name].observe("wrapped", { via: [upstream] });
      expect([codeOf(err), idsIn(err)]).toEqual([code, [reported[0].requestId]]);
    }
  });

  test("an internal caller gets each server's id, the nearest first", async () => {
    for (const next of [upstream, { ...upstream, as: "calling" }]) {
      const { err, reported } = await servers.internalId.observe("wrapped", { via: [next] });
      expect(new Set(idsIn(err)).size).toBe(2);
      expect([idsIn(err)[0], toLog(err).requestId]).toEqual([reported[0].requestId, reported[0].requestId]);
    }
  });

  test("the server's id comes before one that the handler attached", async () => {
    for (const name of ["recordedId", "internalId"]) {
      const { err, reported } = await servers[name].observe("ownId");
      expect(toLog(err).requestId).toBe(reported[0].requestId);
    }
  });

  test("an undeclared error that is kept has one too", async () => {
    const { err, reported } = await servers.keptId.observe("ownCode", { size: 5 });
    expect(idsIn(err)).toEqual([reported[0].requestId]);
  });

  test.each([
    ["req-7", "req-7"],
    ["%s %d %j", "%s %d %j"],
    [4711, "4711"],
  ])("the caller's id %j is used", async (given, id) => {
    const { err, log } = await withId(given);
    expect(idsIn(err)).toEqual([id]);
    expect(log).toContain(`(request id ${id}) failed`);
  });

  test.each([
    ["a new line and an escape", "a\nerrwire: forged\r\x1b[2J\u202e\u2028"],
    ["a long text", "x".repeat(5000)],
    ["many control characters", "\0".repeat(500)],
    ["wide characters", "語".repeat(500)],
    ["an emoji at the cut", `${"x".repeat(127)}🙂`],
    ["half an emoji", "\ud83d"],
  ])("an id with %s stays short text, the same on both sides", async (_, given) => {
    const { err, log } = await withId(given);
    const [id] = idsIn(err);
    expect(id).toMatch(/^[^\p{Cc}\p{Surrogate}\u202e\u2028]{1,128}$/u);
    expect(log.split("\n")[0]).toContain(`(request id ${id}) failed`);
    expect(codeOf(err)).toBe(Code.UNKNOWN);
  });

  test.each([[""], [null], [{}], [["a", "b"]]])(
    "%j is no id, and a random one takes its place",
    async (given) => {
      expect(idsIn((await withId(given)).err)).toEqual([expect.stringMatching(/^[0-9a-f]{16}$/)]);
    },
  );

  test("a function that throws is logged, and the caller still gets its error and an id", async () => {
    const { err, log } = await servers.callersId.observe("sentinel");
    expect([is(err, ErrGone), idsIn(err).length]).toEqual([true, 1]);
    expect(log).toContain("errwire: requestId threw");
  });

  if (framework !== "http") return;

  test("the body has the id as a member", async () => {
    await servers.events();
    const body = await (await fetchFailure(servers.recordedId.address, requestFor("native"))).json();
    expect((await servers.events()).at(-1).requestId).toBe(body.requestId);
    expect(body.requestId).toHaveLength(16);
  });
});
