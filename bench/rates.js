// Calls a second between two processes on loopback.
import { connect } from "../test/support/probe.js";
import { inTurn, mapValues, summarize } from "./measure.js";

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
export async function compareRates(server, sides, label) {
  try {
    const calls = mapValues(sides, (side, name) => side(server.address[name]));
    for (const [name, call] of inTurn(calls, 0)) await rate(name, call, (made) => made < WARM_UP_CALLS);
    const rounds = Array.from({ length: ROUNDS }, () => mapValues(calls, () => 0));
    for (const [turn, round] of rounds.entries()) {
      for (const [name, call] of inTurn(calls, turn))
        round[name] = await rate(name, call, (_, ms) => ms < TURN_MS);
    }
    return [summarize(rounds, { label, unit: "calls/s", as: "fast" })];
  } finally {
    server.stop();
  }
}

export const overGrpcJs = (error, isRight) => (address) => {
  const client = connect(address);
  return (size) =>
    new Promise((resolve) =>
      client.unary({ error, size }, (err, reply) => resolve(isRight(err, size, reply))),
    );
};

export const isEcho = (_err, size, reply) => reply?.text === `${size}`;
