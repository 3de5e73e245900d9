import { checkPlan, compilePlant, type Problem, Random, range, toDecisions } from "@lotsmith/core";
import { expect, test } from "vitest";
import { fitToTime } from "../packages/heuristics/src/search/continuous/drafting/fit-to-time.ts";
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
  const [plant, random] = [compilePlant(problem), new Random(seed)];
  const lots = plant.machines.flatMap(({ routes }, machine) =>
    range(plant.periods).flatMap((period) =>
      routes.map(({ product }) => ({ machine, period, product, quantity: random.between(0, 60) })),
    ),
  );
  const fitted = fitToTime(plant, { lots, deliveries: [] });
  expect(checkPlan(problem, toDecisions(plant, { lots, deliveries: [] })).faults).not.toEqual([]);
  expect(checkPlan(problem, toDecisions(plant, fitted)).faults).toEqual([]);
  expect(fitted.lots.length).toBeGreaterThan(plant.periods);
});
