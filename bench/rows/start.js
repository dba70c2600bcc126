// What the import takes in a new process, without Node's own start.
import { execFileSync } from "node:child_process";
import { BUILDS, ROOT } from "../builds.js";
import { inTurn, mapValues, summarize } from "../measure.js";

const ROUNDS = 5;

const FORMATS = {
  ESM: { type: "module", load: "await import" },
  CommonJS: { type: "commonjs", load: "require" },
};

/** `proof` uses the module `m` once the clock has stopped. */
const errwireIn = (cwd) => ({
  cwd,
  specifier: "errwire",
  proof: 'm.is(m.decode(m.encode(m.wrap(m.ErrTimeout, "waiting"))), m.ErrTimeout)',
});

const SIDES = {
  ...Object.fromEntries(BUILDS.map(({ name, root }) => [name, errwireIn(root)])),
  "@bufbuild/protobuf": {
    cwd: ROOT,
    specifier: "@bufbuild/protobuf",
    proof: 'm.protoInt64.parse("42") === 42n',
  },
};

function timeImport({ type, load }, { cwd, specifier, proof }) {
  const script = `const start = performance.now();
    const m = ${load}("${specifier}");
    const elapsed = performance.now() - start;
    if (!(${proof})) throw new Error("${specifier} gave a wrong result");
    process.stdout.write(String(elapsed));`;
  return Number(execFileSync(process.execPath, [`--input-type=${type}`, "-e", script], { cwd }));
}

export function start() {
  return Object.entries(FORMATS).map(([label, format]) => {
    const rounds = Array.from({ length: 1 + ROUNDS }, (_, turn) => {
      const round = mapValues(SIDES, () => 0);
      for (const [name, side] of inTurn(SIDES, turn)) round[name] = timeImport(format, side);
      return round;
    });
    // The first round brings the files into the system's cache.
    return summarize(rounds.slice(1), { label, unit: "ms", as: "long" });
  });
}
