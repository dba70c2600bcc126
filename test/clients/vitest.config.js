import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Node loads the built package itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
