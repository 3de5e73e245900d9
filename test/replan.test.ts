import {
  checkPlan,
  type Decisions,
  freezePeriods,
  InputError,
  parseProblem,
  periodIds,
  type Problem,
  range,
  remainderOf,
  rollForward,
} from "@lotsmith/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { randomDiscreteProblem } from "./support/discrete-problems.ts";
import { randomPlan } from "./support/random-plans.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

const PROBLEMS = {
  continuous: (seed: number) => tinyProblem(seed, { products: 3, machines: 2, periods: 4 }),
  discrete: (seed: number) => randomDiscreteProblem(seed, { machines: 2, products: 2, periods: 4 }),
};

function within(problem: Problem, { lots, deliveries = [] }: Decisions): Decisions {
  const isAhead = ({ period }: { period: string }) => periodIds(problem).includes(period);
  return { lots: lots.filter(isAhead), deliveries: deliveries.filter(isAhead) };
}

const rulesOf = (faults: { rule: string }[]) => faults.map(({ rule }) => rule).sort();

describe.each(Object.entries(PROBLEMS))("in %s time", (_, draw) => {
  const forRandomPlans = (claim: (problem: Problem, plan: Decisions, count: number) => void) =>
    fc.assert(
      fc.property(fc.nat(), fc.nat(), fc.integer({ min: 1, max: 3 }), (a, b, count) =>
        claim(draw(a), randomPlan(draw(a), b), count),
      ),
      { seed: 6, numRuns: 600 },
    );

  test("a roll splits any plan's objective and faults between the past and the rest", () => {
    forRandomPlans((problem, plan, count) => {
      const whole = checkPlan(problem, plan);
      const rolled = rollForward(problem, plan, count);
      const rest = checkPlan(parseProblem(rolled.problem), within(rolled.problem, plan));
      expect(rolled.settledCost + rest.objective).toBeCloseTo(whole.objective, 5);
      expect(rulesOf([...rolled.faults, ...rest.faults])).toEqual(rulesOf(whole.faults));
    });
  });

  test("the remainder of a frozen problem is the rolled problem, and completes to the whole plan", () => {
    forRandomPlans((problem, plan, count) => {
      const frozen = parseProblem(freezePeriods(problem, plan, count));
      const remainder = remainderOf(frozen);
      expect(remainder.problem).toEqual(rollForward(problem, plan, count).problem);
      const completed = checkPlan(frozen, remainder.complete(within(remainder.problem, plan)));
      expect(completed.objective).toBeCloseTo(checkPlan(problem, plan).objective, 6);
      expect(rulesOf(completed.faults)).not.toContain("frozen");
    });
  });

  test("freezing the start of an optimal plan leaves the optimum, and its proof, as they were", async () => {
    let solved = 0;
    for (const seed of range(9)) {
      const { plan } = await runMethod("mip", draw(seed));
      if (plan.status !== "optimal") continue;
      const again = await runMethod("mip", freezePeriods(draw(seed), plan, 1 + (seed % 3)));
      expect(again).toMatchObject({ plan: { status: "optimal" }, warnings: [] });
      expect(again.plan.objective).toBeCloseTo(plan.objective!, 3);
      solved++;
    }
    expect(solved).toBeGreaterThan(1);
  });
});

const lot = (period: string, product: string, quantity: number) => ({
  machine: "L",
  period,
  product,
  quantity,
});

const WEEKS: Problem = {
  version: 1,
  periods: ["W1", "W2", "W3"],
  products: [
    { id: "A", demand: 10, holdingCost: 1, backlogCost: 20 },
    { id: "B", demand: [0, 5, 5], holdingCost: 1, safetyStock: 4, shortfallCost: 30 },
  ],
  machines: [
    {
      id: "L",
      capacity: 40,
      products: ["A", "B"].map((product) => ({ product, unitTime: 1 })),
      defaultChangeover: { time: 2, cost: 9 },
    },
  ],
};

describe("rolling", () => {
  const stockAfter = (made: number) =>
    rollForward(WEEKS, { lots: [lot("W1", "A", made)] }, 1).problem.products[0];

  test("solver noise is taken off the stock, and a true fraction is kept", () => {
    expect(stockAfter(29.9999999997).initialStock).toBe(20);
    expect(stockAfter(10.1 + 0.2).initialStock).toBe(0.3);
    expect(stockAfter(10 + 1 / 3).initialStock).toBe(0.333333333);
    expect(stockAfter(9.99999999991)).toEqual(WEEKS.products[0]);
  });

  test("periods that are still frozen stay so", () => {
    const plan = { lots: [lot("W1", "A", 10), lot("W2", "B", 5)] };
    const { problem } = rollForward(freezePeriods(WEEKS, plan, 2), plan, 1);
    expect(problem.frozen).toEqual({ through: "W2", lots: [plan.lots[1]] });
  });

  test("it refuses too many periods, another plant's plan, and a run without a plan", () => {
    expect(() => rollForward(WEEKS, { lots: [] }, 3)).toThrow(/leave at least one/);
    expect(() => rollForward(WEEKS, { lots: [lot("W1", "Z", 1)] }, 1)).toThrow(/unknown product "Z"/);
    expect(() => rollForward(WEEKS, { lots: [lot("May", "A", 1)] }, 1)).toThrow(/no lot of the plan/);
    expect(() => rollForward(WEEKS, { status: "unknown", lots: [] }, 1)).toThrow(InputError);
  });
});

describe.each(["mip", "auto"])("%s", (method) => {
  const planFor = async (problem: Problem) => {
    const { plan, warnings } = await runMethod(method, problem, { timeLimit: 30 });
    expect(warnings).toEqual([]);
    return plan;
  };

  test("keeps a frozen period and a pin that are both poor choices, and builds the safety stock", async () => {
    const opening = [lot("W1", "B", 1), lot("W1", "A", 2)];
    const problem = { ...freezePeriods(WEEKS, { lots: opening }, 1), pinnedLots: [lot("W3", "A", 33)] };
    const plan = await planFor(problem);
    const { faults, netStock } = checkPlan(problem, plan);
    expect(faults).toEqual([]);
    expect(plan.lots.filter(({ period }) => period === "W1")).toMatchObject(opening);
    expect(plan.lots).toContainEqual(expect.objectContaining(lot("W3", "A", 33)));
    expect(Math.min(...netStock[1].slice(1))).toBeCloseTo(4);
  });

  test("gives a valid plan from last week's, after a roll and a rise in demand that it no longer meets", async () => {
    const start = await planFor(WEEKS);
    const { problem: rolled } = rollForward(WEEKS, start, 1);
    const problem = { ...rolled, products: rolled.products.with(1, { ...rolled.products[1], demand: 22 }) };
    expect(rulesOf(checkPlan(problem, within(problem, start)).faults)).toContain("late");
    const { plan } = await runMethod(method, problem, { start, timeLimit: 30 });
    expect(checkPlan(problem, plan).faults).toEqual([]);
  });

  test("finds no plan when a required order's window passed in the frozen periods", async () => {
    const orders = [
      { id: "rush", lines: [{ product: "A", quantity: 1 }], from: "W1", to: "W1", required: true },
    ];
    const plan = await planFor(freezePeriods({ ...WEEKS, orders }, { lots: [] }, 1));
    expect(plan.status).toBe("infeasible");
    expect(plan.notes).toContainEqual(expect.stringMatching(/frozen.*rush.*required/));
  });
});
