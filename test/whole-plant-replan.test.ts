import {
  checkPlan,
  type Decisions,
  freezePeriods,
  parseProblem,
  periodIds,
  plainProblem,
  type Problem,
  range,
  remainderOf,
  rollForward,
} from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { randomWholePlan } from "./support/random-plans.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

const PERIODS = 5;
const CASES = Number(process.env.LOTSMITH_SEEDS ?? 120);

/** The same problem on a calendar of weeks, with its periods given as dates inside them. */
function dated(problem: Problem): Problem {
  const text = JSON.stringify(problem).replace(
    /"(from|to|period)":"(\d)"/g,
    (_, field, period) => `"${field}":"2026-03-${String(7 * period - 4).padStart(2, "0")}"`,
  );
  return { ...JSON.parse(text), calendar: { start: "2026-03-02", period: "week" } };
}

/** The part of a plan that lies in the problem's periods. */
function within(problem: Problem, { lots, deliveries = [], lostSales }: Decisions): Decisions {
  const periods = periodIds(problem);
  const isAhead = ({ period }: { period: string }) => periods.includes(period);
  return {
    lots: lots.filter(isAhead).map((lot) => {
      const times =
        lot.changeoverIn && Object.entries(lot.changeoverIn).filter(([period]) => isAhead({ period }));
      return { ...lot, changeoverIn: times && Object.fromEntries(times) };
    }),
    deliveries: deliveries.filter(isAhead),
    lostSales: lostSales?.filter(isAhead),
  };
}

const rulesOf = (faults: { rule: string }[]) => faults.map(({ rule }) => rule).sort();

describe.each([
  ["stated", true, false],
  ["left out", false, false],
  ["stated, on a calendar", true, true],
])("with lost sales and changeovers %s", (_, isStated, isDated) => {
  const cases = range(CASES).map((seed) => {
    const spanning = seed % 3 > 0 ? { longChangeovers: true } : {};
    const plain = tinyWholePlant(seed, { periods: PERIODS, ...spanning });
    const plan = randomWholePlan(isDated ? plainProblem(dated(plain)) : plain, seed, isStated);
    return { seed, problem: parseProblem(isDated ? dated(plain) : plain), plan, count: 1 + (seed % 4) };
  });

  function expectSplit(
    seed: number,
    problem: Problem,
    plan: Decisions,
    steps: number[],
    keepHorizon = false,
  ) {
    const whole = checkPlan(problem, plan);
    let [left, rest, cost] = [problem, plan, 0];
    const faults = steps.flatMap((count) => {
      const rolled = rollForward(left, rest, count, { keepHorizon });
      [left, cost] = [parseProblem(rolled.problem), cost + rolled.settledCost];
      rest = within(left, rest);
      return rolled.faults;
    });
    const after = checkPlan(left, rest);
    if (keepHorizon) return { left, after, whole };
    // How changeovers that cannot fit are spread is arbitrary, and so are the periods that they overfill.
    if (!isStated && rulesOf(whole.faults).includes("capacity"))
      expect(rulesOf([...faults, ...after.faults]), `seed ${seed}`).toContain("capacity");
    else {
      expect(cost + after.objective, `seed ${seed}`).toBeCloseTo(whole.objective, 5);
      expect(rulesOf([...faults, ...after.faults]), `seed ${seed}`).toEqual(rulesOf(whole.faults));
    }
    return { left, after, whole };
  }

  test("a roll splits any plan's objective and faults between the past and the rest", () => {
    const machines = cases.flatMap(
      ({ seed, problem, plan, count }) => expectSplit(seed, problem, plan, [count]).left.machines,
    );
    expect(machines.filter(({ initialRun }) => initialRun !== undefined).length).toBeGreaterThan(1);
    expect(machines.filter(({ initialChangeover }) => initialChangeover).length).toBeGreaterThan(5);
  });

  test("so do several rolls, also through frozen periods", () => {
    for (const { seed, problem, plan, count } of cases) {
      const start = seed % 2 ? parseProblem(freezePeriods(problem, plan, count)) : problem;
      expectSplit(seed, start, plan, seed % 5 ? [1, 1, 1, 1] : [1, 2]);
    }
  });

  test("a roll that keeps the horizon leaves the same stock, and lets all that is on the way arrive", () => {
    for (const { seed, problem, plan, count } of cases) {
      const { after, whole } = expectSplit(seed, problem, plan, [count], true);
      after.netStock.forEach((nets, p) => {
        const { leadTime = 0, id, lostSaleCost } = problem.products[p];
        nets
          .slice(0, PERIODS - count)
          .forEach((net, t) => expect(net).toBeCloseTo(whole.netStock[p][count + t], 5));
        const arriving = plan.lots.filter(
          ({ product, period }) => product === id && period === periodIds(problem)[PERIODS - leadTime],
        );
        const expected = arriving.reduce(
          (total, lot) => total + lot.quantity,
          whole.netStock[p][PERIODS - 1],
        );
        if (lostSaleCost === undefined)
          expect(nets[PERIODS - count], `seed ${seed}`).toBeCloseTo(expected, 5);
      });
    }
  });

  test("a freeze changes nothing for its own plan, and leaves what a roll would", () => {
    for (const { seed, problem, plan, count } of cases) {
      const whole = checkPlan(problem, plan);
      if (!isStated && rulesOf(whole.faults).includes("capacity")) continue;
      const frozen = parseProblem(freezePeriods(problem, plan, count));
      const again = checkPlan(frozen, plan);
      expect(again.objective, `seed ${seed}`).toBeCloseTo(whole.objective, 5);
      expect(rulesOf(again.faults), `seed ${seed}`).toEqual(rulesOf(whole.faults));
      const remainder = remainderOf(frozen);
      if (!isDated) expect(remainder.problem).toEqual(rollForward(problem, plan, count).problem);
      const rest = within(remainder.problem, plan);
      const completed = checkPlan(frozen, remainder.complete(rest));
      const { objective } = checkPlan(remainder.problem, rest);
      expect(completed.objective, `seed ${seed}`).toBeCloseTo(remainder.settledCost + objective, 5);
      expect(rulesOf(completed.faults), `seed ${seed}`).toEqual(rulesOf(whole.faults));
    }
  });
});

