import { ErrNotFound, is, mask, wrap } from "errwire";
import { serverInterceptor } from "errwire/connect";
import { withRichErrors } from "errwire/grpc";
import { serverMiddleware } from "errwire/nice-grpc";
import { describe, expect, test } from "vitest";
import { ErrDiskFull, ErrGone, ErrLocked, ErrStorage } from "../support/declarations.js";
import {
  connectServer,
  failureAt,
  grpcServer,
  niceServer,
  throwing,
  watchLog,
} from "../support/own-servers.js";

const lists = (service = "probe.v1.ProbeService") => ({
  [Symbol.for("errwire.service")]: service,
  unary: [ErrGone, ErrStorage],
  bidi: [ErrLocked],
});

describe.each([
  ["grpc-js", grpcServer],
  ["Connect", (unary, options) => connectServer(unary, serverInterceptor(options))],
  ["nice-grpc", (unary, options) => niceServer(unary, serverMiddleware(options))],
])("%s", (_, serve) => {
  test("an error that the method does not list is sent, and logged once", async () => {
    const log = watchLog();
    const server = serve(throwing(wrap(ErrLocked, "saving")), { throws: lists(), onError() {} });
    expect([is(await failureAt(server), ErrLocked), is(await failureAt(server), ErrLocked)]).toEqual([
      true,
      true,
    ]);
    expect(log().match(/\/probe\.v1\.ProbeService\/Unary sent users\.example\.com\/LOCKED/g)).toHaveLength(1);
  });

  test.each([
    ["a listed error", ErrGone, lists()],
    ["a child of one", ErrDiskFull, lists()],
    ["a built-in sentinel", ErrNotFound, lists()],
    ["a masked error", mask(ErrLocked), lists()],
    ["an undeclared error", new Error("m"), lists()],
    ["another service's error", ErrLocked, lists("other.v1.Other")],
    ["an error in one of several lists", ErrGone, [lists("other.v1.Other"), lists()]],
  ])("%s is not logged", async (_, thrown, throws) => {
    const log = watchLog();
    await failureAt(serve(throwing(thrown), { throws, onError() {} }));
    expect(log()).toBe("");
  });
});

test("a list of errors is refused in place of a service's lists", () => {
  expect(() => withRichErrors({}, { throws: [ErrGone] })).toThrow(/lists of errors by method/);
});
