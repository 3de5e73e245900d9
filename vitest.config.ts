import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.{ts,tsx}", "test/**/*.test.ts"],
    // Many tests run a solver, and a loaded machine must not fail them.
    testTimeout: 120_000,
  },
});
