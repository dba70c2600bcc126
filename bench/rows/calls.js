// Calls a second to Node servers.
import { createClient as createConnectClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { createChannel, createClientFactory } from "nice-grpc";
import { errorDetailsClientMiddleware } from "nice-grpc-error-details";
import { ProbeService } from "../../test/gen/es/probe/v1/probe_pb.js";
import { lowerCasedService } from "../../test/support/probe.js";
import { spawn } from "../../test/support/spawn.js";
import { loadWorkloads } from "../builds.js";
import { mapValues } from "../measure.js";
import { compareRates, isEcho, overGrpcJs } from "../rates.js";
import { readConnectError, readNiceError } from "../two-details.js";

const serve = (servers) => spawn(new URL("../server.js", import.meta.url), servers);

async function besidePlain(error, checkOf, plainCheck) {
  const builds = await loadWorkloads("chain.js");
  return compareRates(await serve("chain"), {
    ...mapValues(builds, (build) => overGrpcJs(error, checkOf(build))),
    "plain grpc-js": overGrpcJs(error, plainCheck),
  });
}

const isNotFound = (err) => err?.code === 5;

export const succeed = () => besidePlain("", () => isEcho, isEcho);
export const fail = () => besidePlain("fail", (build) => build.matchesAtOnce, isNotFound);
export const miss = () => besidePlain("fail", (build) => build.matchesSecond, isNotFound);

const rejecting = (client, read) => (size) =>
  client.unary({ error: "fail", size }).then(
    () => false,
    (err) => read(err) === size,
  );

export async function details() {
  const builds = await loadWorkloads("details.js");
  return compareRates(await serve("details"), {
    ...mapValues(builds, ({ read }) => overGrpcJs("fail", (err, size) => read(err) === size)),
    "nice-grpc"(address) {
      const channel = createChannel(address, undefined, { "grpc.enable_http_proxy": 0 });
      const factory = createClientFactory().use(errorDetailsClientMiddleware);
      return rejecting(factory.create(lowerCasedService, channel), readNiceError);
    },
    Connect(address) {
      const transport = createGrpcTransport({ baseUrl: `http://${address}` });
      return rejecting(createConnectClient(ProbeService, transport), readConnectError);
    },
  });
}
