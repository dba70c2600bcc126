// The recipes of docs/recipes.md for HTTP frameworks, as they are written.
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { createTRPCUntypedClient, httpBatchLink, httpBatchStreamLink, httpLink } from "@trpc/client";
import { fromResponse } from "errwire/http";
import { hc, parseResponse } from "hono/client";
import { isRouteErrorResponse, UNSAFE_decodeViaTurboStream } from "react-router";
import { afterAll, describe, expect, test, vi } from "vitest";
import { spawn } from "../../support/spawn.js";
import { compileRecipesPage } from "../support/recipes.js";
import { answersOf, expectNothingPrivate, MODES, whole } from "./expectations.js";

vi.stubEnv("NODE_ENV", "development");
// With a key, Apollo reports to its makers.
vi.stubEnv("APOLLO_KEY", undefined);
const folder = compileRecipesPage("frameworks");

const post = (body, headers = {}) => ({
  method: "POST",
  headers: { "content-type": "application/json", ...headers },
  body: typeof body === "string" ? body : JSON.stringify(body),
});
const caught = (promise) =>
  promise.then(
    () => expect.fail("It did not fail."),
    (err) => err,
  );
const userQuery = (id) => `{ user(id: "${id}") { name } }`;

const REST = {
  request: (id) => [`/users/${id}`],
  own: [
    ["/nowhere", {}, 404],
    ["/admin", {}, 401],
    ["/users", post("{"), 400],
    ["/users", post({ name: "x".repeat(99) }), 413],
  ],
  clients: { fromResponse: async (url, id) => fromResponse(await fetch(`${url}/users/${id}`)) },
};

const GRAPHQL = {
  request: (id) => ["/", post({ query: userQuery(id) })],
  status: 200,
  own: [
    ...["{", "{ nothing }", "{ admin }", "query ($id: String!) { user(id: $id) { name } }"].map((query) => ({
      query,
    })),
    { query: "query ($day: Day) { on(day: $day) }", variables: { day: 1 } },
    {},
    "{",
  ].map((body) => [
    "/",
    post(body, { accept: "application/graphql-response+json" }),
    body.query === "{ admin }" ? 401 : 400,
  ]),
  clients: {
    "the response": async (url, id) => (await fetch(url, post({ query: userQuery(id) }))).json(),
    "its first error": async (url, id) => (await GRAPHQL.clients["the response"](url, id)).errors[0],
    "Apollo Client": (uri, id) =>
      caught(
        new ApolloClient({ link: new HttpLink({ uri }), cache: new InMemoryCache() }).query({
          query: gql(userQuery(id)),
        }),
      ),
  },
};

const trpcClient = (link) => (url, id) =>
  caught(createTRPCUntypedClient({ links: [link({ url })] }).query("user", id));

/** `request` loads a user, `own` lists what the framework refuses itself, and `clients` give what a user holds. */
const FRAMEWORKS = {
  Fastify: {
    ...REST,
    own: [...REST.own, ["/users", post({}), 400], ["/users", post("x", { "content-type": "a/b" }), 415]],
  },
  Hono: {
    ...REST,
    clients: { ...REST.clients, parseResponse: (url, id) => caught(parseResponse(hc(url).users[id].$get())) },
  },
  tRPC: {
    request: (id) => [`/user?input="${id}"`],
    own: [
      ["/nowhere", {}, 404],
      ["/admin", {}, 401],
      ["/user?input=7", {}, 400],
      ["/user?input={", {}, 400],
      ["/user", post({}), 405],
    ],
    clients: {
      httpLink: trpcClient(httpLink),
      httpBatchLink: trpcClient(httpBatchLink),
      httpBatchStreamLink: trpcClient(httpBatchStreamLink),
    },
  },
  Yoga: GRAPHQL,
  Apollo: GRAPHQL,
  "React Router": {
    request: (id) => [`/users/${id}`],
    own: [
      ["/users/redirect", { redirect: "manual" }, 302],
      ["/users/response", {}, 401],
      ["/users/data", {}, 403],
      ["/users/data.data", {}, 403],
    ],
    clients: {
      async "its own decoder"(url, id) {
        const response = await fetch(`${url}/users/${id}.data`);
        expectNothingPrivate(await response.clone().text());
        const { error } = (await UNSAFE_decodeViaTurboStream(response.body, globalThis)).value.root;
        expect(isRouteErrorResponse(error)).toBe(true);
        return error.data;
      },
    },
  },
};

describe.each(MODES)("%s", async (_, options, failures) => {
  const server = await spawn(new URL("frameworks.js", import.meta.url), { folder, options });
  afterAll(server.stop);

  describe.each(Object.entries(FRAMEWORKS))("%s", (name, { request, status, own, clients }) => {
    const { url, bare } = server.address[name];
    const send = async (base, path, init) => whole(await fetch(base + path, init));

    describe.each(failures)("%s", (id, answers, httpStatus) => {
      test.each(Object.entries(clients))("is understood from %s", async (_, client) => {
        expect(answersOf(await client(url, id))).toEqual(answers);
      });

      test("leaves nothing private, and the log has it", async () => {
        const from = server.stderr().length;
        const response = await send(url, ...request(id));
        expectNothingPrivate(JSON.stringify(response));
        expect(response.status).toBe(status ?? httpStatus);
        await expect.poll(() => server.stderr().slice(from)).toContain(`SECRET-${id}`);
      });
    });

    test.each(own)("its own answer stays as it was (%#)", async (path, init, ownStatus) => {
      const response = await send(url, path, init);
      expect(response).toEqual(await send(bare, path, init));
      expect(response.status).toBe(ownStatus);
    });

    test("a success stays as it was", async () => {
      const response = await send(url, ...request("1"));
      expect(response).toEqual(await send(bare, ...request("1")));
      expect(response.body).toContain("root");
    });

    test("without the recipe, something private leaves or the error is lost", async () => {
      expect(JSON.stringify(await send(bare, ...request("quota")))).toMatch(/SECRET|Internal Server Error/);
    });
  });

  describe.each(["tRPC", "Yoga", "Apollo"])("%s: a failure while the context is made", (name) => {
    test.each(failures)("%s", async (id, answers) => {
      const [path, init = {}] = FRAMEWORKS[name].request("1");
      const headers = { ...init.headers, "x-fail": id };
      const response = await whole(await fetch(server.address[name].url + path, { ...init, headers }));
      expectNothingPrivate(JSON.stringify(response));
      const body = JSON.parse(response.body);
      expect(answersOf(body.error ?? body)).toEqual(answers);
    });
  });

  test.each(["Fastify", "Hono"])("%s: headers are sent, its own and errwire's", async (name) => {
    const header = async (path, key) => (await fetch(server.address[name].url + path)).headers.get(key);
    expect(await header("/admin", "www-authenticate")).toMatch(/^Basic/);
    expect(await header("/users/quota", "retry-after")).toBe("2");
  });
});
