import {
  canProve,
  closeFlowModel,
  compilePlant,
  flow,
  type Model,
  openFlowModel,
  type Problem,
  Random,
  type Term,
} from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { describe, expect, test } from "vitest";
import type { TaskContext } from "../packages/heuristics/src/run/task.ts";
import { cuttableFlowModel } from "../packages/heuristics/src/search/continuous/bound/cut.ts";
import { secondsForAModel } from "../packages/heuristics/src/search/continuous/bound/index.ts";
import { separatorOf, tighten } from "../packages/heuristics/src/search/continuous/bound/tighten.ts";
import { type Cut, relaxed, runCutLoop } from "../packages/heuristics/src/search/shared/cut-loop.ts";
import { inSomeUnits, longerWholePlant, seeds } from "./support/bound-problems.ts";
import { expectProofOf, growTree } from "./support/bound-proofs.ts";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

async function inTask<Output>(problem: Problem, perform: (context: TaskContext) => Promise<Output>) {
  const task = { name: "test", perform: (_: undefined, context: TaskContext) => perform(context) };
  return (await runTask(task, compilePlant(problem), undefined, native)).output;
}

function minimising(model: Model, terms: Term[]): Model {
  const cost = new Float64Array(model.columns.cost.length);
  for (const [column, coefficient] of terms) cost[column] += coefficient;
  return { ...model, offset: 0, columns: { ...model.columns, cost } };
}

describe("with stages, materials, crews and long runs", () => {
  test.each(seeds(20))(
    "the solver's bound and the tree end at the brute-force optimum: seed %i",
    async (seed) => {
      const problem = tinyWholePlant(20_000 + seed);
      const optimum = (await bruteForce(problem, native))?.objective;
      const { plant, money } = inSomeUnits(problem, seed);
      // Where nothing limits a surplus for sure, the model proves nothing and is not used.
      if (!canProve(flow, plant)) return expect(secondsForAModel(plant)).toBe(Infinity);
      await expectProofOf(plant, optimum, native, money);
      const { bounds, objective } = await growTree(plant);
      for (const value of [objective, bounds.at(-1)!, Math.max(...bounds)])
        expect((value * plant.units.money) / money).toBeCloseTo(optimum ?? Infinity, 2);
    },
  );

  test.each(seeds(3))(
    "the bound ends at the plain model's optimum on longer horizons: seed %i",
    async (seed) => {
      const problem = longerWholePlant(seed);
      const { plan } = await runMethod("mip", problem, { backend: native });
      await expectProofOf(compilePlant(problem), plan.objective ?? undefined);
    },
  );

  test("no plan at all breaks a cut", async () => {
    let tried = 0;
    for (const seed of seeds(16))
      await inTask(longerWholePlant(30_000 + seed), async (context) => {
        const { plant } = context;
        const open = openFlowModel(plant);
        const separate = separatorOf(plant, cuttableFlowModel(plant, open));
        const cuts: Cut[] = [];
        const keeping = (values: Float64Array): Cut[] =>
          cuts.slice(cuts.length, cuts.push(...separate(values)));
        await runCutLoop(context, open.builder.build(), keeping, { mostRounds: 4 });
        const { model } = closeFlowModel(plant, open);
        for (const { terms, least } of new Random(seed).shuffled(cuts).slice(0, 4)) {
          const { reason, objective } = await context.solve(minimising(model, terms), { nodeLimit: 50 });
          if (reason === "infeasible") break;
          expect(objective, `seed ${seed}`).toBeGreaterThan(least - 1e-4);
          tried++;
        }
      });
    expect(tried).toBeGreaterThan(10);
  }, 600_000);

  const demand = [0, 0, 6, 9, 0, 4, 8];
  test.each([
    ["demand", { demand }],
    ["a lead time", { demand, leadTime: 2 }],
    ["receipts", { demand, receipts: [0, 0, 0, 12, 0, 0, 0] }],
    ["backlog", { demand, backlogCost: 7 }],
    ["lost sales", { demand, lostSaleCost: 9 }],
    ["an order", {}],
  ])("cuts alone prove the optimum of a component whose parent has %s", async (name, parent) => {
    const problem: Problem = {
      version: 1,
      periods: demand.length,
      products: [
        { id: "Bottle", holdingCost: 5, components: [{ product: "Syrup", quantity: 2 }], ...parent },
        { id: "Syrup", holdingCost: 1, initialStock: "demand" in parent ? 3 : 0 },
      ],
      machines: [
        {
          id: "Mixer",
          capacity: 100,
          carryover: false,
          products: [{ product: "Syrup", unitTime: 1, setupCost: 40 }],
        },
        { id: "Filler", capacity: 100, products: [{ product: "Bottle", unitTime: 1 }] },
      ],
      orders: (name === "an order" ? ["3", "6"] : []).map((id) => ({
        id,
        from: id,
        to: id,
        revenue: 500,
        lines: [{ product: "Bottle", quantity: 9 }],
      })),
    };
    const { plain, bound } = await inTask(problem, async (context) => {
      const open = openFlowModel(context.plant);
      const { objective } = await context.solve(relaxed(open.builder.build()));
      return { plain: objective, ...(await tighten(context, cuttableFlowModel(context.plant, open), {})) };
    });
    const { plan } = await runMethod("mip", problem, { backend: native });
    expect(plain).toBeLessThan(plan.objective! - 5);
    expect(bound).toBeCloseTo(plan.objective!, 3);
  });
});
