import { defineConfig } from "vitest/config";

const OWN_COMMAND = ["interop", "upstreams", "slow", "browser", "package"];
/** These have a package.json of their own, so that an install from git does not fetch their libraries. */
const OWN_PACKAGE = ["clients", "neighbours"];

const project = (name, include, exclude = []) => ({
  test: {
    name,
    include,
    exclude,
    // The interop files generate and build into the same folders.
    fileParallelism: name !== "interop",
    testTimeout: 60_000,
    hookTimeout: 600_000,
    // Node loads the built package itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});

export default defineConfig({
  test: {
    projects: [
      project(
        "node",
        ["test/**/*.test.ts"],
        [...OWN_COMMAND, ...OWN_PACKAGE].map((name) => `test/${name}/**`),
      ),
      ...OWN_COMMAND.map((name) => project(name, [`test/${name}/*.test.ts`])),
    ],
  },
});
