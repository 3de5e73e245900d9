import { checkPlan, compilePlant, type Problem, Random, range, toDecisions } from "@lotsmith/core";
import { expect, test } from "vitest";
import { fitToTime, roughPlan } from "../packages/heuristics/src/search/continuous/drafting/fit-to-time.ts";
import { randomPlant } from "./support/random-plants.ts";

test("what does not fit a period is made in the product's next lot", () => {
  const problem: Problem = {
    version: 1,
    periods: 2,
    products: [{ id: "A", demand: [15, 1], backlogCost: 1 }],
    machines: [{ id: "M", capacity: 10, products: [{ product: "A", unitTime: 1 }] }],
  };
  const lots = [15, 1].map((quantity, period) => ({ machine: 0, period, product: 0, quantity }));
  const fitted = fitToTime(compilePlant(problem), { lots, deliveries: [] });
  expect(fitted.lots.map(({ quantity }) => quantity)).toEqual([10, 6]);
});

test.for(range(10))("any lots are cut to a valid plan where demand may be late, on plant %i", (seed) => {
  const problem = randomPlant(seed, { batches: seed % 2 === 0 });
  for (const product of problem.products) product.backlogCost ??= 9;
  delete problem.warehouseCapacity;
  if (seed % 3 === 0) {
    const uses = problem.machines.map(({ id }, k) => ({ machine: id, changeover: 1, production: k / 2 }));
    problem.resources = [{ id: "Crew", capacity: 25, uses }];
  }
  const [plant, random] = [compilePlant(problem), new Random(seed)];
  const lots = plant.machines.flatMap(({ routes }, machine) =>
    range(plant.periods).flatMap((period) =>
      routes.map(({ product }) => ({ machine, period, product, quantity: random.between(0, 60) })),
    ),
  );
  const fitted = fitToTime(plant, { lots, deliveries: [] }, seed > 3);
  expect(checkPlan(problem, toDecisions(plant, { lots, deliveries: [] })).faults).not.toEqual([]);
  expect(checkPlan(problem, toDecisions(plant, fitted)).faults).toEqual([]);
  expect(fitted.lots.length).toBeGreaterThan(plant.periods);
});

test("what does not fit is made ahead, through full periods and in whole batches, unless the warehouse forbids it", () => {
  const quantitiesWith = (more: Partial<Problem>, batchSize?: number) => {
    const problem: Problem = {
      version: 1,
      periods: 3,
      products: [{ id: "A", demand: [2, 10, 13], holdingCost: 1, backlogCost: 9, batchSize }],
      machines: [{ id: "M", capacity: 10, products: [{ product: "A", unitTime: 1 }] }],
      ...more,
    };
    const lots = [2, 10, batchSize ? 14 : 13].map((quantity, period) => ({
      machine: 0,
      period,
      product: 0,
      quantity,
    }));
    return roughPlan(compilePlant(problem), { lots, deliveries: [] })!.schedule.lots.map(
      ({ quantity }) => quantity,
    );
  };
  expect(quantitiesWith({})).toEqual([5, 10, 10]);
  expect(quantitiesWith({}, 2)).toEqual([6, 10, 10]);
  expect(quantitiesWith({ warehouseCapacity: 1 })).toEqual([2, 10, 10]);
});
