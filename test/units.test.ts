import { type Problem, range } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { randomDiscreteProblem } from "./support/discrete-problems.ts";
import { expectAnswer } from "./support/expect-answer.ts";
import { drawFactors, restate } from "./support/restate.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

/** `RESTATED_PROBLEMS=2000` runs the whole property. */
const COUNT = Number(process.env.RESTATED_PROBLEMS ?? 24);

describe("in any units", () => {
  test.for(range(COUNT))("mip and auto prove what brute force finds on tiny problem %i", async (seed) => {
    const problem = tinyProblem(5000 + seed);
    const optimum = (await bruteForce(problem, native))?.objective;
    const factors = drawFactors(problem, seed);
    for (const method of ["mip", "auto"])
      await expectAnswer(method, restate(problem, factors), optimum, factors.money, seed % 4 ? native : wasm);
  });

  test.for(range(Math.ceil(COUNT / 8)))("discrete problem %i has the same answer", async (seed) => {
    const problem = randomDiscreteProblem(seed);
    const optimum = (await runMethod("mip", problem, { backend: native })).plan.objective ?? undefined;
    const factors = { ...drawFactors(problem, seed), time: 1 };
    for (const method of ["mip", "auto", "cutting-planes"])
      await expectAnswer(method, restate(problem, factors), optimum, factors.money);
  });
});

/** Two products that are each due twice. One changeover and some stock are cheaper than two changeovers. */
function twoProducts(amount: number, first: object = {}): Problem {
  return {
    version: 1,
    periods: 2,
    products: [
      { id: "A", demand: amount, holdingCost: 3 / amount, ...first },
      { id: "B", demand: amount, holdingCost: 4 / amount },
    ],
    machines: [
      {
        id: "M",
        capacity: 10,
        products: ["A", "B"].map((product) => ({ product, unitTime: 1 / amount })),
        defaultChangeover: { time: 1, cost: 10 },
      },
    ],
  };
}

test.for(["mip", "auto"])("%s makes whole units, however many there are", async (method) => {
  for (const amount of [2.5, 3e9 + 0.5]) {
    const problem = { ...twoProducts(amount), wholeUnits: true };
    const { plan } = await runMethod(method, problem, { backend: native });
    expect(plan.status).toBe("optimal");
    expect(plan.lots.filter(({ quantity }) => !Number.isInteger(quantity))).toEqual([]);
    // Where the half unit matters, it is held for a period.
    expect(plan.objective).toBeCloseTo(amount < 3 ? 13 + 0.8 : 13, 5);
  }
});

test.for(["mip", "auto"])(
  "%s gives a plan but takes no proof where costs span too much, and says why",
  async (method) => {
    const problem = twoProducts(1, { backlogCost: 1e12 });
    const { plan } = await runMethod(method, problem, {
      backend: native,
      ...(method === "auto" && { workLimit: 1 }),
    });
    // The default search has a bound of its own, which needs no solver.
    expect([plan.status, plan.objective]).toEqual([method === "auto" ? "optimal" : "feasible", 13]);
    expect(plan.notes).toEqual([
      expect.stringMatching(/no proof .* smallest and the largest cost are about \de1\d times apart/),
    ]);
  },
);

test("a paper's method speaks of costs in the user's money", async () => {
  const problem = restate(twoProducts(1), { quantity: { A: 1e9, B: 1e-3 }, time: 60, money: 1e6 });
  const { plan } = await runMethod("fix-and-optimize", problem, { backend: native });
  expect(plan.objective).toBeCloseTo(13e6, 2);
  expect(plan.notes).toContain("after relax-and-fix: objective 13,000,000");
});
