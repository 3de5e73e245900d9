import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { ThreadPool } from "../../packages/heuristics/src/run/pool/thread-pool.ts";
import { reporterThatSends } from "../../packages/heuristics/src/run/pool/worker-protocol.ts";
import { RunClock } from "../../packages/heuristics/src/run/run-clock.ts";
import { bundleUrl } from "../support/backends.ts";
import { scratchFolder } from "../support/command.ts";
import { SMALL_PLANT } from "../support/plants.ts";
import { FAULTY_BACKEND } from "./live-command.ts";

test("a worker that spins far past its task's time is replaced by one that works", async () => {
  const pool = new ThreadPool(bundleUrl("worker", "cjs"), 1, { patience: 0.25 });
  onTestFinished(() => pool.close());
  const clock = new RunClock();
  clock.allow(1000);
  const once = scratchFolder().path("struck");
  const backend = { name: "faulty", url: FAULTY_BACKEND, options: { fault: "spin", once } };
  const executor = pool.serve(
    { problem: SMALL_PLANT, backend, clock: clock.memory },
    { warn() {}, log() {} },
  );
  const calls: string[] = [];
  const reporter = reporterThatSends(({ call }) => calls.push(call));

  // On a busy machine a worker can count as hung before it has even reached the fault.
  while (!existsSync(once)) await expect(executor.execute("mip", {}, reporter, 0.1)).rejects.toThrow("hung");
  await executor.execute("mip", {}, reporter);
  expect(calls).toContain("offer");
});
