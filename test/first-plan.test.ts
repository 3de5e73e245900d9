import { compilePlant, range } from "@lotsmith/core";
import { expect, test } from "vitest";
import { firstPlan } from "../packages/heuristics/src/search/continuous/annealing/first-plan.ts";
import { scoreSchedule } from "../packages/heuristics/src/search/shared/solve-encoding.ts";
import { runTask } from "./support/run-task.ts";

test("a very short run has a first plan where many machines must start before anything is due", async () => {
  const ids = range(30).map((k) => `P${k}`);
  const demand = range(30).map((period) => (period === 20 ? 10 : 0));
  const plant = compilePlant({
    version: 1,
    periods: demand.length,
    products: ids.map((id) => ({ id, demand, holdingCost: 1 })),
    machines: ids.map((product) => ({
      id: `For ${product}`,
      capacity: 100,
      mustStart: true,
      products: [{ product, unitTime: 1, minLot: 2 }],
    })),
  });
  const tuning = { melting: 0, frozen: 0, severity: 1 };
  const input = { tuning, seed: 1, allowance: 0.04, effort: { work: 0.001, counted: true } };
  const { offers } = await runTask(firstPlan, plant, { input, quiet: false });
  expect(offers.length).toBeGreaterThan(0);
  expect(scoreSchedule(plant, offers[0])).toBeDefined();
});
