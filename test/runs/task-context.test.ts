import { type Backend, compilePlant } from "@lotsmith/core";
import { expect, test } from "vitest";
import { furniture } from "../../packages/core/src/backend/conformance/sample-models.ts";
import { reporterThatSends } from "../../packages/heuristics/src/run/pool/worker-protocol.ts";
import { RunClock } from "../../packages/heuristics/src/run/run-clock.ts";
import { performTask } from "../../packages/heuristics/src/run/task-context.ts";
import { SMALL_PLANT } from "../support/plants.ts";

test.each([
  [1000, 0, 800, 1001],
  [1000, 3600, 4400, 4601],
  [Infinity, 0, 86_400, Infinity],
])(
  "with %d s left and %d s that may be added, a solver gets a limit within (%d, %d)",
  async (left, spareSeconds, least, most) => {
    let limit: number | undefined;
    const backend: Backend = {
      name: "listening",
      capabilities: { interrupt: true, progress: true },
      open: () => ({
        solve({ timeLimit }) {
          limit = timeLimit;
          return { reason: "limit" };
        },
      }),
    };
    const clock = new RunClock();
    clock.allow(left);
    await performTask(
      { name: "solve", perform: (_, context) => context.solve(furniture(true)) },
      undefined,
      {
        plant: compilePlant(SMALL_PLANT),
        formulations: [],
        backend,
        backendOptions: {},
        clock,
        spareSeconds,
      },
      reporterThatSends(() => {}),
    );
    expect(limit).toBeGreaterThan(least);
    expect(limit).toBeLessThan(most);
  },
);
