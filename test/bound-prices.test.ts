import { compilePlant, type Problem, Random, range } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { describe, expect, test } from "vitest";
import { familiesOf } from "../packages/heuristics/src/search/continuous/bound/families.ts";
import {
  type PricesInput,
  pricesTask,
} from "../packages/heuristics/src/search/continuous/bound/prices/index.ts";
import { familyProblem, seeds } from "./support/bound-problems.ts";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

async function price(problem: Problem, more: Partial<PricesInput> = {}) {
  const input = { work: 100, mostRounds: 300, counted: true, boldness: 0.12, ...more };
  return (await runTask(pricesTask, compilePlant(problem), input)).output;
}

/** The quick bound, and the thorough one on a grid where rounding is coarse, and on a fine one from the same prices. */
async function boundsOf(problem: Problem): Promise<number[]> {
  const coarse = await price(problem, { levels: 3, mostRounds: 150 });
  const fine = await price(problem, { levels: 40, prices: coarse.prices });
  return [(await price(problem)).bound, coarse.bound, fine.bound];
}

async function expectNoBoundAbove(problem: Problem, optimum = Infinity): Promise<void> {
  for (const bound of await boundsOf(problem)) {
    expect(bound).toBeGreaterThan(-Infinity);
    expect(bound).toBeLessThanOrEqual(optimum + 1e-5);
  }
}

function oneProduct(product: object, route: object): Problem {
  return {
    version: 1,
    periods: 4,
    products: [{ id: "A", ...product }],
    machines: [{ id: "L1", capacity: 100, products: [{ product: "A", unitTime: 1, ...route }] }],
  };
}

describe("both relaxations", () => {
  test.each(seeds(24))("stay under the brute-force optimum: seed %i", async (seed) => {
    const problem = tinyProblem(1000 + seed);
    await expectNoBoundAbove(problem, (await bruteForce(problem, native))?.objective);
  });

  test.each(seeds(8))(
    "stay under the plain model's optimum on longer horizons and with families: seed %i",
    async (seed) => {
      const problem =
        seed % 2
          ? familyProblem(seed, { products: 4, periods: 3, batches: false })
          : tinyProblem(seed, { products: 2, machines: 1 + ((seed / 2) % 2), periods: 6, batches: false });
      const { plan } = await runMethod("mip", problem, { backend: native });
      await expectNoBoundAbove(problem, plan.objective ?? undefined);
    },
  );

  test.each([undefined, 40])(
    "give the same for counted work, and go on from earlier prices: levels %s",
    async (levels) => {
      const problem = familyProblem(1, { products: 6, periods: 6, only: [], backlog: true });
      const first = await price(problem, { levels, mostRounds: 60 });
      expect(await price(problem, { levels, mostRounds: 60 })).toEqual(first);
      const [fresh, resumed] = await Promise.all(
        [undefined, first.prices].map((prices) => price(problem, { levels, prices, mostRounds: 1 })),
      );
      expect(resumed.bound).toBeGreaterThan(fresh.bound);
      expect(resumed.bound).toBeGreaterThan(0.999 * first.bound);
    },
  );

  test("charge an order for the setup and the holding that it needs", async () => {
    const problem = oneProduct({ holdingCost: 1 }, { setupCost: 30, unitCost: 1 });
    problem.machines[0].capacity = [100, 0, 0, 0];
    problem.orders = [{ id: "O", lines: [{ product: "A", quantity: 10 }], from: "2", to: "2", revenue: 100 }];
    const [quick, , thorough] = await boundsOf(problem);
    expect(quick).toBeGreaterThan(-61);
    expect(thorough).toBeCloseTo(-100 + 30 + 10 + 10, 1);
  });
});

describe("the quick relaxation", () => {
  const priced = async (problem: Problem) => (await price(problem)).bound;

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

  /** One machine with ample time, where changeovers cost only money. */
  function withCosts(
    demands: number[][],
    holdingCost: number,
    costOf: (from: number, to: number) => number,
  ): Problem {
    const ids = demands.map((_, k) => `P${k}`);
    const changeovers = ids.flatMap((from, a) =>
      ids.flatMap((to, b) => (a === b ? [] : { from, to, time: 0, cost: costOf(a, b) })),
    );
    return {
      version: 1,
      periods: demands[0].length,
      products: ids.map((id, k) => ({ id, demand: demands[k], holdingCost })),
      machines: [
        { id: "L1", capacity: 100, products: ids.map((product) => ({ product, unitTime: 1 })), changeovers },
      ],
    };
  }

  test("does not let every product be entered from the one that is cheap to leave", async () => {
    const problem = withCosts(
      range(6).map(() => [1, 1, 1, 1]),
      1000,
      (from) => (from === 0 ? 10 : 20),
    );
    // There are 20 changeovers, which would cost 200 if all but those into the first product came from it.
    expect(await priced(problem)).toBeGreaterThan(260);
  });

  test("does not let a period start in a product that the one before never reached", async () => {
    const problem = withCosts(
      range(4).map((k) => range(4).map((period) => Number(period === k))),
      1000,
      () => 10,
    );
    const bound = await priced(problem);
    expect(bound).toBeGreaterThan(25);
    expect(bound).toBeLessThanOrEqual(30 + 1e-6);
  });

  test.each(seeds(12))(
    "stays under the optimum where changeovers are nearly all the cost: seed %i",
    async (seed) => {
      const random = new Random(seed);
      const demands = range(4).map(() => range(4).map(() => (random.chance(0.5) ? random.integer(1, 5) : 0)));
      const familyOf = demands.map(() => random.below(seed % 2 ? 3 : 100));
      const problem = withCosts(demands, random.integer(1, 9), (from, to) =>
        familyOf[from] === familyOf[to] ? random.integer(0, seed % 3) : random.integer(5, 30),
      );
      if (seed % 4 === 0) problem.machines[0].initialProduct = "P0";
      const { plan } = await runMethod("mip", problem, { backend: native });
      expect(await priced(problem)).toBeLessThanOrEqual(plan.objective! + 1e-5);
    },
  );

  test("charges for going from family to family", async () => {
    const problem = familyProblem(1, { products: 6, periods: 1, only: [] });
    problem.products = problem.products.map(({ id }) => ({ id, demand: 1 }));
    problem.machines[0].capacity = 100;
    for (const route of problem.machines[0].products) route.unitCost = 0;
    const pairs = familiesOf(compilePlant(problem).machines[0]).filter((routes) => routes.length === 2);
    expect(pairs.map((routes) => routes.toSorted().join("")).sort()).toEqual(["01", "23", "45"]);
    // Five of the cheapest changeovers cost 15 at most, and two between families at least 24.
    expect(await priced(problem)).toBeGreaterThan(22);
  });
});

describe("the thorough relaxation", () => {
  test.each([
    ["a minimum lot", { demand: [5, 5, 5, 5], holdingCost: 1 }, { minLot: 50 }],
    ["whole batches", { demand: [5, 5, 5, 5], holdingCost: 1, batchSize: 8 }, { setupCost: 3 }],
    [
      "safety stock",
      { demand: [5, 0, 9, 5], holdingCost: 1, safetyStock: 4, shortfallCost: 3 },
      { setupCost: 9 },
    ],
  ])("is all but exact for one product with %s", async (_, product, route) => {
    const problem = oneProduct(product, route);
    const [quick, , thorough] = await boundsOf(problem);
    const { objective } = (await bruteForce(problem, native))!;
    expect(thorough).toBeLessThanOrEqual(objective + 1e-6);
    expect(thorough).toBeGreaterThan(0.99 * objective);
    expect(quick).toBeLessThan(objective - 1);
  });
});
