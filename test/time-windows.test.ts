import {
  checkPlan,
  compilePlant,
  netStockOf,
  type Plant,
  type Problem,
  Random,
  range,
  type Schedule,
  toDecisions,
} from "@lotsmith/core";
import { afterEach, expect, test } from "vitest";
import { Draft } from "../packages/heuristics/src/search/continuous/drafting/draft.ts";
import { Division } from "../packages/heuristics/src/search/continuous/jobs/division.ts";
import { PeriodRota } from "../packages/heuristics/src/search/continuous/parts/period-rota.ts";
import { SharedDraft } from "../packages/heuristics/src/search/continuous/parts/shared-draft.ts";
import type { TimeWindow } from "../packages/heuristics/src/search/continuous/parts/time-window.ts";
import { windowDrafting } from "../packages/heuristics/src/search/continuous/parts/window-task.ts";
import { CAMPAIGNS } from "../packages/heuristics/src/search/tuning/continuous.ts";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { randomPlant } from "./support/random-plants.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";

const PERIODS = 12;
const assess = (plant: Plant, schedule: Schedule) => checkPlan(plant.problem, toDecisions(plant, schedule));

async function redrafted(plant: Plant, window: TimeWindow, heat: number) {
  const periods = window.end - window.first;
  const input = {
    window,
    effort: { work: 2e-4, counted: true },
    seed: window.first,
    heat: { hot: heat, cold: heat },
    stiffness: 1,
    timePrices: plant.machines.map(() => new Float64Array(periods)),
    rent: range(periods).map(() => 0),
  };
  return (await runTask(windowDrafting, plant, { input, quiet: true })).output.lots;
}

function roughDraft(plant: Plant): SharedDraft {
  const draft = new Draft(plant, { lots: [], deliveries: [] }, new Random(1));
  draft.sweep(draft.usualLotCost, () => false);
  return new SharedDraft(plant, draft.schedule());
}

/** With time and room to spare, so that a draft of it is a valid plan. */
function roomyPlant(seed: number): Problem {
  const {
    orders: _,
    warehouseCapacity: __,
    ...problem
  } = randomPlant(seed, { periods: PERIODS, batches: seed % 2 === 0 });
  for (const machine of problem.machines)
    Object.assign(machine, { capacity: 1e4, maxLotsPerPeriod: undefined });
  return problem;
}

test("windows that are drafted side by side leave a valid plan, which keeps its pins and its routes' dates", async () => {
  for (const seed of range(20)) {
    const problem = roomyPlant(seed);
    const [{ id, products }] = problem.machines;
    problem.pinnedLots = [{ machine: id, period: "7", product: products[0].product, quantity: 50 }];
    products[1].from = "2";
    const plant = compilePlant(problem);
    const shared = roughDraft(plant);
    const before = shared.schedule();
    const cut = 3 + (seed % 5);
    const windows = [shared.cut(0, cut), shared.cut(cut, 9), shared.cut(9, PERIODS)];
    for (const window of windows) shared.paste(window, await redrafted(plant, window, 0.3));
    expect(shared.schedule()).not.toEqual(before);
    expect(assess(plant, shared.schedule()).faults, `seed ${seed}`).toEqual([]);
  }
});

test("a window hands on what later periods count on, however dear it is to keep", async () => {
  // Nothing can be made in the last two periods, and the first two make up for them.
  const plant = compilePlant({
    version: 1,
    periods: 4,
    products: [
      { id: "Early", demand: [0, 5, 7, 7], holdingCost: 1, backlogCost: 2 },
      { id: "Late", demand: [4, 4, 0, 0], holdingCost: 1, backlogCost: 2 },
      { id: "Surplus", demand: [0, 1, 1, 0], holdingCost: 1, backlogCost: 2 },
    ],
    machines: [
      {
        id: "M",
        capacity: 1e3,
        products: ["Early", "Late", "Surplus"].map((product) => ({ product, unitTime: 1 })),
      },
    ],
  });
  const lot = (product: number, period: number, quantity: number) => ({
    machine: 0,
    period,
    product,
    quantity,
  });
  const lots = [lot(0, 0, 19), lot(1, 0, 3), lot(2, 0, 30), lot(1, 3, 5)];
  const shared = new SharedDraft(plant, { lots, deliveries: [] });
  const window = shared.cut(0, 2);
  shared.paste(window, await redrafted(plant, window, 1e-9));
  expect(netStockOf(plant, shared.schedule())).toEqual([
    [0, 14, 7, 0],
    [-1, -5, -5, 0],
    [0, 1, 0, 0],
  ]);
});

