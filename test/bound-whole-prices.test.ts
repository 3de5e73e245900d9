import { compilePlant, type Machine, type Plant, type Problem, type Product } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { describe, expect, test } from "vitest";
import {
  type PricesInput,
  pricesTask,
} from "../packages/heuristics/src/search/continuous/bound/prices/index.ts";
import { inSomeUnits, longerWholePlant, seeds } from "./support/bound-problems.ts";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

/** In the problem's money: the quick bound, and the thorough one on a coarse grid and then on a fine one. */
async function boundsOf(plant: Plant, mostRounds: number): Promise<number[]> {
  const price = async (more: Partial<PricesInput>) =>
    (await runTask(pricesTask, plant, { work: 100, mostRounds, counted: true, boldness: 0.12, ...more }))
      .output;
  const coarse = await price({ levels: 3 });
  const outputs = [await price({}), coarse, await price({ levels: 20, prices: coarse.prices })];
  return outputs.map(({ bound }) => bound * plant.units.money);
}

async function expectNoBoundAbove(problem: Problem, seed: number, optimum = Infinity): Promise<void> {
  const { plant, money } = inSomeUnits(problem, seed);
  for (const bound of await boundsOf(plant, 100)) {
    expect(bound).toBeGreaterThan(-Infinity);
    expect(bound / money).toBeLessThanOrEqual(optimum + 1e-5);
  }
}

const demand = [0, 4, 6, 9, 1, 4];
const bottle = { id: "Bottle", demand, holdingCost: 3 };
const syrup = { id: "Syrup", holdingCost: 1, initialStock: 3 };
const ofSyrup = { components: [{ product: "Syrup", quantity: 2 }] };

function line(product: string, route: object = {}, machine: Partial<Machine> = {}): Machine {
  return { id: `${product} line`, capacity: 100, products: [{ product, unitTime: 1, ...route }], ...machine };
}

const plantOf = (products: Product[], machines: Machine[], more: Partial<Problem> = {}): Problem => ({
  version: 1,
  periods: demand.length,
  products,
  machines,
  ...more,
});

const filler = (route: object = {}, machine: Partial<Machine> = {}): Machine =>
  line("Bottle", { setupCost: 20, ...route }, machine);
const twoStages = (parent: object): Problem =>
  plantOf([{ ...bottle, ...ofSyrup, ...parent }, syrup], [line("Bottle"), line("Syrup", { setupCost: 40 })]);

/** In each, the rule named accounts for a good part of the optimum. */
const ONE_RULE: Record<string, Problem> = {
  "a component's setups": twoStages({}),
  "a parent's lead time": twoStages({ leadTime: 1 }),
  "a parent's backlog": twoStages({ backlogCost: 4 }),
  "a parent's lost sales": twoStages({ lostSaleCost: 6 }),
  "a scarce material": plantOf(
    [
      { ...bottle, ...ofSyrup, backlogCost: 5 },
      { ...syrup, receipts: [0, 0, 0, 45, 0, 0] },
    ],
    [line("Bottle")],
  ),
  "a material's largest stock": plantOf(
    [
      { ...bottle, ...ofSyrup },
      { ...syrup, receipts: [45, 0, 0, 0, 0, 0], maxStock: 20 },
    ],
    [line("Bottle")],
  ),
  receipts: plantOf([{ ...bottle, receipts: [0, 0, 12, 0, 0, 0] }], [filler()]),
  "lost sales": plantOf([{ ...bottle, lostSaleCost: 4 }], [filler()]),
  "a route's dates": plantOf([bottle], [filler({ to: "2" })]),
  "a largest lot": plantOf([bottle], [filler({ maxLot: 1 })]),
  "start-ups": plantOf(
    [bottle],
    [line("Bottle", {}, { carryover: false, changeovers: [{ from: null, to: "Bottle", cost: 30 }] })],
  ),
  "a crew": plantOf([bottle], [line("Bottle")], {
    resources: [{ id: "Crew", capacity: 10, uses: [{ machine: "Bottle line", production: 2 }] }],
  }),
  "a changeover across periods": plantOf(
    [{ ...bottle, demand: [0, 0, 0, 0, 0, 12] }],
    [
      line(
        "Bottle",
        {},
        { capacity: 4, spanPeriods: true, changeovers: [{ from: null, to: "Bottle", time: 10 }] },
      ),
    ],
  ),
};

describe("prices with stages, materials, crews and long runs", () => {
  test.each(seeds(30))("stay under the brute-force optimum: seed %i", async (seed) => {
    const problem = tinyWholePlant(40_000 + seed);
    await expectNoBoundAbove(problem, seed, (await bruteForce(problem, native))?.objective);
  });

  test.each(seeds(3))("stay under the plain model's optimum on longer horizons: seed %i", async (seed) => {
    const problem = longerWholePlant(seed);
    const { plan } = await runMethod("mip", problem, { backend: native });
    await expectNoBoundAbove(problem, seed, plan.objective ?? undefined);
  });

  test.each(Object.entries(ONE_RULE))("come near the optimum of a line with %s", async (_, problem) => {
    const { plan } = await runMethod("mip", problem, { backend: native });
    const [quick, , thorough] = await boundsOf(compilePlant(problem), 500);
    for (const bound of [quick, thorough]) {
      expect(bound).toBeLessThanOrEqual(plan.objective! + 1e-6);
      expect(bound).toBeGreaterThan(0.95 * plan.objective!);
    }
  });
});
