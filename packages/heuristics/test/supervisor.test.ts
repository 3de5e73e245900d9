import { setTimeout as sleep } from "node:timers/promises";
import {
  BackendError,
  type Problem,
  range,
  type Schedule,
  type SolveEvent,
  workingPlant,
} from "@lotsmith/core";
import { expect, test } from "vitest";
import type { Executor } from "../src/run/executor.ts";
import type { Method, Run } from "../src/run/method.ts";
import { Supervisor } from "../src/run/supervisor.ts";

const PROBLEM: Problem = {
  version: 1,
  periods: 1,
  products: [{ id: "A", demand: 10, backlogCost: 1 }],
  machines: [{ id: "M", capacity: 8, products: [{ product: "A", unitTime: 1 }] }],
};
const TASK = { name: "work", perform: () => {} };

/** Methods speak in these. */
const { units } = workingPlant(PROBLEM);

/** Costs 10 − quantity, and breaks the capacity above 8. */
const making = (quantity: number): Schedule => ({
  lots: [{ machine: 0, period: 0, product: 0, quantity: quantity / units.quantity[0] }],
  deliveries: [],
});

function searchOf(
  solve: (run: Run) => Promise<unknown>,
  execute: Executor["execute"] = async () => [],
  timeLimit = 100,
  onClose = () => {},
  more: Partial<Method> = {},
) {
  const events: SolveEvent[] = [];
  const search = new Supervisor(PROBLEM, {
    method: {
      name: "test",
      options: [],
      tasks: [],
      validate() {},
      solve: async (run) => void (await solve(run)),
      ...more,
    },
    options: {},
    formulations: [],
    explainTask: { name: "explain", perform: () => [] },
    backend: { name: "none", url: "", options: {} },
    threads: 2,
    seed: 1,
    timeLimit,
    startedAt: performance.now(),
    openExecutor: () => ({ execute, close: async () => onClose() }),
    onEvent: (event) => events.push(event),
  });
  const warnings = () => events.flatMap((event) => (event.type === "warning" ? [event.message] : []));
  return { search, events, warnings };
}

test("only valid, better plans are kept, and a bound above one is dropped", async () => {
  const { search, warnings } = searchOf(async (run) => {
    run.proveBound(6 / units.money);
    for (const quantity of [3, 9, 5, 4]) run.offer(making(quantity));
  });
  expect(await search.run()).toMatchObject({ status: "feasible", objective: 5, bound: null });
  expect(warnings()).toEqual([
    expect.stringContaining("invalid plan"),
    expect.stringContaining("bound of 6"),
  ]);
});

test("no more tasks run at once than there are threads", async () => {
  let [running, most] = [0, 0];
  const { search } = searchOf(
    (run) => Promise.all(range(7).map(() => run.execute(TASK, undefined))),
    async () => {
      most = Math.max(most, ++running);
      await sleep(2);
      running--;
      return [];
    },
  );
  await search.run();
  expect(most).toBe(2);
});

test("warnings that differ only in their numbers are folded, and counted at the end", async () => {
  const { search, warnings } = searchOf(async (run) =>
    range(50).forEach((k) => run.warn(`step ${k} was odd`)),
  );
  await search.run();
  expect(warnings()).toHaveLength(4);
  expect(warnings().at(-1)).toContain("50 warnings in all");
});

test("a method that swallows endless failures is ended with their cause", async () => {
  const { search } = searchOf(
    async (run) => {
      while (!run.shouldStop()) await run.execute(TASK, undefined).catch(() => {});
    },
    () => Promise.reject(new BackendError("no licence")),
  );
  await expect(search.run()).rejects.toThrow("no licence");
});

test("when one task fails a method, its other tasks still count", async () => {
  const { search, warnings } = searchOf(
    (run) => Promise.all([run.execute(TASK, "bad" as never), run.execute(TASK, undefined)]),
    async (_, input, reporter) => {
      if (input === "bad") throw new Error("broken");
      await sleep(400);
      reporter.offer(making(8));
    },
  );
  expect((await search.run()).objective).toBe(2);
  expect(warnings()).toContainEqual(expect.stringContaining("test failed"));
});

test("a method that never returns is left behind, and the missing plan is explained", async () => {
  const { search, events } = searchOf(
    () => new Promise(() => {}),
    async () => ["M is too slow"],
    0.2,
  );
  expect(await search.run()).toMatchObject({ status: "unknown", notes: ["M is too slow"] });
  expect(events.at(-1)).toMatchObject({ type: "finished", reason: "time-limit" });
});

test("a task that is cut off by the end of the run is no failure", async () => {
  let cutOff = () => {};
  const { search, warnings } = searchOf(
    (run) => run.execute(TASK, undefined),
    async (task) => {
      if (task === TASK.name) return new Promise((_, reject) => (cutOff = () => reject(new Error("ended"))));
      await sleep(700);
      return [];
    },
    0.1,
    () => cutOff(),
  );
  expect((await search.run()).status).toBe("unknown");
  expect(warnings()).toEqual([]);
});

test("added time reaches the method", async () => {
  let secondsLeft = 0;
  const { search } = searchOf(async (run) => {
    search.addTime(500);
    secondsLeft = run.secondsLeft();
  });
  await search.run();
  expect(secondsLeft).toBeGreaterThan(500);
});

test("a run with a last resort explains nothing, and ends with that even if its method never returns", async () => {
  const tasks: string[] = [];
  const lastResort = () => ({ name: "making nothing", schedule: making(0) });
  const execute = async (task: string) => void tasks.push(task);
  const { search } = searchOf(() => new Promise(() => {}), execute, 0.3, undefined, { lastResort });
  expect(await search.run()).toMatchObject({ status: "feasible", objective: 10 });
  expect(tasks).toEqual([]);
});
