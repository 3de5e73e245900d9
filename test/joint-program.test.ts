import { compilePlant, type Plant, type Problem, Random, range } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { describe, expect, test } from "vitest";
import { hasJointProgram, jointPlanning } from "../packages/heuristics/src/search/continuous/joint/index.ts";
import { finenessesFor } from "../packages/heuristics/src/search/continuous/joint/lattice.ts";
import { Sheet } from "../packages/heuristics/src/search/continuous/joint/sheet.ts";
import { scoreSchedule } from "../packages/heuristics/src/search/shared/solve-encoding.ts";
import { inSomeUnits, seeds } from "./support/bound-problems.ts";
import { bruteForce } from "./support/brute-force.ts";
import { solveBuilt } from "./support/command.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

/** With these off and stock free, the bound is near enough to the optimum for a fault to show. */
const SEEN_IN_FULL = { minLot: false, batches: false, safetyStock: false, pinned: false, components: false };

/** `objective` is far above every optimum here, so that it cannot hide a bound that is too high. */
async function plan(plant: Plant, fineness: number, { work = 100, objective = 1e15 } = {}) {
  const anneal = {
    effort: { work: 1e-6, counted: true },
    tuning: { melting: 1e-6, frozen: 1e-6, severity: 1 },
    seed: 1,
  };
  const input = { ...anneal, fineness, objective, mostWork: work };
  return (await runTask(jointPlanning, plant, { input, quiet: false })).output;
}

/** Whole numbers, equal unit times and free stock, on which the program leaves out nothing. */
function overloaded(seed: number, periods: number, products = 2 + (seed % 3)): Problem {
  const random = new Random(seed);
  const ids = range(products).map((k) => `P${k}`);
  const routes = products > 2 && seed % 2 ? [ids.slice(0, -1), ids.slice(-2)] : [ids];
  return {
    version: 1,
    periods,
    products: ids.map((id) => ({
      id,
      demand: range(periods).map(() => random.integer(1, Math.round((18 * routes.length) / products))),
      backlogCost: random.integer(3, 9),
    })),
    machines: routes.map((own, m) => ({
      id: `M${m}`,
      capacity: 10,
      carryover: seed % 5 > 0,
      products: own.map((product) => ({ product, unitTime: 1, unitCost: 2 })),
      changeovers: own.flatMap((from) => {
        const time = random.integer(1, 3);
        return own.filter((to) => to !== from).map((to) => ({ from, to, time, cost: 2 * time }));
      }),
    })),
  };
}

describe("the joint program", () => {
  test("stays under the brute-force optimum, on lattices that fit no number", async () => {
    let telling = 0;
    for (const seed of seeds(30)) {
      const options = {
        orders: false,
        zeroUnitTime: false,
        backlog: true,
        ...(seed % 4 > 0 && SEEN_IN_FULL),
      };
      const problem =
        seed % 3
          ? tinyProblem(seed, options)
          : tinyWholePlant(seed, {
              ...options,
              lostSales: false,
              longRuns: false,
              longChangeovers: false,
              underWay: false,
            });
      if (seed % 4 > 0) for (const product of problem.products) product.holdingCost = 0;
      const { plant, money } = inSomeUnits(problem, seed);
      if (!hasJointProgram(plant)) continue;
      const optimum = (await bruteForce(problem, native))?.objective ?? Infinity;
      for (const fineness of [1, 3, 11]) {
        const bound = ((await plan(plant, fineness)).bound * plant.units.money) / money;
        expect(bound, `seed ${seed}`).toBeLessThanOrEqual(optimum + 1e-5);
        if (bound > optimum / 2) telling++;
      }
    }
    expect(telling).toBeGreaterThan(9);
  });

  test.each(seeds(9))("meets the solver's optimum where it leaves out nothing: seed %i", async (seed) => {
    const problem = overloaded(seed, 3);
    const plant = compilePlant(problem);
    const optimum = (await runMethod("mip", problem, { backend: native })).plan.objective!;
    expect(finenessesFor(plant)).toEqual([10]);
    for (const objective of [1.3 * optimum, optimum + 0.5]) {
      const { bound, found } = await plan(plant, 10, { objective });
      expect(bound).toBeCloseTo(optimum, 4);
      expect(scoreSchedule(plant, found!.schedule)!.objective).toBeCloseTo(optimum, 4);
    }
  });

  test("gives the bound of the first periods when its work runs out", async () => {
    const plant = compilePlant(overloaded(3, 20));
    const whole = await plan(plant, 10);
    const part = await plan(plant, 10, { work: whole.work / 4 });
    expect([whole.isWhole, part.isWhole]).toEqual([true, false]);
    expect(part.bound).toBeGreaterThan(0);
    expect(part.bound).toBeLessThan(whole.bound);
  });

  test("gives the default search its plan and its bound on a long overloaded horizon", async () => {
    const problem = overloaded(3, 40);
    // Without this the run would prove the optimum, and go on to break its many ties.
    for (const product of problem.products) product.holdingCost = 0.05;
    const { plan: found } = await solveBuilt(problem, 3.5);
    expect(found.bound).toBeCloseTo(
      (await plan(compilePlant(problem), 10, { objective: found.objective! })).bound,
      4,
    );
    expect(found.objective).toBeLessThan(1.01 * found.bound!);
  });
});

test.each([1, 2, 3])("a cost spreads over exactly the points within reach: %i axes", (axes) => {
  const [steps, inUse] = [11, range(3).map((axis) => Number(axis < axes))];
  const sheet = new Sheet({ low: [0, 0, 0], high: inUse.map((used) => used * steps) });
  sheet.costs[0] = 5;
  sheet.spread(sheet.strides.slice(0, axes), steps);
  for (const z of range(sheet.high[2] + 1))
    for (const y of range(sheet.high[1] + 1))
      for (const x of range(steps + 1))
        expect(sheet.costs[sheet.indexOf(x, y, z)]).toBe(x + y + z <= steps ? 5 : Infinity);
});
