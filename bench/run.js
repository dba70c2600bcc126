// npm run bench [-- name...]
import { cpus } from "node:os";
import { fail, succeed } from "./calls.js";
import { create, match, roundTrip, size } from "./chain.js";
import { scaling } from "./scaling.js";
import { trailer } from "./trailer.js";

const ALL = { create, roundTrip, size, trailer, succeed, fail, match, scaling };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ALL);
if (!names.every((name) => Object.hasOwn(ALL, name))) throw new Error(`the benchmarks are ${Object.keys(ALL).join(", ")}`);

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
for (const name of names) await ALL[name]();
