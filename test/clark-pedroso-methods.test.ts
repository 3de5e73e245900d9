import { compilePlant, parseProblem, type Problem, Random, range, sum } from "@lotsmith/core";
import { RECIPES } from "../packages/papers/src/recipes.ts";
import { smallBucket } from "../packages/papers/src/pedroso/small-bucket/index.ts";
import { describe, expect, test } from "vitest";
import { runMethod } from "./support/run-method.ts";

const recipe = (name: string) => RECIPES.find((candidate) => candidate.name === name)!;
const SUBTOUR_METHODS = ["subtour-elimination", "subtour-patching"];

/** One of each product, in clusters that are cheap to go round and dear to leave. */
function salesman(seed: number, cities: number) {
  const random = new Random(seed);
  const ids = range(cities).map((city) => `C${city}`);
  const cost = ids.map((_, a) => ids.map((__, b) => random.integer(1, 9) + (a >> 1 === b >> 1 ? 0 : 30)));
  const changeovers = ids.flatMap((from, a) =>
    ids.flatMap((to, b) => (a === b ? [] : [{ from, to, cost: cost[a][b] }])),
  );
  const products = ids.map((product) => ({ product, unitTime: 1 }));
  const problem: Problem = {
    version: 1,
    periods: 1,
    products: ids.map((id) => ({ id, demand: 1 })),
    machines: [{ id: "L1", capacity: 100, initialProduct: ids[0], products, changeovers }],
  };
  const shortest = (at: number, left: number[]): number =>
    left.length === 0
      ? 0
      : Math.min(
          ...left.map(
            (to) =>
              cost[at][to] +
              shortest(
                to,
                left.filter((city) => city !== to),
              ),
          ),
        );
  return { problem, optimum: shortest(0, range(cities).slice(1)) };
}

describe.each(SUBTOUR_METHODS)("%s", (method) => {
  test.each(range(4))("prohibits subtours until it has the shortest path: seed %i", async (seed) => {
    const { problem, optimum } = salesman(seed, 8);
    const { plan } = await runMethod(method, problem);
    expect(plan.objective).toBe(optimum);
    expect(plan.notes?.[0]).toMatch(/optimal for this model \(atsp\) after \d+ iterations? and [1-9]/);
  });

  test("needs no changeover in a period that keeps its setup", async () => {
    const products = ["A", "B"].map((product) => ({ product, unitTime: 1 }));
    const { plan } = await runMethod(method, {
      version: 1,
      periods: 3,
      products: [{ id: "A", demand: 5, holdingCost: 1 }, { id: "B" }],
      machines: [{ id: "L1", capacity: 10, initialProduct: "A", products, defaultChangeover: { cost: 100 } }],
    });
    expect(plan.objective).toBe(0);
  });
});

test.each(range(3))("elimination meets the one-solve model where many orders tie: seed %i", async (seed) => {
  const random = new Random(seed);
  const ids = range(8).map((product) => `F${product}`);
  // Cleaning is all or nothing, so many iterations end at one cost before it has to rise.
  const changeovers = ids.flatMap((from, a) =>
    ids.flatMap((to, b) => (a === b ? [] : [{ from, to, time: a >> 2 === b >> 2 ? 0 : 4 }])),
  );
  const problem: Problem = {
    version: 1,
    periods: 2,
    products: ids.map((id) => ({
      id,
      demand: [random.integer(1, 2), random.integer(2, 4)],
      holdingCost: random.integer(1, 9),
      backlogCost: 100,
      batchSize: 1,
    })),
    machines: [
      {
        id: "mixer",
        capacity: 24,
        carryover: false,
        products: ids.map((product) => ({ product, unitTime: 1, minLot: 1 })),
        changeovers,
      },
    ],
  };
  const whole = await runMethod("mip", problem, { formulation: "atsp" });
  const { plan } = await runMethod("subtour-elimination", problem);
  expect(plan.objective).toBeCloseTo(whole.plan.objective!, 6);
  expect(Number(/optimal for this model \(atsp\) after (\d+)/.exec(plan.notes![0])![1])).toBeGreaterThan(3);
});

