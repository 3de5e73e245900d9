import { checkPlan, compilePlant, type Problem, range, toDecisions } from "@lotsmith/core";
import { expect, test } from "vitest";
import { firstPlan } from "../packages/heuristics/src/search/continuous/annealing/first-plan.ts";
import { annealing } from "../packages/heuristics/src/search/continuous/annealing/whole-anneal.ts";
import { bruteForce } from "./support/brute-force.ts";
import { lotsmith, scratchFolder } from "./support/command.ts";
import { randomPlant } from "./support/random-plants.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

/** Annealing with no solver behind it. */
async function annealAlone(problem: Problem, work: number) {
  const plant = compilePlant(problem);
  const settings = {
    effort: { work, counted: true },
    seed: 1,
    allowance: 10,
    tuning: { melting: 0, frozen: 0, severity: 16 },
  };
  const first = (await runTask(firstPlan, plant, { input: settings, quiet: true })).output;
  const tuning = { ...settings.tuning, ...first.temperatures };
  const input = { ...settings, tuning, start: first.candidate!.schedule, heat: 3 };
  const { found } = (await runTask(annealing, plant, { input, quiet: true })).output;
  return [first.found, found].flatMap((plan) =>
    plan ? [checkPlan(problem, toDecisions(plant, plan.schedule))] : [],
  );
}

test.for(range(30))("auto proves what brute force finds on tiny problem %i", async (seed) => {
  const problem = tinyProblem(1000 + seed);
  const optimum = await bruteForce(problem);
  const { plan, warnings } = await runMethod("auto", problem, { workLimit: 20 });
  expect(warnings).toEqual([]);
  expect(plan.status).toBe(optimum ? "optimal" : "infeasible");
  if (optimum) expect(plan.objective).toBeCloseTo(optimum.objective, 4);
});

test("annealing alone gives valid plans on tiny problems, nearly always the optimum", async () => {
  const gaps: number[] = [];
  for (const seed of range(40)) {
    const problem = tinyProblem(2000 + seed);
    const optimum = await bruteForce(problem);
    const plans = await annealAlone(problem, 0.02);
    expect(plans.flatMap((plan) => plan.faults)).toEqual([]);
    if (optimum) gaps.push(Math.min(...plans.map((plan) => plan.objective)) - optimum.objective);
  }
  expect(Math.min(...gaps)).toBeGreaterThan(-1e-6);
  expect(gaps.filter((gap) => gap < 1e-6).length / gaps.length).toBeGreaterThan(0.9);
});

test("it finds the one way through a chain of forbidden changeovers", async () => {
  const ids = range(9).map((k) => `P${k}`);
  const problem: Problem = {
    version: 1,
    periods: 1,
    products: ids.map((id, k) => ({ id, demand: k === 8 ? 5 : 0, holdingCost: 1 })),
    machines: [
      {
        id: "M",
        capacity: 30,
        initialProduct: "P0",
        products: ids.map((product) => ({ product, unitTime: 1, minLot: 2 })),
        changeovers: ids.slice(1).map((to, k) => ({ from: ids[k], to, time: 1, cost: 10 })),
        defaultChangeover: "forbidden",
      },
    ],
  };
  const [plan] = await annealAlone(problem, 0.01);
  expect(plan.lots.map((lot) => lot.product)).toEqual(ids.slice(1));
  expect(plan.objective).toBe(8 * 10 + 7 * 2);
});

test("a large plant whose warehouse is full gets a valid plan by renting its room", async () => {
  const problem = randomPlant(5, { products: 80, machines: 16, periods: 16, batches: true });
  for (const product of problem.products) product.backlogCost ??= 9;
  problem.warehouseCapacity = 2000;
  const best = checkPlan(problem, (await runMethod("auto", problem, { workLimit: 1.2 })).plan);
  expect(best.faults).toEqual([]);
  expect(Math.max(...best.stored)).toBeGreaterThan(0.99 * Number(problem.warehouseCapacity));
  expect(best.objective).toBeLessThan(checkPlan(problem, { lots: [] }).objective / 4);
});

test("a start that no longer fits is repaired, and one that fits is never made worse", async () => {
  const problem = randomPlant(2);
  const { plan: start } = await runMethod("auto", problem, { workLimit: 1 });
  const resumed = await runMethod("auto", problem, { workLimit: 0.05, start, seed: 7 });
  expect(resumed.plan.objective).toBeLessThanOrEqual(start.objective!);

  const changed = structuredClone(problem);
  changed.machines[0].capacity = 14;
  expect(checkPlan(changed, { lots: start.lots }).faults).not.toEqual([]);
  const repaired = await runMethod("auto", changed, { workLimit: 0.3, start });
  expect(repaired.plan.status).toBe("feasible");
});

test("a work limit, a seed and a thread count give the same plan on the real pool", async () => {
  const file = scratchFolder().write(
    "plant.json",
    randomPlant(4, { products: 12, periods: 8, batches: true }),
  );
  const solve = async (seed: number) => {
    const { stdout } = await lotsmith([
      "solve",
      file,
      "--work-limit",
      "2",
      "--threads",
      "3",
      "--seed",
      String(seed),
      "--json",
    ]);
    const { lots, deliveries, objective, bound } = JSON.parse(stdout);
    return { lots, deliveries, objective, bound };
  };
  const [first, second] = await Promise.all([solve(1), solve(1)]);
  expect(first.lots.length).toBeGreaterThan(0);
  expect(second).toEqual(first);
});
