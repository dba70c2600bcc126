// Calls a second between two processes on loopback.
import { createClient as createConnectClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { createChannel, createClientFactory } from "nice-grpc";
import { errorDetailsClientMiddleware } from "nice-grpc-error-details";
import { ProbeService } from "../../test/gen/es/probe/v1/probe_pb.js";
import { connect, lowerCasedService } from "../../test/support/probe.js";
import { spawn } from "../../test/support/spawn.js";
import { loadWorkloads } from "../builds.js";
import { inTurn, mapValues, summarize } from "../measure.js";
import { readConnectError, readNiceError } from "../two-details.js";

const WARM_UP_CALLS = 2000;
const ROUNDS = 9;
const TURN_MS = 250;
/** Enough to keep both processes busy. With few, they take turns and the rate is only a latency. */
const IN_FLIGHT = 200;

let nextId = 1_000_000;

/** Keeps calls in flight for as long as `goesOn` says, and gives the calls a second. */
async function rate(name, call, goesOn) {
  const start = performance.now();
  let calls = 0;
  async function caller() {
    while (goesOn(calls, performance.now() - start)) {
      calls++;
      if (!(await call(nextId++))) throw new Error(`${name} gave a wrong result`);
    }
  }
  await Promise.all(Array.from({ length: IN_FLIGHT }, caller));
  return (calls * 1000) / (performance.now() - start);
}

/** A side takes its server's address. It gives a function that makes one call and says if it went right. */
async function compareRates(servers, sides) {
  const server = await spawn(new URL("../server.js", import.meta.url), servers);
  try {
    const calls = mapValues(sides, (side, name) => side(server.address[name]));
    for (const [name, call] of inTurn(calls, 0)) await rate(name, call, (made) => made < WARM_UP_CALLS);
    const rounds = Array.from({ length: ROUNDS }, () => mapValues(calls, () => 0));
    for (const [turn, round] of rounds.entries()) {
      for (const [name, call] of inTurn(calls, turn))
        round[name] = await rate(name, call, (_, ms) => ms < TURN_MS);
    }
    return [summarize(rounds, { unit: "calls/s", as: "fast" })];
  } finally {
    server.stop();
  }
}

const overGrpcJs = (error, isRight) => (address) => {
  const client = connect(address);
  return (size) =>
    new Promise((resolve) =>
      client.unary({ error, size }, (err, reply) => resolve(isRight(err, size, reply))),
    );
};

async function besidePlain(error, checkOf, plainCheck) {
  const builds = await loadWorkloads("chain.js");
  return compareRates("chain", {
    ...mapValues(builds, (build) => overGrpcJs(error, checkOf(build))),
    "plain grpc-js": overGrpcJs(error, plainCheck),
  });
}

const isEcho = (_err, size, reply) => reply?.text === `${size}`;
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
  return compareRates("details", {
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
