import {
  checkPlan,
  openSession,
  type Problem,
  Random,
  range,
  toDecisions,
  workingPlant,
} from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { expect, test } from "vitest";
import { Annealer } from "../packages/heuristics/src/search/continuous/annealing/annealer.ts";
import { penaltiesFor } from "../packages/heuristics/src/search/continuous/annealing/penalties.ts";
import { scheduleOf, takeUp } from "../packages/heuristics/src/search/continuous/annealing/plan-transfer.ts";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { randomPlant } from "./support/random-plants.ts";
import { sizingProgram } from "./support/sizing-program.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

const SEEDS = Number(process.env.LOTSMITH_SEEDS ?? 1);

function annealerFor(problem: Problem, seed: number) {
  const plant = workingPlant(problem);
  return new Annealer(takeUp(plant, penaltiesFor(plant, 8), { lots: [], deliveries: [] }), new Random(seed));
}

/** Tiny plants, and every other time one that is too large for brute force. */
const plantOf = (seed: number) =>
  tinyWholePlant(seed, seed % 2 ? {} : { products: 5, machines: 2, periods: 6 });

/** Its changeovers cross periods, which a network can still size. */
function ofOneStage(seed: number): Problem {
  const { resources: _, ...problem } = plantOf(2 * seed);
  return {
    ...problem,
    products: problem.products.map((product) => ({ ...product, components: undefined })),
    machines: problem.machines.map((machine) => ({
      ...machine,
      carryover: true,
      spanPeriods: true,
      products: machine.products.map((route) => ({ ...route, minLot: 0, maxLot: undefined })),
    })),
  };
}

const relativeError = (value: number, truth: number) => Math.abs(value - truth) / (1 + Math.abs(truth));

test("after any run of kept and undone moves, the lots of a whole plant are sized as HiGHS sizes them", async () => {
  const problems = [
    ...range(40 * SEEDS).map(plantOf),
    ...range(8).map(ofOneStage),
    generateProblem("stages", "S3P30M4T8"),
  ];
  const networks = { pure: 0, other: 0 };
  for (const [seed, problem] of problems.entries()) {
    const annealer = annealerFor(problem, seed);
    const { sizer } = annealer.plan;
    networks[sizer.model.network.hasTwoEndsOnly ? "pure" : "other"]++;
    for (const round of range(4)) {
      annealer.wander(round % 2 === 0 ? 300 : 5, 200);
      if (round === 2) annealer.returnToBest();
      const session = openSession(wasm, sizingProgram(sizer));
      const { objective } = await session.solve().finally(() => session.dispose());
      expect(relativeError(sizer.simplex.objective, objective), `seed ${seed}, round ${round}`).toBeLessThan(
        1e-7,
      );
    }
  }
  expect(Math.min(networks.pure, networks.other)).toBeGreaterThan(3);
});

test("the checker finds each valid plan of the search valid, at its cost", () => {
  const plans = { valid: 0, exact: 0 };
  for (const seed of range(150 * SEEDS)) {
    const problem = plantOf(seed);
    const annealer = annealerFor(problem, seed);
    const { plan } = annealer;
    for (const round of range(12)) {
      annealer.wander(round % 4 === 0 ? 300 : 5, 60);
      if (!plan.isValid) continue;
      const { faults, objective } = checkPlan(problem, toDecisions(plan.plant, scheduleOf(plan)));
      const cost = objective / plan.plant.units.money;
      expect(faults, `seed ${seed}, round ${round}`).toEqual([]);
      // A listed lot that turns out empty is paid for in the search, and dropped from the plan.
      expect(cost, `seed ${seed}, round ${round}`).toBeLessThan(plan.cost + 1e-7 * (1 + Math.abs(cost)));
      plans.valid++;
      if (relativeError(plan.cost, cost) < 1e-7) plans.exact++;
    }
  }
  expect(plans.valid).toBeGreaterThan(600);
  expect(plans.exact / plans.valid).toBeGreaterThan(0.85);
});

test("a valid plan of a whole plant that is written out and taken up again is valid, and no dearer", () => {
  for (const seed of range(150 * SEEDS)) {
    const annealer = annealerFor(plantOf(seed), seed);
    annealer.wander(5, 600);
    annealer.returnToBest();
    const { plant, cost, isValid } = annealer.plan;
    if (!isValid) continue;
    const again = takeUp(plant, penaltiesFor(plant, 1e4), scheduleOf(annealer.plan));
    expect(again.isValid, `seed ${seed}`).toBe(true);
    expect(again.cost, `seed ${seed}`).toBeLessThan(cost + 1e-6 * (1 + Math.abs(cost)));
  }
});

test("guesses at the prices of time, however wild, do not change what a plan's lots are sized to cost", () => {
  for (const seed of range(100 * SEEDS)) {
    const problem = seed % 2 ? plantOf(seed) : randomPlant(seed);
    const annealer = annealerFor(problem, seed);
    annealer.wander(5, 200);
    const [{ plant }, schedule, random] = [annealer.plan, scheduleOf(annealer.plan), new Random(seed)];
    const guess = (): number => random.pick([0, 0.01, 1, 1e9]) * random.fraction();
    const timePrices = plant.machines.map(({ capacity }) => capacity.map(guess));
    // With a rent, batches are not rounded, so there is one optimum.
    const penalties = { ...penaltiesFor(plant, 8), rent: range(plant.periods).map(() => 0) };
    const [cold, guided] = [penalties, { ...penalties, timePrices }].map((each) =>
      takeUp(plant, each, schedule),
    );
    expect(relativeError(guided.cost, cold.cost), `seed ${seed}`).toBeLessThan(1e-7);
  }
});
