import {
  checkPlan,
  compilePlant,
  type Machine,
  type Problem,
  Random,
  range,
  type Schedule,
  toDecisions,
} from "@lotsmith/core";
import { expect, test } from "vitest";
import { isPackable } from "../packages/heuristics/src/search/continuous/packing/index.ts";
import { MachinePacker } from "../packages/heuristics/src/search/continuous/packing/pack-machine.ts";
import { runMethod } from "./support/run-method.ts";

const NO_LOTS = { lots: [], deliveries: [] };

interface Shape {
  products?: number;
  periods?: number;
  /** For each product, whose demand and setup take about 70. */
  time: number;
  /** Whether a lot pays for a changeover into its product, in place of a setup. */
  changesOver?: boolean;
  machine?: Partial<Machine>;
}

function anyOrderPlant(
  seed: number,
  { products = 5, periods = 5, time, changesOver, machine }: Shape,
): Problem {
  const random = new Random(seed);
  const terms = range(products).map((p) => ({
    id: `P${p}`,
    cost: random.integer(100, 500),
    time: random.integer(5, 25),
    unitTime: random.pick([0.8, 1, 1.25]),
  }));
  const changeovers = terms.flatMap((from) =>
    terms.flatMap((to) => (to === from ? [] : { from: from.id, to: to.id, time: to.time, cost: to.cost })),
  );
  return {
    version: 1,
    periods,
    products: terms.map(({ id }) => ({
      id,
      demand: range(periods).map((t) => (random.chance(t === 0 ? 0.3 : 0.9) ? random.integer(20, 100) : 0)),
      holdingCost: random.integer(1, 4),
      initialStock: random.pick([0, 0, 50]),
    })),
    machines: [
      {
        id: "M",
        capacity: products * time,
        carryover: false,
        products: terms.map(({ id, cost, time: setupTime, unitTime }) => ({
          product: id,
          unitTime,
          ...(!changesOver && { setupCost: cost, setupTime }),
        })),
        ...(changesOver && { changeovers }),
        ...machine,
      },
    ],
  };
}

function packed(problem: Problem, start: Schedule = NO_LOTS, machine = 0) {
  const plant = compilePlant(problem);
  const packer = new MachinePacker(plant, { width: 300, noise: 0 }, new Random(1), () => false);
  const schedule = packer.repack(start, machine);
  return schedule && { schedule, ...checkPlan(problem, toDecisions(plant, schedule)) };
}

async function optimumOf(problem: Problem): Promise<number> {
  const { plan } = await runMethod("mip", problem, { timeLimit: 600 });
  expect(plan.status).toBe("optimal");
  return plan.objective;
}

test("with ample time, packing finds the solver's optimum", async () => {
  for (const seed of range(5)) {
    const problem = anyOrderPlant(seed, { time: 1000, changesOver: seed % 2 === 1 });
    const { faults, objective } = packed(problem)!;
    expect(faults).toEqual([]);
    expect(objective).toBeCloseTo(await optimumOf(problem), 4);
  }
});

test.each<[string, Shape]>([
  ["setups", { time: 68 }],
  ["overtime", { time: 58, machine: { overtime: { limit: 60, cost: 2 } } }],
  ["a free first lot in each period", { time: 66, changesOver: true }],
  ["carry-over", { time: 66, changesOver: true, machine: { carryover: true, initialProduct: "P1" } }],
])("on a tight machine with %s, its own quantities are valid and mostly optimal", async (_, shape) => {
  const above: number[] = [];
  for (const seed of range(6)) {
    const problem = anyOrderPlant(seed, shape);
    const { faults, objective } = packed(problem)!;
    expect([isPackable(compilePlant(problem)), faults]).toEqual([true, []]);
    above.push(objective / (await optimumOf(problem)) - 1);
  }
  expect(above.filter((share) => Math.abs(share) < 1e-6).length).toBeGreaterThanOrEqual(4);
  expect(Math.max(...above)).toBeLessThan(0.02);
});

test("a machine that cannot make everything on time gets no lots", () => {
  expect(packed(anyOrderPlant(1, { time: 20 }))).toBeUndefined();
});

test("a machine makes only what the others leave it, and only when its routes are open", () => {
  const problem = anyOrderPlant(2, { time: 1000 });
  const [first] = problem.machines;
  first.products[1].to = "2";
  problem.machines.push({ ...first, id: "N" });
  const elsewhere = { machine: 1, period: 0, product: 0, quantity: 1000 };
  const { schedule, faults } = packed(problem, { ...NO_LOTS, lots: [elsewhere] })!;
  expect([faults, schedule.lots.filter(({ product }) => product === 0)]).toEqual([[], [elsewhere]]);
});

test("the default search packs periods, with the same plan every time", async () => {
  const problem = anyOrderPlant(3, { products: 14, periods: 16, time: 64 });
  const solve = () => runMethod("auto", problem, { workLimit: 1, threads: 2 });
  const [{ plan, events }, again] = [await solve(), await solve()];
  expect([checkPlan(problem, plan).faults, again.plan.lots]).toEqual([[], plan.lots]);
  expect(events).toContainEqual(expect.objectContaining({ type: "plan", source: "packing periods" }));
});
