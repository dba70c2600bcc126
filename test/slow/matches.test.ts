// A gateway on each framework, in front of a server that knows nothing of errwire.
import { Code, codeOf, detailsOf, format, is, sentinel } from "errwire";
import { describe, expect, test } from "vitest";
import { fail, fetchFailure, requestFor } from "../support/clients.js";
import { FRAMEWORKS, serve } from "../support/serve.js";
import { start } from "../support/servers.js";

/** The caller's declaration has no `matches`, so only the identity can make it match. */
const ErrCompacted = sentinel({ domain: "jobs.example.com", reason: "COMPACTED", message: "gone" });

const TEXT = "shard 7 has been compacted";
const { address } = await start("raw-server.js");
const { internal } = await serve("grpc", "internal");
const upstream = (framework) => ({ framework, address });

const ROUTES = [
  ["by grpc-js", [upstream("grpc")]],
  ["by Connect", [upstream("connect")]],
  ["by nice-grpc", [upstream("nice")]],
  ["wrapped", [{ ...upstream("grpc"), as: "calling" }]],
  ["after an internal hop", [internal, { ...upstream("grpc"), as: "asking shard 7" }]],
];

const PUBLIC = ["matching", "matchingKeep", "matchingStrict", "matchingAs"];
const INTERNAL = ["matchingInternal", "matchingInternalKeep"];
const UNLISTED = ["unlistedAs", "unlistedAsKeep", "unlistedAsWrapped"];

/** All of the answer, as text. */
async function answerOf({ framework, address }, options) {
  if (framework !== "http") {
    const { details, metadata } = await fail({ framework: "grpc", address }, TEXT, options);
    return `${details} ${Object.entries(metadata.getMap())}`;
  }
  const response = await fetchFailure(address, requestFor(TEXT, options));
  const body = await response.json();
  return `${[...response.headers]} ${JSON.stringify(body)} ${Buffer.from(body.grpcStatus ?? "", "base64")}`;
}

describe.each(FRAMEWORKS)("%s", async (framework) => {
  const servers = await serve(framework, ...PUBLIC, ...INTERNAL, ...UNLISTED, "matchingHook");

  describe.each(ROUTES)("an upstream's error, received %s,", (_, via) => {
    const options = { size: Code.OUT_OF_RANGE, via };

    test("goes out as the declared one, and its text is logged", async () => {
      for (const name of [...PUBLIC, ...INTERNAL]) {
        const { err, log } = await servers[name].observe(TEXT, options);
        const context = INTERNAL.includes(name) && via[0].as ? "calling: " : "";
        expect([is(err, ErrCompacted), codeOf(err), format(err, { style: "line" })], name).toEqual([
          true,
          Code.FAILED_PRECONDITION,
          `${context}that revision is gone`,
        ]);
        expect(log, name).toMatch(
          /^errwire: .*as the declared error that it matches.*shard 7 has been compacted/,
        );
        expect(await answerOf(servers[name], options), name).not.toMatch(/shard|x-upstream/);
      }
    });

    test("is given to onError", async () => {
      const { log, reported } = await servers.matchingHook.observe(TEXT, options);
      expect([log, reported]).toMatchObject(["", [{ message: expect.stringContaining(TEXT), code: 9 }]]);
    });

    test("stays withheld when what `as` gives is thrown, unless it is listed", async () => {
      for (const name of UNLISTED) {
        const { err, log } = await servers[name].observe(TEXT, options);
        expect([codeOf(err), detailsOf(err), log.includes(TEXT)], name).toEqual([Code.INTERNAL, [], true]);
        expect(await answerOf(servers[name], options), name).not.toMatch(/shard|x-upstream/);
      }
    });
  });
});
