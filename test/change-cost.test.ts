import { checkPlan, countMovedLots, type Problem, Random } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { expect, test } from "vitest";
import { randomPlant } from "./support/random-plants.ts";
import { runMethod } from "./support/run-method.ts";

/** Making each period's demand on time is best. The start makes it all at once, and holds 10 units for 30. */
function lateIsBetter(timeModel: Problem["timeModel"]) {
  const route = timeModel === "discrete" ? { product: "A", perPeriod: 10 } : { product: "A", unitTime: 1 };
  const problem: Problem = {
    version: 1,
    timeModel,
    periods: 2,
    products: [{ id: "A", demand: [0, 10], holdingCost: 3 }],
    machines: [{ id: "M", capacity: 10, products: [route] }],
  };
  return { problem, start: { lots: [{ machine: "M", period: "1", product: "A", quantity: 10 }] } };
}

test.for([
  ["auto", "continuous"],
  ["mip", "continuous"],
  ["auto", "discrete"],
  ["mip", "discrete"],
] as const)(
  "%s in %s time moves a lot only if that saves more than the change costs",
  async ([method, timeModel]) => {
    const { problem, start } = lateIsBetter(timeModel);
    const solve = async (changeCost: number) =>
      (
        await runMethod(method, problem, {
          backend: native,
          start,
          changeCost,
          ...(method === "auto" && { workLimit: 1.5 }),
        })
      ).plan;
    const [moved, kept] = [await solve(14), await solve(31)];
    expect([moved.objective, moved.notes!.at(-1)]).toEqual([0, expect.stringMatching(/^2 lots moved/)]);
    expect([kept.objective, kept.status, kept.notes!.at(-1)]).toEqual([
      30,
      "feasible",
      expect.stringMatching(/^0 lots moved/),
    ]);
    expect(kept.bound ?? 0).toBeLessThanOrEqual(0);
  },
);

test("after demand changes a little, far fewer lots move, and the objective is the rules'", async () => {
  const moved = { free: 0, held: 0 };
  for (const seed of [5, 6, 7]) {
    const problem = randomPlant(seed, { products: 10, periods: 8 });
    // A rough start, which the search would gladly change.
    const { plan: start } = await runMethod("auto", problem, { backend: native, workLimit: 0.02 });
    const random = new Random(1);
    for (const product of problem.products)
      product.demand = [product.demand!].flat().map((due) => due * random.between(0.97, 1.03));
    const changed = structuredClone(problem);
    const solve = async (changeCost: number) =>
      (await runMethod("auto", changed, { backend: native, workLimit: 0.15, seed: 2, start, changeCost }))
        .plan;
    const [free, held] = [await solve(0), await solve(500)];
    expect(checkPlan(changed, held).faults).toEqual([]);
    moved.free += countMovedLots(start, free);
    moved.held += countMovedLots(start, held);
  }
  expect(moved.free).toBeGreaterThan(8);
  expect(moved.held).toBeLessThan(moved.free / 4);
});

test("a paper's method refuses it by name", async () => {
  const { problem, start } = lateIsBetter("continuous");
  await expect(runMethod("relax-and-fix", problem, { start, changeCost: 1 })).rejects.toThrow(
    "--change-cost does not apply",
  );
});
