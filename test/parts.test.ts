import {
  checkPlan,
  netStockOf,
  type Plant,
  type Problem,
  problemOf,
  Random,
  range,
  roomTaken,
  type Schedule,
  toDecisions,
  workingPlant,
} from "@lotsmith/core";
import { afterEach, describe, expect, test } from "vitest";
import { Annealer } from "../packages/heuristics/src/search/continuous/annealing/annealer.ts";
import { Donor } from "../packages/heuristics/src/search/continuous/annealing/donor.ts";
import { penaltiesFor } from "../packages/heuristics/src/search/continuous/annealing/penalties.ts";
import { scheduleOf, takeUp } from "../packages/heuristics/src/search/continuous/annealing/plan-transfer.ts";
import { wholePlant } from "../packages/heuristics/src/search/continuous/annealing/region.ts";
import { openCutout } from "../packages/heuristics/src/search/continuous/parts/cutout.ts";
import { SharedPlan } from "../packages/heuristics/src/search/continuous/parts/shared-plan.ts";
import { CAMPAIGNS } from "../packages/heuristics/src/search/tuning/continuous.ts";
import { randomPlant } from "./support/random-plants.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

const assess = (plant: Plant, schedule: Schedule) => checkPlan(plant.problem, toDecisions(plant, schedule));

function annealed(plant: Plant, start: Schedule, moves: number, seed: number, region = wholePlant(plant)) {
  const annealer = new Annealer(takeUp(plant, penaltiesFor(plant, 64), start), new Random(seed));
  annealer.cool(region, {
    hot: 30 / plant.units.money,
    cold: 1 / plant.units.money,
    progress: () => annealer.moves / moves,
    relaxedUntil: 0,
  });
  annealer.returnToBest();
  return annealer.plan;
}

const NO_LOTS: Schedule = { lots: [], deliveries: [] };

test("a plant written back as a problem has the same rules and costs", () => {
  for (const seed of range(10)) {
    const plant = workingPlant(randomPlant(seed, { batches: true }));
    const decisions = toDecisions(plant, scheduleOf(annealed(plant, NO_LOTS, 300, seed)));
    const [own, written] = [plant.problem, problemOf(plant)].map((problem) => checkPlan(problem, decisions));
    expect([written.costs, written.faults.map(({ rule }) => rule)]).toEqual([
      own.costs,
      own.faults.map(({ rule }) => rule),
    ]);
  }
});

const SHAPE = { products: 10, machines: 4, periods: 5 };

/** With every rule but components, for which a plant is not cut into parts. */
function wholePlantOfOneStage(seed: number): Problem {
  const problem = tinyWholePlant(seed, { ...SHAPE, backlog: true, pinned: false, forbidden: false });
  // A shared plan loses the least sales that it can, so never for the sake of safety stock.
  for (const product of problem.products)
    Object.assign(product, { components: undefined, safetyStock: undefined });
  return problem;
}

test.for([
  {
    kind: "plain",
    seeds: 12,
    problemFor: (seed: number) => randomPlant(seed, { ...SHAPE, batches: seed % 2 === 0 }),
  },
  { kind: "whole", seeds: 30, problemFor: wholePlantOfOneStage },
])(
  "gains in cutouts of a $kind plant that are out together add up, and the merged plan is valid",
  ({ seeds, problemFor }) => {
    let [merges, withHeldLots] = [0, 0];
    for (const seed of range(seeds)) {
      const plant = workingPlant(problemFor(seed));
      const start = scheduleOf(annealed(plant, NO_LOTS, 3000, seed));
      const before = assess(plant, start);
      if (before.faults.length > 0) continue;
      const shared = new SharedPlan(plant, start);
      let gain = 0;
      for (const cutout of [shared.cut([2, 0]), shared.cut([1, 3])]) {
        const part = openCutout(plant, structuredClone(cutout));
        const improved = scheduleOf(annealed(part.plant, part.start, 3000, seed));
        const [old, fresh] = [assess(part.plant, part.start), assess(part.plant, improved)];
        expect([old.faults, fresh.faults], `seed ${seed}`).toEqual([[], []]);
        gain += old.objective - fresh.objective;
        withHeldLots += Number(part.start.lots.some(({ product }) => product >= part.firstHeld));
        shared.paste(cutout, part.inWhole(improved));
      }
      const after = assess(plant, shared.schedule());
      expect(after.faults, `seed ${seed}`).toEqual([]);
      expect(before.objective - after.objective).toBeGreaterThanOrEqual(gain - 1e-5);
      expect(shared.stored).toEqual(
        roomTaken(plant, netStockOf(plant, shared.schedule())).map((room) => expect.closeTo(room, 6)),
      );
      merges += Number(gain > 0);
    }
    expect(Math.min(merges, withHeldLots)).toBeGreaterThan(4);
  },
);

test("a donor's patches bring its gains to a plan that has changed elsewhere", () => {
  const merged = range(6).filter((seed) => {
    const problem = randomPlant(seed, { products: 6, machines: 2, periods: 16 });
    const plant = workingPlant({ ...problem, warehouseCapacity: undefined, orders: undefined });
    const parent = scheduleOf(annealed(plant, NO_LOTS, 2000, 1));
    const [early, late] = [0, 12].map((first) =>
      annealed(plant, parent, 1000, 2, { ...wholePlant(plant), first, last: first + 3 }),
    );
    const least = Math.min(early.cost, late.cost);
    const donor = new Donor(early, scheduleOf(late));
    for (const patch of donor.patches()) {
      donor.givePatch(patch);
      early.settle(early.cost);
    }
    return early.cost < least - 1e-6;
  });
  expect(merged.length).toBeGreaterThan(2);
});

describe("the search of a large plant, on plants small enough to test", () => {
  const { leastChoices } = CAMPAIGNS;
  afterEach(() => void (CAMPAIGNS.leastChoices = leastChoices));

  test.for(range(2))("ends valid, and near the search of the whole plant: seed %i", async (seed) => {
    const problem = randomPlant(seed, { products: 16, machines: 6, periods: 6, batches: seed % 2 === 0 });
    const whole = await runMethod("auto", problem, { workLimit: 0.3, threads: 2 });
    CAMPAIGNS.leastChoices = { wide: 0, narrow: 0 };
    const { plan, events, warnings } = await runMethod("auto", problem, { workLimit: 0.8, threads: 2 });
    expect([warnings, checkPlan(problem, plan).faults]).toEqual([[], []]);
    expect(events).toContainEqual(expect.objectContaining({ type: "plan", source: "sizing in parts" }));
    expect(plan.objective! - whole.plan.objective!).toBeLessThan(0.1 * Math.abs(whole.plan.objective!));
  });
});

test("many workers share an anneal, and give the same plan every time", async () => {
  const problem = randomPlant(4, { products: 8, periods: 6, batches: true });
  const solve = () => runMethod("auto", problem, { workLimit: 1.2, threads: 6 });
  const [first, second] = [await solve(), await solve()];
  expect(first.events).toContainEqual(expect.objectContaining({ type: "task", task: "annealing together" }));
  expect([first.warnings, second.plan.lots]).toEqual([[], first.plan.lots]);
});
