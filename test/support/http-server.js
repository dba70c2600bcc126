// Express in front of errwire/http, with some answers that are not errwire's.
import { once } from "node:events";
import { toProblem } from "errwire/http";
import express from "express";
import { cases } from "./cases.js";
import { host, recording } from "./child.js";

const problem = (res, status) => res.status(status).type("application/problem+json");

const appWith = (options) =>
  express()
    .get("/ok", (_req, res) => res.send("fine"))
    .get("/html", (_req, res) => res.status(502).set("retry-after", "7").send("<h1>Bad Gateway</h1>"))
    .get("/foreign", (_req, res) =>
      problem(res, 403).send({ title: "No credit", detail: "Your balance is 30" }),
    )
    .get("/corrupt", (_req, res) => problem(res, 404).send('{"grpcStatus": "////", "detail": 5}'))
    .get("/cut", (_req, res) => problem(res, 409).write('{"grpc', () => res.destroy()))
    .get("/endless", (_req, res) => {
      const more = () => res.write("x".repeat(65_536));
      problem(res, 429).on("drain", more);
      while (more());
    })
    .get("/changed", (_req, res) => problem(res, 503).send(toProblem(cases.sentinel()).body))
    .get("/:error", (req) => Promise.reject(cases[req.params.error](Number(req.query.size))))
    .use((err, req, res, _next) => {
      const { status, headers, body } = toProblem(err, options, req);
      res.status(status).set(headers).send(body);
    });

await host(async (options, record) => {
  const server = appWith({ onError: recording(record), ...options }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return `127.0.0.1:${server.address().port}`;
});
