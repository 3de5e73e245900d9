import { checkPlan, compilePlant, type Problem, Random, range, toDecisions } from "@lotsmith/core";
import { expect, test } from "vitest";
import { Draft } from "../packages/heuristics/src/search/continuous/drafting/draft.ts";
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

test("its loads are the checker's, and it keeps pins, batches, minimum lots and lot limits", () => {
  for (const seed of range(20)) {
    const { draft, assessment } = drafted(randomPlant(seed, { products: 8, batches: true }), 10, 0.1);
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
