// Calls a second between two processes on loopback.
import { ErrTimeout, is } from "errwire";
import { connect } from "../test/support/probe.js";
import { spawn } from "../test/support/spawn.js";
import { NotFound } from "./chain.js";
import { median } from "./measure.js";

const ROUNDS = 11;
const CALLS = 2000;
/** Enough to keep both processes busy. With few, they take turns and the rate is only a latency. */
const IN_FLIGHT = 200;

async function rate(client, error, isRight) {
  let left = CALLS;
  const one = (size) =>
    new Promise((resolve, reject) => {
      client.unary({ error, size }, (err, reply) =>
        isRight(err, reply, size) ? resolve() : reject(err ?? reply),
      );
    });
  const start = performance.now();
  await Promise.all(
    Array.from({ length: IN_FLIGHT }, async () => {
      while (left > 0) await one(10_000 + left--);
    }),
  );
  return (CALLS * 1000) / (performance.now() - start);
}

async function compareRates(error, checks) {
  const server = await spawn(new URL("server.js", import.meta.url));
  const clients = { errwire: connect(server.address.errwire), plain: connect(server.address.plain) };
  const rates = { errwire: [], plain: [] };
  for (let round = -3; round < ROUNDS; round++) {
    for (const name of round % 2 ? ["errwire", "plain"] : ["plain", "errwire"]) {
      const measured = await rate(clients[name], error, checks[name]);
      if (round >= 0) rates[name].push(measured);
    }
  }
  for (const client of Object.values(clients)) client.close();
  server.stop();
  const ratio = median(rates.errwire.map((value, round) => value / rates.plain[round]));
  return { figures: { errwire: median(rates.errwire), "plain grpc-js": median(rates.plain) }, ratio };
}

export function succeed() {
  const isEcho = (_err, reply, size) => reply?.text === `${size}`;
  return compareRates("", { errwire: isEcho, plain: isEcho });
}

const isNotFound = (err) => err?.code === 5;

export function fail() {
  return compareRates("fail", { errwire: (err) => is(err, NotFound), plain: isNotFound });
}

/** A target that the ErrorInfo does not match makes the client decode the whole envelope. */
export function miss() {
  return compareRates("fail", {
    errwire: (err) => !is(err, ErrTimeout) && is(err, NotFound),
    plain: isNotFound,
  });
}
