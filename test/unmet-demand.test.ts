import {
  checkPlan,
  type Decisions,
  freezePeriods,
  periodIds,
  type PerPeriod,
  type Problem,
  range,
  unmetDemandNotes,
  valueAt,
} from "@lotsmith/core";
import { expect, test } from "vitest";
import { type Cause, causesOf } from "../packages/core/src/diagnose/unmet/causes.ts";
import { bottling, type Changes } from "./support/bottling.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

const SEEDS = Number(process.env.LOTSMITH_SEEDS ?? 80);

const LATE = { Bottle: { backlogCost: 9 } };
const order = {
  id: "o1",
  lines: [{ product: "Bottle", quantity: 500 }],
  from: "W2",
  to: "W3",
  revenue: 9000,
};
const crew = [{ id: "Crew", capacity: 18.5, uses: [{ machine: "Mixer", production: 2 }] }];

test.each<[string, Changes]>([
  [
    "Bottle is 400 late in period W3 because Cap runs out in period W3; 400 more would do.",
    { ...LATE, Cap: { initialStock: 600 } },
  ],
  [
    "Bottle is 100 late in period W3 because Sugar (for Syrup) runs out in period W2; 10 more would do.",
    { ...LATE, Sugar: { initialStock: 90 } },
  ],
  [
    "Bottle loses sales of 200 in period W3 because machine Mixer has too little time for more Syrup up to period W2; 4 more time units of machine Mixer in period W2 would do.",
    { Bottle: { lostSaleCost: 9 }, Mixer: { capacity: 8 } },
  ],
  [
    "Bottle is 75 late in period W3 because resource Crew has too little time for more Syrup up to period W2; 3 more time units of resource Crew in period W2 would do.",
    { ...LATE, resources: crew },
  ],
  [
    "Bottle is 100 late in period W1 because a lead time of 1 period allows no more Syrup by period W1; 20 more Syrup in stock by period W1 would do.",
    { Bottle: { backlogCost: 9, demand: [100, 0, 0] } },
  ],
  [
    "Bottle is 100 late in period W2 because the routes' dates allow no more Bottle by period W2.",
    {
      Bottle: { backlogCost: 9, demand: [0, 100, 0] },
      Filler: { products: [{ product: "Bottle", unitTime: 0.01, from: "W3" }] },
    },
  ],
  [
    "Order o1 is declined because too little Cap (for Bottle) is left in period W3; 300 more would do.",
    { orders: [order], Cap: { initialStock: 1200 } },
  ],
])("a plan's notes say: %s", async (sentence, changes) => {
  expect((await runMethod("mip", bottling(changes))).plan.notes).toEqual([sentence]);
});

test.each<[string, Changes]>([
  [
    "being late is cheaper",
    { ...LATE, Filler: { products: [{ product: "Bottle", unitTime: 0.01, unitCost: 50 }] } },
  ],
  [
    "the caps only end with the last lot, and the filler is full",
    {
      Bottle: { backlogCost: 9, demand: [0, 1000, 0] },
      Cap: { initialStock: 1000 },
      Filler: { capacity: [0, 6, 20] },
    },
  ],
])("no material is blamed where %s", async (_, changes) => {
  const { plan } = await runMethod("mip", bottling(changes));
  expect(plan.costs!.backlog).toBeGreaterThan(0);
  expect(plan.notes).toEqual([]);
});

test("with a calendar, time is in its unit", () => {
  const problem = bottling({
    ...LATE,
    resources: crew,
    periods: 3,
    calendar: { start: "2026-03-02", period: "week" },
  });
  const lots = [
    ...["2026-03-02", "2026-03-09"].map((period) => ({
      machine: "Mixer",
      period,
      product: "Syrup",
      quantity: 92.5,
    })),
    { machine: "Filler", period: "2026-03-16", product: "Bottle", quantity: 925 },
  ];
  expect(unmetDemandNotes(problem, checkPlan(problem, { lots }), [])).toEqual([
    expect.stringContaining("3 more hours of resource Crew in period 2026-03-09 would do"),
  ]);
});

/** The problem with what a cure asks for, and the plan that it then claims to be valid. */
function cured(stated: Problem, plan: Decisions, { unmet, cure }: Cause): [Problem, Decisions] {
  const [problem, periods] = [structuredClone(stated), periodIds(stated)];
  const raised = (value: PerPeriod | undefined, period: number, more: number) =>
    periods.map((_, t) => valueAt(value, t) + (t === period ? more : 0));
  for (const { product, period, quantity } of cure!.trial.supplies)
    problem.products[product].receipts = raised(problem.products[product].receipts, period, quantity);
  for (const { kind, index, period, time } of cure!.times) {
    const owner = (kind === "machine" ? problem.machines : problem.resources!)[index];
    owner.capacity = raised(owner.capacity, period, time);
  }
  const lots = problem.machines
    .flatMap(
      ({ id }, m) => cure!.trial.lots.get(m)?.flat() ?? plan.lots.filter(({ machine }) => machine === id),
    )
    .map((lot) => ({ ...lot, changeoverIn: undefined }));
  const period = periods[unmet.period];
  const delivery = unmet.kind === "declined" ? [{ order: problem.orders![unmet.order].id, period }] : [];
  const lostSales = plan.lostSales?.filter(
    (sale) =>
      unmet.kind !== "lost" || sale.period !== period || sale.product !== problem.products[unmet.product].id,
  );
  return [problem, { lots, deliveries: [...plan.deliveries!, ...delivery], lostSales }];
}

test("whatever is said to do gives a valid plan that meets the demand, with nothing else later", async () => {
  const kinds = new Set<string>();
  for (const seed of range(SEEDS)) {
    const free = tinyWholePlant(seed, { [["scarceMaterial", "crews", "components"][seed % 3]]: true });
    const { plan } = await runMethod("mip", free);
    if (plan.objective === null) continue;
    const problem = seed % 4 === 0 && free.periods !== 1 ? freezePeriods(free, plan, 1) : free;
    const before = checkPlan(problem, plan);
    for (const cause of causesOf(problem, before, plan.deliveries)[1].filter(({ cure }) => cure)) {
      const { unmet } = cause;
      const { faults, netStock } = checkPlan(...cured(problem, plan, cause));
      expect(faults, `seed ${seed}`).toEqual([]);
      if (unmet.kind === "late")
        expect(netStock[unmet.product][unmet.period], `seed ${seed}`).toBeGreaterThan(-1e-5);
      netStock.forEach((nets, p) =>
        nets.forEach((net, t) =>
          expect(net, `seed ${seed}`).toBeGreaterThan(Math.min(0, before.netStock[p][t]) - 1e-5),
        ),
      );
      kinds.add(unmet.kind);
    }
  }
  expect([...kinds].sort()).toEqual(["declined", "late", "lost"]);
});
