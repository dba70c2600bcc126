// fromResponse on the response object of each common HTTP client.
import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import axios from "axios";
import { as, Code, codeOf, findDetail, httpStatusOf } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { fromResponse } from "errwire/http";
import got from "got";
import ky from "ky";
import nodeFetch from "node-fetch";
import { ofetch } from "ofetch";
import superagent from "superagent";
import * as undici from "undici";
import { afterAll, describe, expect, test } from "vitest";
import { Quota } from "../support/declarations.js";
import { spawn } from "../support/spawn.js";
import { PATH } from "./service.js";

const upstream = await spawn(new URL("upstream.js", import.meta.url));
afterAll(upstream.stop);

const headers = { "content-type": "application/json" };
const init = (body) => ({ method: "POST", headers, body });
const responseOf = (promise) => promise.catch((err) => err.response);
const byAxios = (options) => (url, body) =>
  responseOf(axios.post(url, body, { headers, proxy: false, ...options }));
const byText = (response) => response.text();

/** How to get a response, and how its user reads the body afterwards where it was unread. */
const CLIENTS = {
  fetch: [(url, body) => fetch(url, init(body)), byText],
  "undici's fetch": [(url, body) => undici.fetch(url, init(body)), byText],
  "undici's request": [(url, body) => undici.request(url, init(body)), ({ body }) => body.text()],
  "node-fetch": [(url, body) => nodeFetch(url, init(body)), byText],
  "node:http": [async (url, body) => (await once(request(url, init()).end(body), "response"))[0], text],
  ky: [(url, body) => responseOf(ky(url, init(body))), byText],
  axios: [byAxios()],
  "axios with text": [byAxios({ responseType: "text" })],
  "axios with bytes": [byAxios({ responseType: "arraybuffer" })],
  "axios with a stream": [byAxios({ responseType: "stream" }), ({ data }) => text(data)],
  "axios by fetch": [byAxios({ adapter: "fetch" })],
  "axios by fetch with bytes": [byAxios({ adapter: "fetch", responseType: "arraybuffer" })],
  "axios by fetch with a Blob": [byAxios({ adapter: "fetch", responseType: "blob" })],
  got: [(url, body) => responseOf(got(url, init(body)))],
  "got with JSON": [(url, body) => responseOf(got(url, { ...init(body), responseType: "json" }))],
  "got with bytes": [(url, body) => responseOf(got(url, { ...init(body), responseType: "buffer" }))],
  ofetch: [(url, body) => responseOf(ofetch.raw(url, init(body)))],
  superagent: [(url, body) => responseOf(superagent.post(url).set(headers).send(body))],
};

describe.each(Object.entries(CLIENTS))("%s", (_, [post, readBody]) => {
  const get = (path, error, how = "") =>
    post(`http://${upstream.address.http}${path}`, JSON.stringify({ error, how }));

  test.each(["/problem", "/status", "/google", PATH])("%s gives the error with its details", async (path) => {
    const err = await fromResponse(await get(path, "quota"));
    expect([codeOf(err), as(err, Quota).fields.limit]).toEqual([Code.RESOURCE_EXHAUSTED, 60]);
    expect(findDetail(err, BadRequestSchema).fieldViolations).toHaveLength(2);
    expect(codeOf(await fromResponse(await get(path, "bare", "taken")))).toBe(Code.ALREADY_EXISTS);
  });

  test("a success is no error", async () => {
    expect(await fromResponse(await get("/garbage/1", ""))).toBeNull();
  });

  test.each([10, 300_000])(
    "somebody's own JSON of %i bytes goes by its status, and stays readable",
    async (size) => {
      const response = await get("/own", "bare", "x".repeat(size));
      const err = await fromResponse(response);
      expect([codeOf(err), httpStatusOf(err), err.message]).toEqual([Code.ABORTED, 409, "Conflict"]);
      if (readBody) expect(JSON.parse(await readBody(response)).sku).toHaveLength(size);
    },
  );
});
