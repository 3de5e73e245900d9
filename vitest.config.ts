import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import SkipReporter from "./scripts/skip-reporter.mjs";

// Nx sets this for every task, and the commands that tests run would inherit it.
delete process.env.FORCE_COLOR;

/** `npm run test:slow`: the manual's commands, plug-ins in processes of their own, other machines, short memory, sweeps, large and whole plants, and the papers' methods. */
const SLOW = [
  "test/{docs,tutorial,many-machines-page}.test.ts",
  "test/runs/{many-machines,machine-faults,short-of-room,scenarios}.test.ts",
  "test/{parts,rounds,time-windows,whole-plant-auto,bound-whole-plant,bound-whole-prices}.test.ts",
  "test/backends/plug-ins.test.ts",
  "test/{araujo-soler,clark-pedroso}-*.test.ts",
];

const project = (name: string, include: string[], exclude: string[] = []) => ({
  test: {
    name,
    include,
    exclude,
    // Many tests run a solver, and a loaded machine must not fail them.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Loading and compiling the sources anew takes longer than most files' tests. So a test undoes what it stubs.
    isolate: false,
  },
});

export default defineConfig({
  test: {
    projects: [
      project("unit", ["packages/*/test/**/*.test.{ts,tsx}"]),
      project("end-to-end", ["test/**/*.test.{ts,tsx}"], SLOW),
      project("slow", SLOW),
    ],
    // The default is one fewer than the cores, but many tests wait for a process that they started.
    maxWorkers: Math.min(8, availableParallelism() + 1),
    reporters: ["default", new SkipReporter()],
  },
});