test("freezing the start of an optimal plan keeps the optimum", async () => {
  let solved = 0;
  for (const seed of range(CASES / 10)) {
    const problem = tinyWholePlant(seed, {
      products: 2,
      machines: 1,
      periods: 3,
      longChangeovers: seed % 2 === 0,
    });
    const optimum = await bruteForce(problem);
    if (!optimum) continue;
    const frozen = parseProblem(freezePeriods(problem, optimum.decisions, seed % 4 < 2 ? 1 : 2));
    const remainder = remainderOf(frozen);
    const rest = await bruteForce(remainder.problem);
    const whole = checkPlan(frozen, remainder.complete(rest!.decisions));
    expect([remainder.faults, whole.faults], `seed ${seed}`).toEqual([[], []]);
    expect(whole.objective, `seed ${seed}`).toBeCloseTo(optimum.objective, 4);
    solved++;
  }
  expect(solved).toBeGreaterThan(5);
});

test("a material that rounding leaves a hair short is not owed after a roll", () => {
  const problem: Problem = {
    version: 1,
    periods: 2,
    products: [
      { id: "Jam", components: [{ product: "Fruit", quantity: 0.3 }] },
      { id: "Fruit", initialStock: 1000 },
    ],
    machines: [{ id: "Pan", capacity: 10, products: [{ product: "Jam", unitTime: 0 }] }],
  };
  const rolled = rollForward(
    problem,
    { lots: [{ machine: "Pan", period: "1", product: "Jam", quantity: 3333.334 }] },
    1,
  );
  expect([rolled.faults, checkPlan(rolled.problem, { lots: [] }).faults]).toEqual([[], []]);
});

test.for([
  { lost: 10, cost: 10 },
  { lost: 11, cost: 10 },
  { lost: 4, cost: 34 },
  { lost: -3, cost: 50 },
])("a start that gives up $lost to keep its safety stock is taken at $cost", async ({ lost, cost }) => {
  const problem: Problem = {
    version: 1,
    periods: 1,
    products: [
      { id: "Jam", demand: 10, initialStock: 10, safetyStock: 10, shortfallCost: 5, lostSaleCost: 1 },
    ],
    machines: [{ id: "Pan", capacity: 10, products: [{ product: "Jam", unitTime: 1, unitCost: 0.5 }] }],
  };
  const start = { lots: [], lostSales: [{ product: "Jam", period: "1", quantity: lost }] };
  const { events, warnings } = await runMethod("mip", problem, { start });
  const starts = events.flatMap((event) =>
    event.type === "plan" && event.source === "start" ? event.plan : [],
  );
  expect([starts.at(-1)!.objective, warnings]).toEqual([cost, []]);
});

test("a start is taken without its lots in a period that is now closed, but overtime keeps one open", async () => {
  const problem: Problem = {
    version: 1,
    periods: 3,
    products: [{ id: "Jam", demand: 5, backlogCost: 2 }],
    machines: [
      {
        id: "Pan",
        capacity: [5, 0, 0],
        overtime: { limit: [0, 0, 5] },
        products: [{ product: "Jam", unitTime: 1 }],
      },
    ],
  };
  const lots = ["1", "2", "3"].map((period) => ({ machine: "Pan", period, product: "Jam", quantity: 5 }));
  const { events, warnings } = await runMethod("mip", problem, { start: { lots } });
  expect(events.find(({ type }) => type === "plan")).toMatchObject({
    source: "start",
    plan: { objective: 20, lots: [lots[0], lots[2]] },
  });
  expect(warnings).toContainEqual(expect.stringContaining("the start no longer fits"));
});
