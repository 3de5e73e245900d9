import { checkPlan, compilePlant, type Problem, Random, range, sum, toDecisions } from "@lotsmith/core";
import { expect, test } from "vitest";
import { Draft } from "../packages/heuristics/src/search/continuous/drafting/draft.ts";
import { tightFamiliesOf } from "../packages/heuristics/src/search/continuous/drafting/route-families.ts";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { bruteForce } from "./support/brute-force.ts";
import { randomPlant } from "./support/random-plants.ts";

function drafted(problem: Problem, sweeps: number, heat = 0) {
  const plant = compilePlant(problem);
  const draft = new Draft(plant, { lots: [], deliveries: [] }, new Random(1));
  for (const _ of range(sweeps)) draft.sweep(heat * draft.usualLotCost, () => false);
  return { draft, assessment: checkPlan(problem, toDecisions(plant, draft.schedule())) };
}

test("one product with ample time gets its optimal lots in one sweep", async () => {
  for (const seed of range(15)) {
    const random = new Random(seed);
    const product = {
      id: "A",
      demand: range(5).map(() => (random.chance(0.7) ? random.integer(1, 9) : 0)),
      holdingCost: random.integer(1, 3),
      backlogCost: seed % 3 ? random.integer(1, 6) : undefined,
      initialStock: random.integer(0, 4),
    };
    const route = { product: "A", unitTime: 1, setupCost: random.integer(5, 30) };
    const problem: Problem = {
      version: 1,
      periods: 5,
      products: [product],
      machines: [{ id: "M", capacity: 1000, products: [route] }],
    };
    const { faults, objective } = drafted(problem, 1).assessment;
    expect([faults, objective], `seed ${seed}`).toEqual([
      [],
      expect.closeTo((await bruteForce(problem))!.objective),
    ]);
  }
});

test("a run across the edge of two periods pays for one changeover", () => {
  // One lot of A would cost 10 more to keep, and two visits another changeover.
  const problem: Problem = {
    version: 1,
    periods: 2,
    products: [
      { id: "Other", demand: 10, holdingCost: 100 },
      { id: "A", demand: 10, holdingCost: 1 },
    ],
    machines: [
      {
        id: "M",
        capacity: 1000,
        initialProduct: "Other",
        products: ["Other", "A"].map((product) => ({ product, unitTime: 1 })),
        changeovers: [
          { from: "Other", to: "A", time: 1, cost: 50 },
          { from: "A", to: "Other", time: 1, cost: 50 },
        ],
      },
    ],
  };
  const { faults, objective } = drafted(problem, 3).assessment;
  expect([faults, objective]).toEqual([[], 100]);
});

/** Makes changing over free among each three products, and dear between them. */
function inFamilies(problem: Problem): Problem {
  for (const machine of problem.machines) {
    const ids = machine.products.map(({ product }) => product);
    machine.changeovers = ids.flatMap((from, a) =>
      ids.flatMap((to, b) =>
        Math.floor(a / 3) === Math.floor(b / 3) ? [] : { from, to, time: 1, cost: 400 },
      ),
    );
  }
  return problem;
}

test("a family's products share the best visits, where none alone would pay for one", () => {
  for (const seed of range(10)) {
    const random = new Random(seed);
    const [periods, ids] = [7, ["A", "B", "C", "Other"]];
    const demands = range(3).map(() => range(periods).map(() => random.integer(20, 90)));
    const problem = inFamilies({
      version: 1,
      periods,
      products: ids.map((id, k) => ({ id, demand: demands[k] ?? 1, holdingCost: k < 3 ? 1 : 1e4 })),
      machines: [
        {
          id: "M",
          capacity: 1e5,
          carryover: false,
          products: ids.map((product) => ({ product, unitTime: 1 })),
        },
      ],
    });
    expect(tightFamiliesOf(compilePlant(problem).machines[0]).map(({ routes }) => routes.toSorted())).toEqual(
      [[0, 1, 2]],
    );
    // The other product is made in every period, so each visit costs one changeover. This tries every set of visits.
    const costs = range(2 ** (periods - 1)).map((later) => {
      let [cost, visited] = [0, 0];
      for (const period of range(periods)) {
        if (period === 0 || (later >> (period - 1)) & 1) [cost, visited] = [cost + 400, period];
        for (const demand of demands) cost += (period - visited) * demand[period];
      }
      return cost;
    });
    const { faults, objective } = drafted(problem, 3).assessment;
    expect([faults, objective], `seed ${seed}`).toEqual([[], expect.closeTo(Math.min(...costs))]);
  }
});

test("its loads are the checker's, and it keeps pins, batches, minimum lots and lot limits", () => {
  for (const seed of range(40)) {
    const problem = randomPlant(seed, { products: 8, batches: true });
    const { draft, assessment } = drafted(seed < 20 ? problem : inFamilies(problem), 10, 0.1);
    const rules = assessment.faults.map(({ rule }) => rule);
    expect(
      rules.filter((rule) => ["pinned", "batch", "minimum-lot", "lots-per-period"].includes(rule)),
      `seed ${seed}`,
    ).toEqual([]);
    const loads = assessment.load.map((row) =>
      row.map(({ production, setup, changeover }) => expect.closeTo(production + setup + changeover, 6)),
    );
    expect(draft.lines.map(({ load }) => [...load])).toEqual(loads);
  }
});

test("it moves work off a machine that is full, and takes only the orders that pay", () => {
  const ids = range(6).map((k) => `P${k}`);
  const machine = (id: string, unitCost: number) => ({
    id,
    capacity: 30,
    products: ids.map((product) => ({ product, unitTime: 1, unitCost, setupCost: 20 })),
  });
  const order = (id: string, revenue: number) => ({
    id,
    from: "1",
    to: "1",
    revenue,
    lines: [{ product: "P0", quantity: 0.001 }],
  });
  const { assessment } = drafted(
    {
      version: 1,
      periods: 1,
      products: ids.map((id) => ({ id, demand: 9 })),
      machines: [machine("Cheap", 1), machine("Dear", 1.1)],
      orders: [order("pays", 5), order("does not", 1e-4)],
    },
    20,
  );
  expect([assessment.faults, assessment.costs.revenue]).toEqual([[], 5]);
});

test("the prices of a plant that is full all year rise in a few sweeps, so that its draft nearly fits", () => {
  const problem = generateProblem("wide", "P120M3T26");
  for (const machine of problem.machines) machine.capacity = 0.85 * Number(machine.capacity);
  const plant = compilePlant(problem);
  const excessOf = (isOnlyAStart: boolean) => {
    const draft = new Draft(plant, { lots: [], deliveries: [] }, new Random(1), { isOnlyAStart });
    for (const _ of range(8)) draft.sweep(0, () => false);
    return sum(
      draft.lines.flatMap(({ load, machine }) =>
        machine.capacity.map((time, t) => Math.max(0, load[t] - time)),
      ),
    );
  };
  expect(excessOf(false)).toBeLessThan(0.6 * excessOf(true));
});
