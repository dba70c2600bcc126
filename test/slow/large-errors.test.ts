// Errors far over the budget, through each adapter.
import { connect } from "node:http2";
import { buffer } from "node:stream/consumers";
import { ErrBadRequest, findDetail, findDetails, is, isTruncated } from "errwire";
import { BadRequestSchema, RequestInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { fail, fetchFailure, requestFor } from "../support/clients.js";
import { ErrGone } from "../support/declarations.js";
import { FRAMEWORKS, serve } from "../support/serve.js";
import { blockSize } from "../support/wire.js";

describe.each(FRAMEWORKS)("%s", async (framework) => {
  const servers = await serve(framework, "public", "internal", "internalId", "tinyId");

  test.each([
    ["long", 200_000],
    ["violations", 5000],
    ["blob", 200_000],
    ["deep", 1500],
    ["identities", 2000],
  ])("a request id survives the shedding of %s", async (error, size) => {
    for (const name of ["internalId", "tinyId"]) {
      const { err, reported } = await servers[name].observe(error, { size });
      const ids = findDetails(err, RequestInfoSchema).map(({ requestId }) => requestId);
      expect([ids, is(err, ErrGone)]).toEqual([[reported[0].requestId], true]);
      if (name === "internalId") expect(isTruncated(err)).toBe(true);
      if (framework === "grpc") expect(blockSize(err)).toBeLessThanOrEqual(4096);
    }
  });

  const inBody = { connect: "connectProtocol", http: "http" }[framework];
  if (!inBody) return;

  test("a body holds 1,000 violations whole", async () => {
    const err = await fail({ ...servers.public, framework: inBody }, "invalid", { size: 1000 });
    expect([findDetail(err, BadRequestSchema).fieldViolations.length, isTruncated(err)]).toEqual([
      1000,
      false,
    ]);
  });

  test.each([
    ["invalid", 3000],
    ["long", 1_000_000],
    ["cjk", 1_000_000],
    ["identities", 2000],
  ])("a body with %s of %i keeps to 64 KB", async (error, size) => {
    const err = await fail({ ...servers.internal, framework: inBody }, error, { size });
    expect([is(err, [ErrGone, ErrBadRequest]), isTruncated(err)]).toEqual([true, true]);
    expect(await bodyLength(servers.internal, requestFor(error, { size }))).toBeLessThanOrEqual(65_536);
  });
});

async function bodyLength({ framework, address }, request) {
  if (framework === "http") return (await (await fetchFailure(address, request)).arrayBuffer()).byteLength;
  const session = connect(`http://${address}`);
  const headers = {
    ":method": "POST",
    ":path": "/probe.v1.ProbeService/Unary",
    "content-type": "application/json",
  };
  const body = await buffer(session.request(headers).end(JSON.stringify(request)));
  session.close();
  expect(JSON.parse(`${body}`).details).not.toEqual([]);
  return body.length;
}
