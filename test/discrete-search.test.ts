import {
  type Backend,
  checkPlan,
  compilePlant,
  type Problem,
  Random,
  range,
  toDecisions,
  toSchedule,
} from "@lotsmith/core";
import { RECIPES } from "../packages/papers/src/recipes.ts";
import { expect, test } from "vitest";
import { Annealer } from "../packages/heuristics/src/search/discrete/anneal/annealer.ts";
import { firstPlan } from "../packages/heuristics/src/search/discrete/anneal/first-plan.ts";
import { Proposer } from "../packages/heuristics/src/search/discrete/anneal/proposer.ts";
import { isValid } from "../packages/heuristics/src/search/discrete/anneal/tally.ts";
import { scheduleOf, WorkingPlan } from "../packages/heuristics/src/search/discrete/anneal/working-plan.ts";
import { BeamSearch } from "../packages/heuristics/src/search/discrete/beam/beam-search.ts";
import { ascend } from "../packages/heuristics/src/search/discrete/beam/price-ascent.ts";
import { Relaxation } from "../packages/heuristics/src/search/discrete/beam/relaxation.ts";
import { machineBeamSearch } from "../packages/heuristics/src/search/discrete/beam/tasks.ts";
import { scoreSchedule } from "../packages/heuristics/src/search/shared/solve-encoding.ts";
import type { TaskContext } from "../packages/heuristics/src/run/task.ts";
import { randomDiscreteProblem } from "./support/discrete-problems.ts";
import { runMethod } from "./support/run-method.ts";

const gicquel = RECIPES.find(({ name }) => name === "gicquel")!;
const never = () => false;

/** Valid plans are plentiful: anything may be late, and nothing is pinned, required or short of room. */
function lenient(problem: Problem): Problem {
  return {
    ...problem,
    pinnedLots: [],
    warehouseCapacity: undefined,
    products: problem.products.map((product) => ({ backlogCost: 20, ...product })),
    machines: problem.machines.map((machine) => ({
      ...machine,
      mustStart: false,
      initialProduct: undefined,
      idleBefore: 0,
    })),
    orders: problem.orders?.map((order) => ({ ...order, required: false })),
  };
}

test.each(range(30))("along random moves on problem %i, running totals agree with the checker", (seed) => {
  const drawn = randomDiscreteProblem(seed, { machines: 1 + (seed % 3), products: 4, periods: 14 });
  const problem = seed % 2 === 0 ? drawn : lenient(drawn);
  const [plant, random] = [compilePlant(problem), new Random(seed)];
  const plan = new WorkingPlan(plant, firstPlan(plant, random));
  const proposer = new Proposer(plan, random);
  for (let move = 1; move <= 3000; move++) {
    const isTaken = proposer.propose() && (plan.change.faults <= 0 || random.chance(0.01));
    if (isTaken) plan.commit();
    else plan.discard();
    if (move % 50 > 0) continue;
    const { faults, objective } = checkPlan(problem, toDecisions(plant, scheduleOf(plant, plan.snapshot())));
    expect(isValid(plan.total)).toBe(faults.length === 0);
    if (faults.length === 0) expect(plan.total.cost).toBeCloseTo(objective, 6);
  }
});

test("the annealer finds a valid plan from nothing where changeover times make that hard", () => {
  const plant = compilePlant(gicquel.generate("D", 6));
  const annealer = new Annealer(plant, 1, { lots: [], deliveries: [] });
  annealer.cool(0.3, 1e7, () => true);
  const cooled = annealer.bestCost;
  annealer.refine(3e6, () => true);
  expect(annealer.bestCost).toBeLessThanOrEqual(cooled);
  const { schedule, objective } = annealer.best()!;
  expect(scoreSchedule(plant, schedule)?.objective).toBeCloseTo(objective, 6);
});

