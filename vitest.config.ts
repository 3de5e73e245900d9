import { defineConfig } from "vitest/config";
import SkipReporter from "./scripts/skip-reporter.mjs";

// Nx sets this for every task, and the commands that tests run would inherit it.
delete process.env.FORCE_COLOR;

const project = (name: string, folder: string) => ({
  // Many tests run a solver, and a loaded machine must not fail them.
  test: { name, include: [`${folder}/**/*.test.{ts,tsx}`], testTimeout: 120_000, hookTimeout: 120_000 },
});

export default defineConfig({
  test: {
    projects: [project("unit", "packages/*/test"), project("end-to-end", "test")],
    reporters: ["default", new SkipReporter()],
  },
});
