import { compilePlant, type Plant, type Problem, supports } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { describe, expect, test } from "vitest";
import { lowestOf } from "../packages/heuristics/src/search/continuous/jobs/bound-open-tree.ts";
import { hasMarket, MARKET } from "../packages/heuristics/src/search/continuous/market/support.ts";
import {
  marketTree,
  type MarketTreeInput,
} from "../packages/heuristics/src/search/continuous/market/tree-task.ts";
import { inSomeUnits, seeds } from "./support/bound-problems.ts";
import { bruteForce } from "./support/brute-force.ts";
import { solveBuilt } from "./support/command.ts";
import { contested, ONE_STAGE } from "./support/order-problems.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

/** Without a plan's cost, which could hide a bound that is too high. */
async function turn(plant: Plant, more: Partial<MarketTreeInput> = {}) {
  const input = { objective: Infinity, effort: { work: 0.05, counted: true }, ...more };
  return (await runTask(marketTree, plant, { input: structuredClone(input), quiet: false })).output;
}

/** In the problem's money: the root's bound, and the tree's after a turn. */
async function boundsOf(plant: Plant, work = 0.05): Promise<number[]> {
  const effort = { work, counted: true };
  const root = await turn(plant, { effort });
  const grown = await turn(plant, { nodes: root.nodes, effort });
  return [root, grown].map(({ nodes, closed }) => Math.min(closed, lowestOf(nodes)) * plant.units.money);
}

/** With these off, the bound is near enough to the optimum for a fault to show. */
const SEEN_IN_FULL = { minLot: false, batches: false, safetyStock: false, pinned: false, warehouse: false };

const optimumOf = async (problem: Problem): Promise<number> =>
  (await runMethod("mip", problem, { backend: native })).plan.objective!;

describe("the market's tree", () => {
  test.each(["one stage", "whole plants"])("stays under the brute-force optimum: %s", async (kind) => {
    let close = 0;
    for (const seed of seeds(16)) {
      const options = { orders: true, ...ONE_STAGE, ...(seed % 4 > 0 && SEEN_IN_FULL) };
      const problem = kind === "one stage" ? tinyProblem(seed, options) : tinyWholePlant(seed, options);
      const { plant, money } = inSomeUnits(problem, seed);
      if (!supports(MARKET, plant)) continue;
      const optimum = (await bruteForce(problem, native))?.objective ?? Infinity;
      for (const bound of await boundsOf(plant)) {
        expect(bound / money, `seed ${seed}`).toBeGreaterThan(-Infinity);
        expect(bound / money, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-5);
        if (optimum - bound / money < 0.05 * Math.abs(optimum)) close++;
      }
    }
    expect(close).toBeGreaterThan(5);
  });

  test.each(seeds(3))("rises to near the solver's optimum where orders compete: seed %i", async (seed) => {
    const problem = contested(seed);
    const [optimum, [root, grown]] = [await optimumOf(problem), await boundsOf(compilePlant(problem), 0.2)];
    expect(grown).toBeGreaterThanOrEqual(root);
    expect(grown).toBeLessThanOrEqual(optimum + 1e-6);
    expect(grown).toBeGreaterThan(1.08 * optimum);
  });

  test("charges a setup that is carried through many periods once, and in full", async () => {
    const problem: Problem = {
      version: 1,
      periods: 6,
      products: [{ id: "A" }, { id: "B" }],
      machines: [
        {
          id: "Line",
          capacity: 100,
          initialProduct: "B",
          products: ["A", "B"].map((product) => ({ product, unitTime: 1 })),
          defaultChangeover: { cost: 60 },
        },
      ],
      orders: [{ id: "O", lines: [{ product: "A", quantity: 5 }], from: "6", to: "6", revenue: 100 }],
    };
    const [root] = await boundsOf(compilePlant(problem));
    expect(root).toBeLessThanOrEqual(-40);
    expect(root).toBeGreaterThan(-41);
  });

  test("gives the same for counted work", async () => {
    const plant = compilePlant(contested(1));
    expect(await boundsOf(plant)).toEqual(await boundsOf(plant));
  });
});

test("the default search proves a narrow gap where whole orders compete", async () => {
  const problem = contested(1, { products: 9, orders: 20, periods: 4 });
  const [root] = await boundsOf(compilePlant(problem), 0.1);
  const { plan, warnings } = await solveBuilt(problem, 2);
  expect(warnings).toBe("");
  expect(plan.bound).toBeLessThanOrEqual(plan.objective!);
  expect(plan.objective! - plan.bound!).toBeLessThan((plan.objective! - root) / 2);
});

test("a plant without orders has no market, even if it receives more than is asked of it", () => {
  const problem = { ...contested(1), orders: [] };
  problem.products[0].receipts = 5;
  expect([problem, contested(1)].map((each) => hasMarket(compilePlant(each)))).toEqual([false, true]);
});
