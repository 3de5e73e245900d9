import {
  checkPlan,
  compilePlant,
  openSession,
  type Problem,
  Random,
  range,
  toDecisions,
} from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { Annealer } from "../packages/heuristics/src/search/continuous/annealing/annealer.ts";
import { penaltiesFor } from "../packages/heuristics/src/search/continuous/annealing/penalties.ts";
import { scheduleOf, takeUp } from "../packages/heuristics/src/search/continuous/annealing/plan-transfer.ts";
import { HIGHS_BACKENDS } from "./support/backends.ts";
import { randomPlant } from "./support/random-plants.ts";
import { sizingProgram } from "./support/sizing-program.ts";

function annealerFor(problem: Problem, seed: number) {
  const plant = compilePlant(problem);
  return new Annealer(takeUp(plant, penaltiesFor(plant, 4), { lots: [], deliveries: [] }), new Random(seed));
}

const relativeError = (value: number, truth: number) => Math.abs(value - truth) / (1 + Math.abs(truth));

describe.for(HIGHS_BACKENDS)("against HiGHS, $name", ({ backend, isMissing }) => {
  test.skipIf(isMissing)("after any run of kept and undone moves, the lots are sized optimally", async () => {
    let withFullWarehouse = 0;
    for (const seed of range(12)) {
      const annealer = annealerFor(randomPlant(seed), seed);
      const { sizer } = annealer.plan;
      for (const round of range(12)) {
        annealer.wander(round % 3 === 0 ? 2000 : 20, 150);
        if (round === 8) annealer.returnToBest();
        const session = openSession(backend, sizingProgram(sizer));
        const { objective } = await session.solve();
        session.dispose();
        expect(
          relativeError(sizer.simplex.objective, objective),
          `seed ${seed}, round ${round}`,
        ).toBeLessThan(1e-7);
        const warehousePrices = sizer.simplex.price.values.subarray(sizer.model.network.firstSideRow);
        if (warehousePrices.some((price) => price < -1e-6)) withFullWarehouse++;
      }
    }
    expect(withFullWarehouse).toBeGreaterThan(30);
  });
});

test.for([false, true])("the checker agrees with every plan's cost and validity (batches: %s)", (batches) => {
  let validPlans = 0;
  for (const seed of range(25)) {
    const problem = randomPlant(seed, { batches });
    const annealer = annealerFor(problem, seed);
    for (const round of range(20)) {
      annealer.wander(round % 5 === 0 ? 500 : 15, 100);
      const { plan } = annealer;
      const { faults, objective } = checkPlan(problem, toDecisions(plan.plant, scheduleOf(plan)));
      expect(faults.length === 0, `seed ${seed}, round ${round}`).toBe(plan.isValid);
      if (!plan.isValid) continue;
      expect(relativeError(plan.cost, objective), `seed ${seed}, round ${round}`).toBeLessThan(1e-8);
      validPlans++;
    }
  }
  expect(validPlans).toBeGreaterThan(200);
});

test("a plan that is written out and taken up again is no dearer", () => {
  for (const seed of range(15)) {
    const annealer = annealerFor(randomPlant(seed, { batches: true }), seed);
    annealer.wander(15, 3000);
    annealer.returnToBest();
    const { plant, cost } = annealer.plan;
    const again = takeUp(plant, penaltiesFor(plant, 4), scheduleOf(annealer.plan));
    expect(again.cost).toBeLessThanOrEqual(cost + 1e-6);
  }
});

test("a move takes the same steps however much else the plant holds", () => {
  const alone = { ...randomPlant(3), warehouseCapacity: undefined, orders: undefined };
  const copies = range(20).map((k): Problem =>
    JSON.parse(JSON.stringify(alone).replace(/"([PM]\d+)"/g, `"$1-${k}"`)),
  );
  const crowded = {
    ...alone,
    products: copies.flatMap((copy) => copy.products),
    machines: copies.flatMap((copy) => copy.machines),
  };
  const [few, many] = [alone, crowded].map((problem) => {
    const annealer = annealerFor(problem, 1);
    const region = { machines: [0, 1, 2], first: 0, last: 5, orders: [] };
    const before = annealer.plan.steps;
    annealer.cool(region, { hot: 30, cold: 30, progress: () => annealer.moves / 20_000, relaxedUntil: 0 });
    return annealer.plan.steps - before;
  });
  expect(many / few).toBeLessThan(1.1);
});

test("moves that overfill a cell leave no trace", () => {
  const problem = randomPlant(1, { products: 2, machines: 1, periods: 2 });
  const [machine] = problem.machines;
  // With everything free, a hot plan fills its cells to the brim.
  Object.assign(machine, { changeovers: undefined, defaultChangeover: {}, maxLotsPerPeriod: undefined });
  machine.products = machine.products.map(({ product, unitTime }) => ({ product, unitTime }));
  const annealer = annealerFor({ ...problem, orders: undefined, pinnedLots: undefined }, 1);
  const { plan } = annealer;
  for (const _ of range(200)) {
    annealer.wander(1e3, 100);
    const { objective } = checkPlan(plan.plant.problem, toDecisions(plan.plant, scheduleOf(plan)));
    if (plan.isValid) expect(relativeError(plan.cost, objective)).toBeLessThan(1e-8);
  }
  plan.timetable.insert(plan.timetable.end(0), 0);
  expect(plan.timetable.count(0)).toBeGreaterThan(0);
});

test("stock that meets demand but for rounding is no shortage", () => {
  const { plan } = annealerFor(
    {
      version: 1,
      periods: 2,
      products: [{ id: "A", demand: [0.1, 0.2], initialStock: 0.3 }],
      machines: [{ id: "M", capacity: 1, products: [{ product: "A", unitTime: 1 }] }],
    },
    1,
  );
  expect(plan.isValid).toBe(true);
});

test("annealing empties the periods in which a machine has no time at all", () => {
  const products = range(8).map((k) => `P${k}`);
  const problem: Problem = {
    version: 1,
    periods: 3,
    products: products.map((id) => ({ id, demand: 5, holdingCost: 1, backlogCost: 500 })),
    machines: [
      {
        id: "Pan",
        capacity: [50, 0, 50],
        products: products.map((product) => ({ product, unitTime: 1, minLot: 5 })),
      },
    ],
  };
  const plant = compilePlant(problem);
  const lots = range(3).flatMap((period) =>
    range(8).map((product) => ({ machine: 0, period, product, quantity: 5 })),
  );
  for (const seed of range(5)) {
    const plan = takeUp(plant, penaltiesFor(plant, 4), { lots, deliveries: [] });
    new Annealer(plan, new Random(seed)).wander(1, 2000);
    expect(checkPlan(problem, toDecisions(plant, scheduleOf(plan))).faults, `seed ${seed}`).toEqual([]);
  }
});