test("a window's lots are put in the order that suits the lots on both sides of it", async () => {
  const ids = ["Before", "X", "Y", "After"];
  for (const [cheap, dear] of [
    ["X", "Y"],
    ["Y", "X"],
  ])
    for (const favoured of [
      { from: "Before", to: cheap },
      { from: dear, to: "After" },
    ]) {
      const plant = compilePlant({
        version: 1,
        periods: 3,
        products: ids.map((id, k) => ({
          id,
          holdingCost: 1e3,
          demand: range(3).map((t) => Number(t === [0, 1, 1, 2][k])),
        })),
        machines: [
          {
            id: "M",
            capacity: 1e3,
            products: ids.map((product) => ({ product, unitTime: 1 })),
            defaultChangeover: { cost: 10 },
            changeovers: [{ ...favoured, cost: 1 }],
          },
        ],
      });
      const lots = [0, 1, 1, 2].map((period, product) => ({ machine: 0, period, product, quantity: 1 }));
      const drafted = await redrafted(
        plant,
        new SharedDraft(plant, { lots, deliveries: [] }).cut(1, 2),
        1e-9,
      );
      expect(drafted.map(({ product }) => ids[product])).toEqual([cheap, dear]);
    }
});

test("windows never overlap, their ends move, and every period has about as many turns", () => {
  const [rota, random, turns, ends] = [new PeriodRota(40), new Random(1), range(40).map(() => 0), new Set()];
  const out = [];
  for (const _ of range(300)) {
    if (out.length === 3) rota.release(out.splice(random.below(3), 1)[0]);
    const taken = rota.take(random.integer(10, 16), 6, random)!;
    expect(out.filter(({ first, end }) => first < taken.end && taken.first < end)).toEqual([]);
    out.push(taken);
    ends.add(taken.end);
    for (let period = taken.first; period < taken.end; period++) turns[period]++;
  }
  expect(ends.size).toBeGreaterThan(15);
  expect(Math.min(...turns)).toBeGreaterThan(0.6 * Math.max(...turns));
});

test("only a plant whose routes cross at random is drafted in windows", () => {
  const windowsOf = (recipe: string, threads: number, more = {}) =>
    new Division(compilePlant({ ...generateProblem(recipe, "P400M10T26"), ...more }), threads).windows;
  expect([2, 32].map((threads) => windowsOf("families", threads))).toEqual([2, 3]);
  expect([2, 32].map((threads) => windowsOf("wide", threads))).toEqual([0, 0]);
  expect(
    windowsOf("families", 2, { periods: 26, orders: [{ id: "O", from: "1", to: "1", lines: [] }] }),
  ).toBe(0);
});

const { leastChoices } = CAMPAIGNS;
afterEach(() => void (CAMPAIGNS.leastChoices = leastChoices));

test("a search in windows improves on its first plan, and gives the same plan every time", async () => {
  CAMPAIGNS.leastChoices = { wide: 0, narrow: 0 };
  const problem = generateProblem("families", "P130M8T16");
  const solve = () => runMethod("auto", problem, { workLimit: 0.7, threads: 2 });
  const [{ plan, events, warnings }, again] = [await solve(), await solve()];
  expect([warnings, checkPlan(problem, plan).faults, again.plan.lots]).toEqual([[], [], plan.lots]);
  const drafting = events.findIndex((event) => event.type === "task" && event.task === "drafting in windows");
  const earlier = events.slice(0, drafting).findLast((event) => event.type === "plan")!;
  expect(plan.objective).toBeLessThan(0.99 * earlier.plan.objective!);
});
