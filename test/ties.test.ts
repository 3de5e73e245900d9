import {
  checkPlan,
  compilePlant,
  type Plan,
  type Problem,
  Random,
  range,
  sum,
  toDecisions,
} from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { expect, test } from "vitest";
import { withoutNeedlessLots } from "../packages/heuristics/src/run/needless-lots.ts";
import { runMethod } from "./support/run-method.ts";

const changeoverTime = (problem: Problem, plan: Plan) =>
  sum(checkPlan(problem, plan).lots.map((lot) => lot.changeover?.time ?? 0));

/** One period in which every product is due, with changeovers that take time and cost nothing. */
function timesOnly(count: number, seed: number, periods = 1) {
  const random = new Random(seed);
  const ids = range(count).map((k) => `P${k}`);
  // No changeover is twice another, so a detour never pays.
  const times = ids.map(() => ids.map(() => random.integer(50, 99)));
  const problem: Problem = {
    version: 1,
    periods,
    products: ids.map((id) => ({ id, demand: 10, holdingCost: periods - 1 })),
    machines: [
      {
        id: "M",
        capacity: 10_000,
        carryover: false,
        products: ids.map((product) => ({ product, unitTime: 1 })),
        changeovers: ids.flatMap((from, a) =>
          ids.flatMap((to, b) => (a === b ? [] : { from, to, time: times[a][b] })),
        ),
      },
    ],
  };
  return { problem, times };
}

/** Held and Karp's recursion. */
function quickestPath(times: number[][]): number {
  const best = range(2 ** times.length).map((set) =>
    times.map((_, last) => (set === 1 << last ? 0 : Infinity)),
  );
  best.forEach((byLast, set) =>
    byLast.forEach((time, last) =>
      times[last].forEach((step, next) => {
        if (!(set & (1 << next)))
          best[set | (1 << next)][next] = Math.min(best[set | (1 << next)][next], time + step);
      }),
    ),
  );
  return Math.min(...best.at(-1)!);
}

test.for([
  ["mip", 6, 1],
  ["auto", 6, 1],
  ["auto", 12, 3],
] as const)(
  "with times only, %s takes the quickest way through %i products in %i periods",
  async ([method, count, periods]) => {
    const { problem, times } = timesOnly(count, count, periods);
    const { plan } = await runMethod(method, problem, {
      backend: native,
      ...(method === "auto" && { workLimit: 1.5 }),
    });
    expect([plan.status, plan.objective, plan.bound, plan.lots.length]).toEqual([
      "optimal",
      0,
      0,
      count * periods,
    ]);
    expect(changeoverTime(problem, plan)).toBe(periods * quickestPath(times));
  },
);

test("less changeover time is never bought with cost", async () => {
  const { problem } = timesOnly(2, 1, 2);
  for (const product of problem.products) product.holdingCost = 1e-4;
  const { plan } = await runMethod("auto", problem, { backend: native, workLimit: 1 });
  expect([plan.objective, plan.lots.length]).toEqual([0, 4]);
});

/** The products of the lots that stay, as "period:product". An empty lot is written in lower case. */
function kept(lots: string, machine: object) {
  const ids = ["A", "B", "C"];
  const products = ids.map((product) => ({ product, unitTime: 1 }));
  const plant = compilePlant({
    version: 1,
    periods: 2,
    products: ids.map((id) => ({ id })),
    machines: [{ id: "M", capacity: 9, products, defaultChangeover: { time: 2, cost: 5 }, ...machine }],
  });
  const listed = lots.split(" ").map(([period, , name]) => {
    return {
      machine: 0,
      period: Number(period) - 1,
      product: ids.indexOf(name.toUpperCase()),
      quantity: name < "a" ? 3 : 0,
    };
  });
  const decisions = toDecisions(plant, withoutNeedlessLots(plant, { lots: listed, deliveries: [] }));
  expect(checkPlan(plant.problem, decisions).faults).toEqual([]);
  return decisions.lots.map(({ period, product }) => `${period}:${product}`).join(" ");
}

test("an empty lot stays only where it saves something", () => {
  expect(kept("1:A 1:b 1:A 2:c", { capacity: 20 })).toBe("1:A");
  expect(kept("1:A 1:b 2:B", {})).toBe("1:A 2:B");
  expect(kept("1:A 1:b 2:B", { capacity: [9, 3] })).toBe("1:A 1:B 2:B");
  expect(kept("1:A 1:b 2:B", { capacity: [9, 3], overtime: { limit: 5, cost: 1 } })).toBe("1:A 1:B 2:B");
  expect(kept("1:A 1:b 1:C", { capacity: 20, changeovers: [{ from: "A", to: "C", cost: 11 }] })).toBe(
    "1:A 1:B 1:C",
  );
  expect(kept("1:A 1:b 1:C", { capacity: 20, changeovers: [{ from: "A", to: "C", forbidden: true }] })).toBe(
    "1:A 1:B 1:C",
  );
  expect(kept("1:a", { mustStart: true })).toBe("1:A");
});
