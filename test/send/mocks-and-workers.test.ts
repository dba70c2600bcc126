// What the pages on testing and on worker threads warn of.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { Code, fromStatus, is, toStatus } from "errwire";
import { toServiceError } from "errwire/grpc";
import { expect, test } from "vitest";
import { ErrGone } from "../support/declarations.js";

test("a mock's error counts as received only after fromStatus", () => {
  const own = [ErrGone, { code: Code.NOT_FOUND }, toServiceError(ErrGone)];
  expect(own.map((err) => toStatus(err).code)).toEqual(own.map(() => Code.NOT_FOUND));
  expect(own.map((err) => toStatus(fromStatus(toStatus(err))).code)).toEqual(own.map(() => Code.INTERNAL));
});

test("cloning, JSON and a worker's uncaught error lose the identity", async () => {
  const declarations = new URL("../support/declarations.js", import.meta.url);
  const source = `import { ErrGone } from "${declarations}"; throw ErrGone.create();`;
  const [uncaught] = await once(new Worker(new URL(`data:text/javascript,${source}`)), "error");
  expect(uncaught.message).toBe("user is gone");
  for (const err of [uncaught, structuredClone(ErrGone), JSON.parse(JSON.stringify(ErrGone))]) {
    expect(is(err, ErrGone)).toBe(false);
  }
});