test.each(range(20))(
  "on problem %i, every beam brackets the solver's optimum and a wide one meets it",
  async (seed) => {
    const drawn = { ...randomDiscreteProblem(seed, { machines: 1, products: 3, periods: 10 }), orders: [] };
    const problem = seed % 2 === 0 ? drawn : lenient(drawn);
    const optimum = (await runMethod("mip", problem)).plan.objective ?? Infinity;
    const relaxation = new Relaxation(compilePlant(problem));
    const { prices, bound } = ascend(relaxation, { steps: 100 }, never);
    expect(bound).toBeLessThanOrEqual(optimum + 1e-4);
    relaxation.evaluate(prices);
    for (const width of [1, 4]) {
      const narrow = new BeamSearch(relaxation, width, Infinity).run(never);
      expect(narrow.bound).toBeLessThanOrEqual(optimum + 1e-4);
      expect(narrow.found?.objective ?? Infinity).toBeGreaterThanOrEqual(optimum - 1e-4);
    }
    const wide = new BeamSearch(relaxation, 20_000, Infinity).run(never);
    expect(wide.bound).toBeCloseTo(optimum, 4);
    expect(wide.found?.objective ?? Infinity).toBeCloseTo(optimum, 4);
  },
);

test.each(range(8))(
  "a beam on one machine of problem %i wins back the optimum after its lots are lost",
  async (seed) => {
    const problem = {
      ...lenient(randomDiscreteProblem(seed, { machines: 2, products: 3, periods: 6 })),
      orders: [],
    };
    const plant = compilePlant(problem);
    const { plan } = await runMethod("mip", problem);
    const best = scoreSchedule(
      plant,
      toSchedule(plant, { lots: plan.lots.filter(({ machine }) => machine === "m0") }),
    )!;
    const input = { best, machine: 1, steps: 50, width: 5000 };
    const { found } = await machineBeamSearch.perform({ input, quiet: true }, {
      plant,
      shouldStop: never,
    } as TaskContext);
    expect((found ?? best).objective).toBeCloseTo(plan.objective!, 4);
  },
);

test.each(range(8))(
  "prices never lift the bound of two machines above the optimum of problem %i",
  async (seed) => {
    const problem = { ...randomDiscreteProblem(seed, { machines: 2, products: 3, periods: 6 }), orders: [] };
    const objective = (await runMethod("mip", problem)).plan.objective ?? undefined;
    const { bound } = ascend(new Relaxation(compilePlant(problem)), { steps: 300, objective }, never);
    expect(bound).toBeLessThanOrEqual((objective ?? Infinity) + 1e-4);
    expect(bound).toBeGreaterThanOrEqual((objective ?? 0) / 2);
  },
);

test("auto and cutting-planes prove the same optimum of a generated problem", async () => {
  const problem = gicquel.generate("A", 6);
  const [auto, cuts] = [await runMethod("auto", problem), await runMethod("cutting-planes", problem)];
  expect(auto.plan).toMatchObject({ status: "optimal", objective: cuts.plan.objective });
});

const LARGER = lenient(randomDiscreteProblem(4, { machines: 3, products: 8, periods: 60 }));

test("a work limit gives the same plan and bound every time", async () => {
  const run = async () => (await runMethod("auto", LARGER, { workLimit: 0.4, threads: 3, seed: 5 })).plan;
  const [first, second] = [await run(), await run()];
  expect(first.status).toBe("feasible");
  expect(first.bound).not.toBeNull();
  expect([second.lots, second.deliveries, second.bound]).toEqual([first.lots, first.deliveries, first.bound]);
});

test("a start that breaks the rules is repaired", async () => {
  const { plan: good } = await runMethod("auto", LARGER, { workLimit: 0.3 });
  const start = { ...good, lots: [good.lots[0], ...good.lots] };
  const { plan, warnings } = await runMethod("auto", LARGER, { workLimit: 0.01, start });
  expect(warnings).toEqual([expect.stringContaining("the start no longer fits")]);
  expect(plan.objective).toBeLessThanOrEqual(good.objective!);
});

test("tasks that fail get a warning, and the search goes on without them", async () => {
  const backend: Backend = {
    name: "broken",
    open() {
      throw new Error("no licence");
    },
  };
  // With an order there are no prices, so only the solver can end the search.
  const orders = [{ id: "o", lines: [{ product: "p0", quantity: 1 }], from: "4", to: "6", revenue: 9 }];
  const problem = { ...lenient(randomDiscreteProblem(4, { machines: 2, products: 3, periods: 8 })), orders };
  const { plan, warnings } = await runMethod("auto", problem, { workLimit: 0.4, backend });
  expect(warnings).toContainEqual(expect.stringMatching(/no licence/));
  expect(plan.objective).not.toBeNull();
});
