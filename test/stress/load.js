// npm run load: mixed failing calls on loopback. It checks every answer, and that neither heap grows.
import { as, Code, codeOf, findDetail, format, is, isTruncated } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";
import { call, connect, KINDS } from "../support/probe.js";
import { spawn } from "../support/spawn.js";

const CALLS = Number(process.argv[2] ?? 200_000);
const STEPS = 10;
const IN_FLIGHT = 200;
/** Over 200,000 calls, a leak of 12 bytes a call would be more. */
const MAX_GROWTH = 2 * 2 ** 20;

const WAYS = ["throw", "reject", "report", "later", "destroy"];
const CHECKS = Object.entries({
  wrapped: (err) => is(err, ErrGone) && format(err).includes("loadUser"),
  quota: (err) => as(err, Quota)?.fields.limit === 60,
  masked: (err) => is(err, ErrGone) && !is(err, ErrLocked),
  joined: (err) => is(err, ErrLocked) && is(err, Quota),
  plain: (err) => err.details === "no such row",
  string: (err) => codeOf(err) === Code.UNKNOWN && err.details === "boom",
  dbCode: (err) => err.code === Code.UNKNOWN,
  abort: (err) => err.code === Code.CANCELLED,
  cutEmoji: (err) => err.details === "cut \ufffd",
  long: (err, size) => is(err, ErrGone) && (isTruncated(err) || err.details.length === size),
  violations: (err) => findDetail(err, BadRequestSchema)?.fieldViolations[0].field === "f0",
});

const server = await spawn("server.js", { audience: "internal", service: "users", hooks: "silent" }, [
  "--expose-gc",
]);
const client = connect(server.address);
let sent = 0;

async function sendUntil(total) {
  while (sent < total) {
    const n = sent++;
    const [error, isRight] = CHECKS[n % CHECKS.length];
    const size = 1 + (n % (error === "long" ? 1999 : 199));
    const request = { error, how: WAYS[n % WAYS.length], size, replies: n % 3 };
    const { err } = await call(client, KINDS[n % KINDS.length], request);
    if (!err || !isRight(err, size))
      throw new Error(`a wrong answer to ${JSON.stringify(request)}`, { cause: err });
  }
}

const megabytes = (bytes) => (bytes / 2 ** 20).toFixed(1);
const heaps = [];
for (let step = 1; step <= STEPS; step++) {
  await Promise.all(Array.from({ length: IN_FLIGHT }, () => sendUntil((CALLS * step) / STEPS)));
  const onServer = await server.heap();
  globalThis.gc();
  heaps.push([onServer, process.memoryUsage().heapUsed]);
  console.log(`${sent} calls: server ${megabytes(onServer)} MB, client ${megabytes(heaps.at(-1)[1])} MB`);
}
client.close();
server.stop();

const isFlat = heaps.at(-1).every((last, side) => last - heaps[0][side] < MAX_GROWTH);
console.log(isFlat ? "Every answer was right, and both heaps are flat." : "A heap grew.");
process.exitCode = isFlat ? 0 : 1;
