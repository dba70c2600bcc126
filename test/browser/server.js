// Serves a page, its script and a Connect service from one origin.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import { serverInterceptor } from "errwire/connect";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { cases } from "../support/cases.js";
import { config, ready } from "../support/child.js";

const adapter = connectNodeAdapter({
  routes: (router) => router.service(ProbeService, { unary: ({ error }) => Promise.reject(cases[error]()) }),
  interceptors: [serverInterceptor({ audience: "internal", service: "users" })],
  fallback(req, res) {
    const isScript = req.url === "/page.js";
    res.setHeader("content-type", isScript ? "text/javascript" : "text/html");
    res.end(
      isScript
        ? readFileSync(config.script)
        : '<!doctype html><script type="module" src="/page.js"></script>',
    );
  },
});
const server = createServer(adapter).listen(0, "127.0.0.1", () =>
  ready(`127.0.0.1:${server.address().port}`),
);
