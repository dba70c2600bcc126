// What a real go-kratos server answers over HTTP.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { as, Code, codeOf, defineError, detailsOf, httpStatusOf, toStatus } from "errwire";
import { fromResponse } from "errwire/http";
import { afterAll, expect, test } from "vitest";
import { run } from "../support/run.js";

const program = join(import.meta.dirname, "build/kratos");
run("go", ["build", "-o", program, "."], { cwd: join(import.meta.dirname, "kratos") });
const server = spawn(program, { stdio: ["pipe", "pipe", "inherit"] });
afterAll(() => void server.stdin.end());
const [address] = await once(createInterface(server.stdout), "line");

const get = async (path) => fromResponse(await fetch(`http://${address}${path}`));

class RateLimited extends defineError({
  domain: "shop.example.com",
  reason: "TOO_FAST",
  aliases: [{ domain: "", reason: "RATE_LIMITED" }],
  message: "too fast",
  fields: { limit: "number" },
}) {}

test("an error matches its alias, with its metadata as fields", async () => {
  const err = await get("/limited");
  expect([as(err, RateLimited).fields, codeOf(err), err.message]).toEqual([
    { limit: 60 },
    Code.RESOURCE_EXHAUSTED,
    "slow down",
  ]);
});

test("an HTTP status that no code stands for is kept", async () => {
  expect(await get("/teapot").then((err) => [err.reason, httpStatusOf(err)])).toEqual(["TEAPOT", 418]);
});

test("any other Go error has no identity, and its text is not relayed", async () => {
  const err = await get("/crash");
  expect([err.message, detailsOf(err)]).toEqual(["dialing SECRET: EOF", []]);
  expect(toStatus(err, { relay: true }).message).not.toContain("SECRET");
});
