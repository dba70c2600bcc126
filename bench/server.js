// One process with a server for each side, so that all get the same share of the machine.
import { once } from "node:events";
import { createServer as createHttp2Server } from "node:http2";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import { createServer as createNiceServer } from "nice-grpc";
import { errorDetailsServerMiddleware } from "nice-grpc-error-details";
import { ProbeService } from "../test/gen/es/probe/v1/probe_pb.js";
import { config, ready } from "../test/support/child.js";
import { listen, lowerCasedService } from "../test/support/probe.js";
import { loadWorkloads } from "./builds.js";
import { deep } from "./measure.js";
import { connectError, niceError } from "./two-details.js";

function listenPlain(readyMade) {
  return listen({
    unary({ request }, callback) {
      if (request.error === "") callback(null, { text: `${request.size}` });
      else callback(readyMade);
    },
  });
}

const throwing = (make) => ({
  async unary({ size }) {
    throw deep(make, size);
  },
});

async function listenNice() {
  const server = createNiceServer().use(errorDetailsServerMiddleware);
  server.add({ unary: lowerCasedService.unary }, throwing(niceError));
  return `127.0.0.1:${await server.listen("127.0.0.1:0")}`;
}

async function listenConnect() {
  const routes = (router) => router.service(ProbeService, throwing(connectError));
  const server = createHttp2Server(connectNodeAdapter({ routes })).listen(0, "127.0.0.1");
  await once(server, "listening");
  return `127.0.0.1:${server.address().port}`;
}

const builds = await loadWorkloads(`${config}.js`);
const addresses =
  config === "chain"
    ? { "plain grpc-js": await listenPlain(builds.errwire.readyMade()) }
    : { "nice-grpc": await listenNice(), Connect: await listenConnect() };
for (const [name, { handlers }] of Object.entries(builds)) addresses[name] = await listen(handlers);
ready(addresses);
