import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["**/*.test.ts"],
    globalSetup: "./link-errwire.js",
    env: { NEXT_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1", METADATA_SERVER_DETECTION: "none" },
    testTimeout: 60_000,
    hookTimeout: 120_000,
    // Node loads the built package itself, as it does for a user.
    server: { deps: { external: [/\/dist\//] } },
  },
});
