import {
  checkPlan,
  compilePlant,
  flow,
  type Model,
  openSession,
  type Plant,
  Random,
  range,
  type Schedule,
  toDecisions,
  walksOf,
} from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { describe, expect, test } from "vitest";
import { tighten } from "../packages/heuristics/src/search/continuous/bound/tighten.ts";
import type { TaskContext } from "../packages/heuristics/src/run/task.ts";
import {
  chooseFreedom,
  neighbourhoodsFor,
} from "../packages/heuristics/src/search/continuous/sub-mip/neighbourhoods.ts";
import { subMipTask } from "../packages/heuristics/src/search/continuous/sub-mip/index.ts";
import { type Outline, outlineOfPlan } from "../packages/heuristics/src/search/continuous/bound/outline.ts";
import { boundTask } from "../packages/heuristics/src/search/continuous/bound/index.ts";
import { subModel } from "../packages/heuristics/src/search/continuous/sub-mip/sub-model.ts";
import { bruteForce } from "./support/brute-force.ts";
import { runTask } from "./support/run-task.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

const assess = (plant: Plant, schedule: Schedule) => checkPlan(plant.problem, toDecisions(plant, schedule));

/** A valid schedule that is best for random costs, and so poor for the real ones. */
async function poorSchedule(plant: Plant, seed: number): Promise<Schedule | undefined> {
  const random = new Random(seed);
  const { model, decode } = flow.build(plant);
  const { cost, integer } = model.columns;
  cost.forEach((_, column) => (cost[column] = integer[column] ? random.between(-1, 2) : 0));
  const session = openSession(native, model);
  const { values } = await session.solve({ gap: 10 }).finally(() => session.dispose());
  return values && decode(values);
}

async function relaxationOf(model: Model) {
  const session = openSession(native, {
    ...model,
    columns: { ...model.columns, integer: model.columns.integer.map(() => 0) },
  });
  const solution = await session.solve().finally(() => session.dispose());
  expect(solution.reason).toBe("optimal");
  return solution;
}

describe("a sub-MIP", () => {
  test.each(range(20))(
    "has a valid optimum, no worse than the current schedule, that cuts keep: seed %i",
    async (seed) => {
      const plant = compilePlant(tinyProblem(seed, { products: 4, machines: 3, periods: 4, backlog: true }));
      const schedule = (await poorSchedule(plant, seed))!;
      const { objective, netStock } = assess(plant, schedule);
      const random = new Random(seed);
      const rivals = [outlineOfPlan(plant, (await poorSchedule(plant, 100 + seed))!)];
      for (const name of neighbourhoodsFor(plant)) {
        const situation = {
          plant,
          walks: walksOf(plant, schedule),
          size: random.integer(1, 8),
          random,
          rivals,
        };
        const freedom = chooseFreedom(name, situation);
        const part = subModel(plant, { schedule, walks: situation.walks, netStock }, freedom, situation);
        const session = openSession(native, part.builder.build());
        const best = await session.solve({ emphasis: "solutions" }).finally(() => session.dispose());
        const after = assess(plant, part.decode(best.values!));
        expect(after.faults).toEqual([]);
        expect(after.objective).toBeLessThanOrEqual(objective + 1e-4);
        const relaxed = await relaxationOf(part.builder.build());
        const perform = (_: null, context: TaskContext) =>
          tighten(context, part, { mostRounds: 9, secondsLeft: () => 99 });
        const { output } = await runTask({ name: "cuts", perform }, plant, null, native);
        expect(output.bound).toBeLessThanOrEqual(best.objective + 1e-4);
        expect(output.bound).toBeGreaterThanOrEqual(relaxed.objective - 1e-4);
      }
    },
  );

  test.each(range(8))("is the whole problem once it is large enough: seed %i", async (seed) => {
    const plant = compilePlant(tinyProblem(200 + seed));
    const optimum = await bruteForce(plant.problem, native);
    const schedule = (await poorSchedule(plant, seed)) ?? { lots: [], deliveries: [] };
    for (const neighbourhood of neighbourhoodsFor(plant)) {
      const { output, offers, bounds } = await runTask(subMipTask, plant, {
        schedule,
        neighbourhood,
        size: 99,
        seed,
      });
      const { faults, objective } = assess(plant, output.schedule ?? schedule);
      expect([output.finished, offers, bounds]).toEqual([true, [], []]);
      expect(faults.length > 0 ? 0 : objective).toBeCloseTo(optimum?.objective ?? 0, 2);
    }
  });

  test("returns nothing when it cannot improve, and the same for the same seed", async () => {
    const plant = compilePlant(tinyProblem(1, { products: 3, machines: 2, periods: 3, only: ["backlog"] }));
    const input = { schedule: (await poorSchedule(plant, 1))!, neighbourhood: "products", size: 99, seed: 5 };
    const improve = async (changes: object) =>
      (await runTask(subMipTask, plant, { ...input, ...changes })).output;
    const limited = { size: 8, nodeLimit: 5 };
    expect(await improve(limited)).toEqual(await improve(limited));
    expect(await improve({ schedule: (await improve({})).schedule! })).toEqual({ finished: true });
  });
});

describe("a neighbourhood that compares", () => {
  /** Each product is due twice. Stock is dear, so the best plan makes each on time, and so does the relaxation. */
  const ids = range(6).map((k) => `P${k}`);
  const plant = compilePlant({
    version: 1,
    periods: 8,
    products: ids.map((id, k) => ({
      id,
      holdingCost: 5,
      demand: range(8).map((period) => (period === k || period === k + 2 ? 10 : 0)),
    })),
    machines: [
      {
        id: "M",
        capacity: 100,
        carryover: false,
        products: ids.map((product) => ({ product, unitTime: 1, setupCost: 20 })),
      },
    ],
  });
  /** The products in `early` make both their lots at once. */
  const planWith = (early: number[]): Schedule => ({
    lots: range(8).flatMap((period) =>
      range(6)
        .filter((product) => period === product || (period === product + 2 && !early.includes(product)))
        .map((product) => ({ machine: 0, period, product, quantity: early.includes(product) ? 20 : 10 })),
    ),
    deliveries: [],
  });
  const improve = async (neighbourhood: string, size: number, rivals: Outline[]) => {
    const input = { schedule: planWith([0, 5]), neighbourhood, size, rivals, seed: 1 };
    return assess(plant, (await runTask(subMipTask, plant, input)).output.schedule!).objective;
  };

  test("frees just what a rival does otherwise, however far apart, and keeps the better of each", async () => {
    expect(await improve("rivals", 3, [outlineOfPlan(plant, planWith([3]))])).toBeCloseTo(12 * 20);
  });

  test("frees just what the bound's relaxation does otherwise", async () => {
    const { output } = await runTask(boundTask, plant, { seconds: 1, counted: true, seed: 1 });
    expect(await improve("relaxation", 2, [output.relaxation!])).toBeCloseTo(12 * 20);
  });
});
