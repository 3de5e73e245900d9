import {
  checkPlan,
  compilePlant,
  flow,
  openSession,
  type Problem,
  range,
  toDecisions,
  toSchedule,
} from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { inAnyOrder, seeds } from "./support/bound-problems.ts";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

/** Three dirty products that only follow each other through a rinse, which nobody wants. */
const rinsing: Problem = {
  version: 1,
  periods: 1,
  products: [...["A", "B", "C"].map((id) => ({ id, demand: 5 })), { id: "Rinse", holdingCost: 1 }],
  machines: [
    {
      id: "L1",
      capacity: 100,
      initialProduct: "A",
      products: ["A", "B", "C", "Rinse"].map((product) => ({ product, unitTime: 1, minLot: 2 })),
      changeovers: ["A", "B", "C"].flatMap((id) => [
        { from: id, to: "Rinse", cost: 1 },
        { from: "Rinse", to: id, cost: 1 },
      ]),
      defaultChangeover: "forbidden",
    },
  ],
};

async function costWithIntegersOf(problem: Problem, lots: Parameters<typeof toSchedule>[1]) {
  const plant = compilePlant(problem);
  const { model, encode, decode } = flow.build(plant);
  const start = encode!(toSchedule(plant, lots))!;
  const integers = range(start.length).filter((column) => model.columns.integer[column]);
  const given = integers.map((column) => start[column]);
  const session = openSession(wasm, model);
  session.setColumnBounds(integers, given, given);
  const { values } = await session.solve().finally(() => session.dispose());
  return checkPlan(problem, toDecisions(plant, decode(values!)));
}

describe("mip on the flow formulation", () => {
  const cases = [
    ...range(36).map((seed) => ({ seed, options: {} })),
    ...range(6).map((seed) => ({ seed, options: { products: 5, machines: 1, periods: 1, orders: false } })),
  ];

  test.each(cases)(
    "agrees with brute force on both backends: seed $seed, $options",
    async ({ seed, options }) => {
      const problem = tinyProblem(seed, options);
      const optimum = await bruteForce(problem);
      for (const backend of [native, wasm]) {
        const { plan, warnings } = await runMethod("mip", problem, { backend });
        expect(warnings).toEqual([]);
        expect(plan.status).toBe(optimum ? "optimal" : "infeasible");
        expect(plan.objective ?? 0).toBeCloseTo(optimum?.objective ?? 0, 3);
      }
    },
  );

  test("makes a product twice in a period, beyond its demand, where that is the only way", async () => {
    const { plan } = await runMethod("mip", rinsing);
    expect(plan.lots.filter((lot) => lot.product === "Rinse").map((lot) => lot.quantity)).toEqual([2, 2]);
    expect(plan).toMatchObject({ status: "optimal", objective: 8 });
  });

  test("changes over without a continued lot where only one lot is allowed", async () => {
    const problem = structuredClone(rinsing);
    problem.products = [{ id: "A" }, { id: "B" }, { id: "C" }, { id: "Rinse", demand: 3 }];
    Object.assign(problem.machines[0], { maxLotsPerPeriod: 1, mustStart: true });
    const { plan } = await runMethod("mip", problem);
    expect(plan.lots).toMatchObject([{ product: "Rinse", quantity: 3 }]);
  });
});

describe("the flow model of a machine whose lots may run in any order", () => {
  test.each(seeds(10))("agrees with brute force where changeovers are free: seed %i", async (seed) => {
    const problem = inAnyOrder(tinyProblem(700 + seed), seed, "free");
    const optimum = await bruteForce(problem, native);
    const { plan, warnings } = await runMethod("mip", problem, { backend: native });
    expect([plan.status, warnings]).toEqual([optimum ? "optimal" : "infeasible", []]);
    expect(plan.objective ?? 0).toBeCloseTo(optimum?.objective ?? 0, 3);
  });

  test.each(seeds(6))(
    "agrees with the model that has arcs, and takes its plan as a start: seed %i",
    async (seed) => {
      const shape = { products: 5, machines: 1, periods: 2, batches: false, maxLots: seed % 4 === 3 };
      const problem = inAnyOrder(tinyProblem(800 + seed, shape), seed, "by product");
      const ordered = structuredClone(problem);
      ordered.machines[0].changeovers![0].cost! += 1e-6;
      const [slim, full] = [problem, ordered].map((each) => flow.build(compilePlant(each)));
      expect(slim.model.columns.cost.length).toBeLessThan(full.model.columns.cost.length);
      const { plan } = await runMethod("mip", problem, { backend: native });
      const { plan: reference } = await runMethod("mip", ordered, { backend: native });
      expect(plan.status).toBe(reference.status);
      expect(plan.objective ?? 0).toBeCloseTo(reference.objective ?? 0, 3);
      const again = reference.status === "optimal" ? await costWithIntegersOf(problem, reference) : undefined;
      expect(again?.faults ?? []).toEqual([]);
      expect(again?.objective ?? 0).toBeCloseTo(reference.objective ?? 0, 3);
    },
  );
});

describe("mip on a formulation that is narrower than the rules", () => {
  const narrow = { formulation: "clsd" };

  test("proves no bound from its optimum", async () => {
    const problem = structuredClone(rinsing);
    problem.machines[0].defaultChangeover = { cost: 50 };
    const { plan } = await runMethod("mip", problem, narrow);
    expect(plan).toMatchObject({ status: "feasible", bound: null });
    expect(plan.notes?.join()).toContain("optimal for this model");
  });

  test("does not call a problem infeasible because the model has no solution", async () => {
    const { plan } = await runMethod("mip", rinsing, narrow);
    // The search for why there is no plan then finds one.
    expect(plan).toMatchObject({ status: "feasible", bound: null });
    expect(plan.notes?.join()).toContain("this model has no solution");
  });
});

describe("a start for the flow model", () => {
  test.each(range(8))("keeps the cost of an optimal plan: seed %i", async (seed) => {
    const problem = tinyProblem(100 + seed, {
      backlog: true,
      pinned: false,
      products: 3,
      machines: 1,
      periods: 2,
    });
    const optimum = await bruteForce(problem);
    const again = optimum && (await costWithIntegersOf(problem, optimum.decisions));
    expect(again?.faults ?? []).toEqual([]);
    expect(again?.objective ?? 0).toBeCloseTo(optimum?.objective ?? 0, 5);
  });

  test("loses repeats that cannot pay", async () => {
    const problem = structuredClone(rinsing);
    Object.assign(problem.machines[0], { changeovers: [], defaultChangeover: { cost: 1 } });
    const lots = [..."ABACB"].map((product) => ({ machine: "L1", period: "1", product, quantity: 5 }));
    expect(await costWithIntegersOf(problem, { lots })).toMatchObject({ faults: [], objective: 2 });
  });
});
