import { expect, test } from "vitest";
import { probePage } from "./probe-page.js";

test("a page in Chromium calls a server by Connect and by gRPC-Web, and matches its errors", async () => {
  const { found, address } = await probePage(new URL("page.js", import.meta.url));
  expect(found).toEqual({
    matches: [true, false, true],
    limit: 60,
    overGrpcWeb: 60,
    overHttp: true,
    frame: expect.objectContaining({ function: "probe", file: `http://${address}/page.js` }),
    text: expect.stringMatching(/in the page.*--- in users ---.*cases\.js/s),
  });
});
