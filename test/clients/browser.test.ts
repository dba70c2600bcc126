import { Code } from "errwire";
import { expect, test } from "vitest";
import { probePage } from "../browser/probe-page.js";

test("the clients that run in a browser give the same answers in Chromium", async () => {
  const { found } = await probePage(new URL("page.js", import.meta.url));
  const answers = [Code.RESOURCE_EXHAUSTED, 60, "über 日本語 🙂 100%: more than 60 requests"];
  expect(found).toEqual({
    "grpc-web": answers,
    "protobuf-ts": answers,
    "nice-grpc-web": answers,
    axios: answers,
  });
});
