import {
  checkPlan,
  compilePlant,
  type Decisions,
  type Machine,
  ModelBuilder,
  openSession,
  parseProblem,
  type Problem,
  problemFingerprint,
  problemOf,
  Random,
  range,
  sumOf,
  valueAt,
} from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { randomDiscreteProblem } from "./support/discrete-problems.ts";
import { randomWholePlan } from "./support/random-plans.ts";
import { tinyProblem } from "./support/tiny-problems.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

const isValid = (problem: Problem, plan: Decisions) => checkPlan(problem, plan).faults.length === 0;

test("an optimal plan stays valid, and its overtime as cheap, with lost sales and changeovers left out", async () => {
  let [crossing, losing] = [0, 0];
  for (const seed of range(24)) {
    const problem = tinyWholePlant(seed, { products: 2, lostSales: true, longChangeovers: seed % 2 === 0 });
    const { decisions } = (await bruteForce(problem)) ?? {};
    if (!decisions) continue;
    const lots = decisions.lots.map((lot) => ({ ...lot, changeoverIn: undefined }));
    const worked = checkPlan(problem, { lots, deliveries: decisions.deliveries });
    expect(worked.faults).toEqual([]);
    expect(worked.costs.overtime).toBeCloseTo(checkPlan(problem, decisions).costs.overtime, 5);
    crossing += Number(worked.lots.some((lot) => lot.changeoverIn));
    losing += Number(worked.lostSales.length > 0);
  }
  expect(Math.min(crossing, losing)).toBeGreaterThan(1);
});

test("where any lost sales make a plan valid, those that are worked out do", () => {
  let valid = 0;
  for (const seed of range(1500)) {
    const problem = tinyWholePlant(seed % 300, { lostSales: true, pinned: false, mustStart: false });
    const { lostSales, ...rest } = randomWholePlan(problem, seed, true);
    if (!isValid(problem, { ...rest, lostSales })) continue;
    expect(isValid(problem, rest)).toBe(true);
    valid++;
  }
  expect(valid).toBeGreaterThan(10);
});

/** The least cost of overtime for lots that each change over for `time`; `Infinity` if they cannot fit. */
async function leastOvertime(machine: Machine, made: (number | undefined)[], time: number): Promise<number> {
  const builder = new ModelBuilder();
  const spentIn = made.map((): number[] => []);
  let lastBusy = 0;
  made.forEach((quantity, t) => {
    if (quantity === undefined) return;
    const shares = range(t + 1 - lastBusy).map(() => builder.continuous({ kind: "share" }));
    shares.forEach((column, k) => spentIn[lastBusy + k].push(column));
    builder.equal({ kind: "changeover" }, sumOf(shares), time);
    lastBusy = t;
  });
  spentIn.forEach((columns, t) => {
    const [upper, cost] = [machine.overtime!.limit, machine.overtime!.cost].map((each) => valueAt(each, t));
    const overtime = builder.continuous({ kind: "overtime" }, { upper, cost });
    const free = valueAt(machine.capacity, t) - (made[t] ?? 0);
    builder.atMost({ kind: "time" }, [...sumOf(columns), [overtime, -1]], free);
  });
  const session = openSession(wasm, builder.build());
  return (await session.solve().finally(() => session.dispose())).objective;
}

test("changeovers that are left out are spread at the least cost of overtime, if they fit at all", async () => {
  let fitting = 0;
  for (const seed of range(300)) {
    const random = new Random(seed);
    const [periods, time] = [random.integer(3, 12), random.integer(2, 8)];
    const draw = (least: number, most: number) => range(periods).map(() => random.integer(least, most));
    const made = draw(0, 4).map((quantity) => (random.chance(0.75) ? quantity : undefined));
    const machine: Machine = {
      id: "L",
      capacity: draw(2, 7),
      overtime: { limit: draw(0, 7), cost: draw(0, 6) },
      initialProduct: "B",
      spanPeriods: true,
      products: ["A", "B"].map((product) => ({ product, unitTime: 1 })),
      defaultChangeover: { time },
    };
    const lots = made
      .flatMap((quantity, t) => (quantity === undefined ? [] : { period: String(t + 1), quantity }))
      .map((lot, k) => ({ ...lot, machine: "L", product: "AB"[k % 2] }));
    const problem: Problem = {
      version: 1,
      periods,
      products: [{ id: "A" }, { id: "B" }],
      machines: [machine],
    };
    const { faults, objective } = checkPlan(problem, { lots });
    const least = await leastOvertime(machine, made, time);
    expect(faults.length > 0 ? Infinity : objective, `seed ${seed}`).toBeCloseTo(least, 6);
    fitting += Number(least > 0 && least < Infinity);
  }
  expect(fitting).toBeGreaterThan(100);
});

test("a plant, turned back into a problem, judges every plan as the problem did", () => {
  let valid = 0;
  for (const seed of range(400)) {
    const problem = parseProblem(tinyWholePlant(seed));
    const again = problemOf(compilePlant(problem));
    for (const k of range(6)) {
      const plan = randomWholePlan(problem, 6 * seed + k, k % 2 === 0);
      const [before, after] = [problem, again].map((each) => checkPlan(each, plan));
      expect(after.faults.length > 0, `seed ${seed}`).toBe(before.faults.length > 0);
      if (before.faults.length > 0) continue;
      expect(after.objective).toBeCloseTo(before.objective, 6);
      expect(after.resourceLoad).toEqual(before.resourceLoad);
      valid++;
    }
  }
  expect(valid).toBeGreaterThan(100);
});

test("problems keep the fingerprints that their saved plans hold", () => {
  const problems = [tinyProblem(1), tinyProblem(2), randomDiscreteProblem(1), randomDiscreteProblem(2)];
  expect(problems.map((problem) => problemFingerprint(problem))).toEqual([
    "p6625fb8dd0fd8c35",
    "p9c50dc8171fa4b06",
    "p0f579441e9402b38",
    "p7698146ec945eac8",
  ]);
});