test("patching ends at its first iteration where all changeovers cost the same", async () => {
  const { problem } = salesman(0, 8);
  problem.machines[0].changeovers = problem.machines[0].changeovers!.map(({ from, to }) => ({
    from,
    to,
    cost: 1,
  }));
  const { plan } = await runMethod("subtour-patching", problem);
  expect(plan.objective).toBe(7);
  expect(plan.notes?.[0]).toContain("optimal for this model (atsp) after 1 iteration ");
});

test("the complete atsp model has no subtours without any cuts", async () => {
  const { problem, optimum } = salesman(0, 8);
  const { plan } = await runMethod("mip", problem, { formulation: "atsp" });
  expect([plan.objective, plan.bound]).toEqual([optimum, null]);
});

describe("lot-then-sequence", () => {
  test("reaches the optimum of the worked example with the four cuts of the paper", async () => {
    const { plan } = await runMethod("lot-then-sequence", recipe("pedroso").generate("p2i3t2", 1));
    expect(plan.objective).toBeCloseTo(452.8, 6);
    expect(plan.notes?.[0]).toMatch(/every sequence fits after [2-5] iterations and 4 cuts/);
  });

  test("orders the lots of a period exactly", async () => {
    const { problem, optimum } = salesman(1, 8);
    const { plan } = await runMethod("lot-then-sequence", problem);
    // The lot of the initial product may also be put later, where that is cheaper.
    expect(plan.objective).toBeLessThanOrEqual(optimum);
  });
});

describe("small-bucket", () => {
  test("is held back by two subperiods on the worked example", async () => {
    const problem = recipe("pedroso").generate("p2i3t2", 1);
    for (const machine of problem.machines) machine.maxLotsPerPeriod = 2;
    const { plan } = await runMethod("mip", problem, { formulation: "small-bucket" });
    expect(plan.objective).toBeGreaterThan(2 * 452.8);
    expect(plan.notes?.[0]).toContain("optimal for this model");
  });

  test("refuses a problem whose changeover rows would not fit in memory", () => {
    const plant = compilePlant(salesman(0, 2).problem);
    expect(() => smallBucket.build({ ...plant, periods: 100_000 })).toThrow(/4,000,000 changeover rows/);
  });
});

test.each([...SUBTOUR_METHODS, "lot-then-sequence"])("%s refuses discrete time by name", async (method) => {
  const discrete = recipe("gicquel").generate("A", 1);
  await expect(runMethod(method, discrete)).rejects.toThrow(`${method} cannot model discrete time`);
});

describe("the recipes", () => {
  test.each(["clark", "pedroso"])("%s makes a valid problem in each class", (name) => {
    for (const sizeClass of recipe(name).classes)
      expect(parseProblem(recipe(name).generate(sizeClass, 1)).name).toContain(sizeClass);
  });

  test("clark's seeds change only the demand of one plant", () => {
    const [first, second] = [1, 2].map((seed) => recipe("clark").generate("carryover", seed));
    expect(first.machines).toEqual(second.machines);
    expect(first.products).not.toEqual(second.products);
  });

  test("clark's cleaning times break the triangle inequality", () => {
    const [{ changeoverTime: time }] = compilePlant(recipe("clark").generate("reset", 1)).machines;
    const shortcuts = time.flatMap((row) =>
      row.map((direct, to) => Number(row.some((leg, via) => leg + time[via][to] < direct))),
    );
    expect(sum(shortcuts)).toBeGreaterThan(0);
  });
});

test.each([...SUBTOUR_METHODS, "lot-then-sequence"])(
  "%s has a plan even with no time to solve",
  async (method) => {
    const { plan } = await runMethod(method, recipe("clark").generate("carryover", 1), { timeLimit: 0.001 });
    expect(plan.status).toBe("feasible");
  },
);
