import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import SkipReporter from "./scripts/skip-reporter.mjs";

// Nx sets this for every task, and the commands that tests run would inherit it.
delete process.env.FORCE_COLOR;

const project = (name: string, folder: string) => ({
  test: {
    name,
    include: [`${folder}/**/*.test.{ts,tsx}`],
    // Many tests run a solver, and a loaded machine must not fail them.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading and compiling the sources anew takes longer than most files' tests. So a test undoes what it stubs.
    isolate: false,
  },
});

export default defineConfig({
  test: {
    projects: [project("unit", "packages/*/test"), project("end-to-end", "test")],
    // The default is one fewer than the cores, but many tests wait for a process that they started.
    maxWorkers: Math.min(8, availableParallelism() + 1),
    reporters: ["default", new SkipReporter()],
  },
});
