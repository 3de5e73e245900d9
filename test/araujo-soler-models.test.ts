import {
  checkPlan,
  compilePlant,
  type Formulation,
  isExact,
  openSession,
  type Problem,
  range,
  sum,
  toDecisions,
  toSchedule,
} from "@lotsmith/core";
import { clsd } from "../packages/papers/src/soler/clsd/index.ts";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { microPeriod } from "../packages/papers/src/araujo/micro-period/index.ts";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

/** The model's optimum, after checking that its plan is valid, priced alike, and encodes back to a solution as good. */
async function optimumOf(formulation: Formulation, problem: Problem) {
  const plant = compilePlant(problem);
  const { model, decode, encode } = formulation.build(plant);
  const session = openSession(wasm, model);
  try {
    const { values, objective } = await session.solve();
    if (!values) return Infinity;
    const decisions = toDecisions(plant, decode(values));
    const checked = checkPlan(problem, decisions);
    expect(checked.faults).toEqual([]);
    expect(checked.objective).toBeCloseTo(objective, 3);

    const start = encode!(toSchedule(plant, decisions))!;
    const integers = range(start.length).filter((column) => model.columns.integer[column]);
    const fixed = integers.map((column) => start[column]);
    session.setColumnBounds(integers, fixed, fixed);
    expect((await session.solve()).objective).toBeCloseTo(objective, 3);
    return objective;
  } finally {
    session.dispose();
  }
}

const bruteOptimum = async (problem: Problem) => (await bruteForce(problem))?.objective ?? Infinity;

describe("micro-period", () => {
  test.each(range(25))("agrees with brute force where lots are limited (seed %i)", async (seed) => {
    const problem = tinyProblem(seed, { setups: false, maxLots: true });
    expect(isExact(microPeriod, compilePlant(problem))).toBe(true);
    expect(await optimumOf(microPeriod, problem)).toBeCloseTo(await bruteOptimum(problem), 3);
  });

  test("claims no exactness when lots are unlimited", () => {
    expect(isExact(microPeriod, compilePlant(tinyProblem(1, { maxLots: false })))).toBe(false);
  });

  test("a machine that may run no lot leaves all demand late, and cannot be made to start", async () => {
    const machine = { id: "M", capacity: 9, maxLotsPerPeriod: 0, products: [{ product: "A", unitTime: 1 }] };
    const problem: Problem = {
      version: 1,
      periods: 2,
      products: [{ id: "A", demand: 1, backlogCost: 5 }],
      machines: [machine],
    };
    expect(await optimumOf(microPeriod, problem)).toBe(15);
    expect(await optimumOf(microPeriod, { ...problem, machines: [{ ...machine, mustStart: true }] })).toBe(
      Infinity,
    );
  });

  test("has one integer column for each route and each of 112 micro-periods, as in Araujo's Table 2", () => {
    const plant = compilePlant(generateProblem("araujo", "B"));
    const routes = sum(plant.machines.map((machine) => machine.routes.length));
    expect(sum(microPeriod.build(plant).model.columns.integer)).toBe(112 * routes);
  });

  test("refuses a model too large to hold", () => {
    const plant = compilePlant({ ...generateProblem("soler", "N30J45T5"), periods: 50, orders: [] });
    expect(() => microPeriod.build(plant)).toThrow(/changeover columns, over its limit/);
  });
});

describe("clsd", () => {
  test.each(range(20))("never beats brute force (seed %i)", async (seed) => {
    const problem = tinyProblem(100 + seed);
    expect(await optimumOf(clsd, problem)).toBeGreaterThanOrEqual((await bruteOptimum(problem)) - 1e-4);
  });

  test.each(range(10))("agrees with brute force where a second visit cannot pay (seed %i)", async (seed) => {
    const problem = tinyProblem(seed, {
      noCarryover: true,
      initialProduct: false,
      orders: true,
      nonTriangular: false,
      forbidden: false,
    });
    expect(await optimumOf(clsd, problem)).toBeCloseTo(await bruteOptimum(problem), 3);
  });
});
