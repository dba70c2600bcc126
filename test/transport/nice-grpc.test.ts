import { as, Code, findDetail, is, toStatus } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { clientMiddleware } from "errwire/nice-grpc";
import { ClientError, composeClientMiddleware, createChannel, createClientFactory } from "nice-grpc";
import { errorDetailsClientMiddleware } from "nice-grpc-error-details";
import { expect, onTestFinished, test, vi } from "vitest";
import { ErrGone, Quota } from "../support/declarations.js";
import { lowerCasedService } from "../support/probe.js";
import { start } from "../support/servers.js";

const grpcJs = await start("server.js", { audience: "internal" });

function clientFor(server, middleware = clientMiddleware()) {
  const channel = createChannel(server.address);
  onTestFinished(() => channel.close());
  return createClientFactory().use(middleware).create(lowerCasedService, channel);
}

const failure = (promise) => promise.catch((err) => err);

test("a ClientError from a grpc-js server matches, and the caller's onTrailer still runs", async () => {
  const onTrailer = vi.fn();
  const err = await failure(clientFor(grpcJs).unary({ error: "quota" }, { onTrailer }));
  expect(err).toBeInstanceOf(ClientError);
  expect([as(err, Quota).fields.limit, err.cause.message]).toEqual([
    60,
    "checking quota: more than 60 requests",
  ]);
  expect([onTrailer.mock.calls.length, toStatus(err).code]).toEqual([1, Code.INTERNAL]);
});

test("so does a stream's, after its replies", async () => {
  const replies = [];
  const read = async () => {
    for await (const reply of clientFor(grpcJs).serverStream({ error: "wrapped", replies: 2 }))
      replies.push(reply);
  };
  expect([is(await failure(read()), ErrGone), replies.length]).toEqual([true, 2]);
});

test.each([[["details"]], [["errwire", "details"]], [["details", "errwire"]]])(
  "what nice-grpc-error-details sends is read, with the server middleware %j",
  async (use) => {
    const server = await start("frameworks.js", { framework: "nice", use });
    for (const err of [
      await failure(clientFor(server).unary({ error: "rich" })),
      await server.fail("rich"),
    ]) {
      expect([
        as(err, Quota).fields.limit,
        findDetail(err, BadRequestSchema).fieldViolations[0].field,
      ]).toEqual([5, "id"]);
    }
  },
);

test("nice-grpc-error-details reads what errwire sends", async () => {
  const server = await start("frameworks.js", { framework: "nice", audience: "internal" });
  const { extra } = await failure(
    clientFor(server, errorDetailsClientMiddleware).unary({ error: "details" }),
  );
  expect(extra).toContainEqual(
    expect.objectContaining({ reason: "QUOTA_EXCEEDED", metadata: { limit: "60", plan: "frëe" } }),
  );
  expect(extra.find((item) => item.$type === "google.rpc.BadRequest").fieldViolations).toHaveLength(2);
});

test("one client can use both middlewares", async () => {
  const both = composeClientMiddleware(errorDetailsClientMiddleware, clientMiddleware());
  const err = await failure(clientFor(grpcJs, both).unary({ error: "quota" }));
  expect([as(err, Quota).fields.limit, err.extra[0].reason]).toEqual([60, "QUOTA_EXCEEDED"]);
});
