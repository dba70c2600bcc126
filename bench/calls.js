// Calls a second between two processes on loopback.
import { is } from "errwire";
import { connect } from "../test/support/probe.js";
import { spawn } from "../test/support/spawn.js";
import { NotFound } from "./chain.js";
import { median, report } from "./measure.js";

const ROUNDS = 41;
const CALLS = 1500;
const IN_FLIGHT = 32;

async function rate(client, error, isRight) {
  let left = CALLS;
  const one = (size) =>
    new Promise((resolve, reject) => {
      client.unary({ error, size }, (err, reply) => (isRight(err, reply, size) ? resolve() : reject(err ?? reply)));
    });
  const start = performance.now();
  await Promise.all(
    Array.from({ length: IN_FLIGHT }, async () => {
      while (left > 0) await one(10_000 + left--);
    }),
  );
  return (CALLS * 1000) / (performance.now() - start);
}

async function compareRates(work, error, checks, targets) {
  const server = await spawn(new URL("server.js", import.meta.url));
  const clients = { errwire: connect(server.address.errwire), plain: connect(server.address.plain) };
  const rates = { errwire: [], plain: [] };
  for (let round = -4; round < ROUNDS; round++) {
    for (const name of round % 2 ? ["errwire", "plain"] : ["plain", "errwire"]) {
      const measured = await rate(clients[name], error, checks[name]);
      if (round >= 0) rates[name].push(measured);
    }
  }
  for (const client of Object.values(clients)) client.close();
  server.stop();
  const ratio = median(rates.errwire.map((value, round) => value / rates.plain[round]));
  report(work, { errwire: median(rates.errwire), "plain grpc-js": median(rates.plain) }, "calls/s", ratio, targets);
}

export function succeed() {
  const isEcho = (_err, reply, size) => reply?.text === `${size}`;
  return compareRates("successful unary calls", "", { errwire: isEcho, plain: isEcho }, [0.97, 1]);
}

export function fail() {
  const checks = { errwire: (err) => is(err, NotFound), plain: (err) => err?.code === 5 };
  return compareRates("failing calls, internal audience, client calls is", "fail", checks, [0.8, 0.95]);
}
