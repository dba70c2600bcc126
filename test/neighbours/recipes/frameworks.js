// Each framework twice, with its recipe and bare, in the mode in which it tells the most.
import { once } from "node:events";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { getRequestListener } from "@hono/node-server";
import { initTRPC, TRPCError } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import Fastify from "fastify";
import { GraphQLError, GraphQLScalarType } from "graphql";
import { createSchema, createYoga } from "graphql-yoga";
import { Hono } from "hono";
import { basicAuth } from "hono/basic-auth";
import { bodyLimit } from "hono/body-limit";
import { validator } from "hono/validator";
import createHttpError from "http-errors";
import { z } from "zod";
import { config, ready } from "../../support/child.js";
import { EXITS, reactRouter } from "./react-router.js";

const recipe = (name) => import(pathToFileURL(`${config.folder}/${name}.js`));
const { exits, loadUser } = await recipe("users");
Object.assign(exits, EXITS);
Object.assign((await recipe("options")).options, config.options);

async function listen(listener) {
  const server = createServer(listener).listen(0, "127.0.0.1");
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

function fastify(app) {
  app.get("/users/:id", (request) => loadUser(request.params.id));
  app.post("/users", { bodyLimit: 20, schema: { body: { type: "object", required: ["name"] } } }, () => "ok");
  app.get("/admin", () => Promise.reject(createHttpError(401, { headers: { "www-authenticate": "Basic" } })));
  return app.listen({ host: "127.0.0.1", port: 0 });
}

function hono(app) {
  app.use(async (c, next) => {
    c.header("x-earlier", "1");
    await next();
  });
  app.get("/users/:id", async (c) => c.json(await loadUser(c.req.param("id"))));
  app.post("/users", bodyLimit({ maxSize: 20 }), validator("json", Object), (c) => c.text("ok"));
  app.get("/admin", basicAuth({ username: "root", password: "root" }));
  return listen(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
}

function trpc(t) {
  const router = t.router({
    user: t.procedure.input(z.string()).query(({ input }) => loadUser(input)),
    admin: t.procedure.query(() =>
      Promise.reject(new TRPCError({ code: "UNAUTHORIZED", message: "log in" })),
    ),
  });
  return listen(createHTTPHandler({ router, createContext: ({ req }) => context(req.headers["x-fail"]) }));
}

const context = async (id) => ({ user: await loadUser(id ?? "") });

const schema = () =>
  createSchema({
    typeDefs: `scalar Day  type User { name: String }
      type Query { user(id: String!): User  admin: String  on(day: Day): String }`,
    resolvers: {
      Day: new GraphQLScalarType({
        name: "Day",
        parseValue() {
          throw new GraphQLError("is no day");
        },
      }),
      Query: {
        user: (_, { id }) => loadUser(id),
        admin: () =>
          new GraphQLError("log in", { extensions: { code: "UNAUTHENTICATED", http: { status: 401 } } }),
      },
    },
  });

const yoga = (options) =>
  listen(
    createYoga({
      schema: schema(),
      context: ({ request }) => context(request.headers.get("x-fail")),
      logging: false,
      graphqlEndpoint: "/",
      ...options,
    }),
  );

async function apollo(options) {
  const server = new ApolloServer({ schema: schema(), stopOnTerminationSignals: false, ...options });
  const listen = { host: "127.0.0.1", port: 0 };
  const { url } = await startStandaloneServer(server, {
    listen,
    context: ({ req }) => context(req.headers["x-fail"]),
  });
  return url.slice(0, -1);
}

const both = async (serve, withRecipe, bare) => ({ url: await serve(withRecipe), bare: await serve(bare) });
const bareLoader = ({ params }) => loadUser(params.id);

ready({
  Fastify: await both(fastify, (await recipe("on-fastify")).app, Fastify()),
  Hono: await both(hono, (await recipe("on-hono")).app, new Hono()),
  tRPC: await both(trpc, (await recipe("on-trpc")).t, initTRPC.create({ isDev: false })),
  Yoga: await both(yoga, { maskedErrors: (await recipe("on-yoga")).maskedErrors }, {}),
  Apollo: await both(apollo, (await recipe("on-apollo")).errorOptions, {
    includeStacktraceInErrorResponses: false,
  }),
  "React Router": await both(
    (loader) => listen(reactRouter(loader)),
    (await recipe("loader")).loader,
    bareLoader,
  ),
});
