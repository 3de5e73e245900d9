import { checkPlan, compilePlant, type Problem, range, toDecisions } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { boundTask } from "../packages/heuristics/src/search/continuous/bound/index.ts";
import { raisePrices } from "../packages/heuristics/src/search/continuous/bound/raise-prices.ts";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

const input = { seconds: 100, seed: 1 };

/** Every bound is at most the optimum, the last one meets it, and so does the last plan. */
async function expectProofOf(problem: Problem, optimum: number | undefined, backend = native) {
  const plant = compilePlant(problem);
  const { output, bounds, offers, infeasible } = await runTask(boundTask, plant, input, backend);
  expect([output.finished, infeasible]).toEqual([true, optimum === undefined]);
  if (optimum === undefined) return;
  expect(Math.max(...bounds)).toBeCloseTo(optimum, 2);
  const plans = offers.map((offer) => checkPlan(problem, toDecisions(plant, offer)));
  expect(plans.flatMap((plan) => plan.faults)).toEqual([]);
  expect(plans.at(-1)!.objective).toBeCloseTo(optimum, 2);
}

function oneProduct(product: object, route: object): Problem {
  return {
    version: 1,
    periods: 4,
    products: [{ id: "A", ...product }],
    machines: [{ id: "L1", capacity: 100, products: [{ product: "A", unitTime: 1, ...route }] }],
  };
}

describe("the bound", () => {
  test.each(range(20))("rises to the brute-force optimum, and no further: seed %i", async (seed) => {
    const problem = tinyProblem(300 + seed);
    await expectProofOf(problem, (await bruteForce(problem, native))?.objective, seed % 2 ? native : wasm);
  });

  test.each(range(12))("cuts off no optimum of the plain model on longer horizons: seed %i", async (seed) => {
    const problem = tinyProblem(seed, {
      products: 3,
      machines: 1 + (seed % 2),
      periods: 5 - (seed % 2),
      batches: false,
    });
    const { plan } = await runMethod("mip", problem, { backend: native });
    await expectProofOf(problem, plan.objective ?? undefined);
  });

  test("goes on from the cuts of an earlier run, and repeats itself when its work is counted", async () => {
    const plant = compilePlant(tinyProblem(2, { products: 4, machines: 1, periods: 5, only: ["backlog"] }));
    const run = (more: object = {}) =>
      runTask(boundTask, plant, { ...input, seconds: 2, counted: true, ...more }, native);
    const first = await run();
    expect(await run()).toEqual(first);
    expect(first.output.cuts.length).toBeGreaterThan(0);
    const resumed = await run({ cuts: first.output.cuts, seconds: 60, counted: false });
    expect(Math.max(...resumed.bounds)).toBeGreaterThanOrEqual(Math.max(...first.bounds) - 1e-4);
  });
});

describe("the bound from prices", () => {
  const priced = async (problem: Problem) => {
    const task = {
      name: "prices",
      perform: (_: null, context: never) => raisePrices(context, 500, () => false),
    };
    return (await runTask(task, compilePlant(problem), null)).output;
  };

  test("is exact for one product with ample capacity", async () => {
    const problem = oneProduct(
      { demand: [5, 20, 3, 1], holdingCost: 2, backlogCost: 3 },
      { setupCost: 30, unitCost: 1 },
    );
    expect(await priced(problem)).toBeCloseTo((await bruteForce(problem))!.objective, 6);
  });

  test("charges no setup where initial stock meets demand but for rounding", async () => {
    const problem = oneProduct({ demand: [0.1, 0.2, 0, 0], initialStock: 0.3 }, { setupCost: 30 });
    expect(await priced(problem)).toBe(0);
  });

  test("proves that demand beyond capacity cannot be met, but not demand that just fits", async () => {
    expect(await priced(oneProduct({ demand: [0, 0, 0, 450], holdingCost: 1 }, {}))).toBe(Infinity);
    expect(await priced(oneProduct({ demand: [0, 0, 0, 400], holdingCost: 1 }, {}))).toBeLessThanOrEqual(
      600 + 1e-6,
    );
  });
});
