import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const OWN_COMMAND = ["interop", "upstreams", "slow", "browser", "package"];
/** These have a package.json of their own, so that an install from git does not fetch their libraries. */
const OWN_PACKAGE = ["clients", "neighbours"];

/** By default vitest leaves a core free, which is half of a small machine. */
const ON_EVERY_CORE = { maxWorkers: availableParallelism(), sequence: { groupOrder: 1 } };

const SETTINGS = {
  node: {
    ...ON_EVERY_CORE,
    include: ["test/**/*.test.ts"],
    exclude: [...OWN_COMMAND, ...OWN_PACKAGE].map((name) => `test/${name}/**`),
    // A worker runs many files, and loads packages and starts server processes once.
    isolate: false,
    setupFiles: ["test/support/next-file.js"],
  },
  slow: ON_EVERY_CORE,
  // Its files generate and build into the same folders.
  interop: { fileParallelism: false },
};

const project = (name) => ({
  test: {
    name,
    include: [`test/${name}/*.test.ts`],
    testTimeout: 60_000,
    hookTimeout: 600_000,
    // Node loads the built package itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
    ...SETTINGS[name],
  },
});

export default defineConfig({ test: { projects: ["node", ...OWN_COMMAND].map(project) } });
