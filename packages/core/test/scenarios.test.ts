import { describe, expect, test } from "vitest";
import {
  applyScenarios,
  type Change,
  checkPlan,
  differenceOf,
  fitOf,
  plainProblem,
  type Problem,
} from "../src/index.ts";

/** So that a change which wrote into the base would throw. */
function frozen<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

const routes = (...ids: string[]) => ids.map((product) => ({ product, unitTime: 0.5 }));
const PLANT: Problem = frozen({
  version: 1,
  periods: ["W1", "W2", "W3"],
  products: [
    { id: "A", family: "Plain", demand: 300, holdingCost: 1, backlogCost: 9 },
    { id: "B", family: "Plain", demand: [0, 10, 20], lostSaleCost: 4, receipts: [5, 0, 5] },
    { id: "C, large", demand: [1, 1, 1], backlogCost: 2 },
  ],
  machines: [
    {
      id: "L1",
      capacity: 100,
      mustStart: true,
      overtime: { limit: 10, cost: 3 },
      products: routes("A", "B", "C, large"),
      changeovers: [
        { from: "A", to: "B", time: 1, cost: 10 },
        { from: "B", to: "A", forbidden: true },
      ],
      defaultChangeover: { time: 4, cost: 40 },
    },
    { id: "L2", capacity: [50, 60, 70], products: routes("A") },
  ],
  orders: [{ id: "o1", lines: [{ product: "A", quantity: 5 }], from: "W1", to: "W2", revenue: [20, 10] }],
  resources: [{ id: "Crew", capacity: 12, uses: [{ machine: "L1", changeover: 1 }] }],
});

/** Three weeks from a Monday. L1 works 40 hours a week, and L2 states as many. */
const DATED: Problem = frozen({
  version: 1,
  periods: 3,
  calendar: { start: "2026-03-02", period: "week" },
  products: [{ id: "A", demand: 10, backlogCost: 1 }],
  machines: [
    {
      id: "L1",
      shifts: [{ days: ["Mon", "Tue", "Wed", "Thu", "Fri"], from: "08:00", to: "16:00" }],
      products: routes("A"),
    },
    { id: "L2", capacity: 40, overtime: { limit: 5, cost: 1 }, products: routes("A") },
  ],
});

const DISCRETE: Problem = frozen({
  version: 1,
  timeModel: "discrete",
  periods: 3,
  products: [{ id: "A", demand: [0, 0, 2] }],
  machines: [{ id: "M", products: [{ product: "A", perPeriod: 2 }] }],
});

const variant = (base: Problem, ...changes: Change[]) => applyScenarios(base, [{ name: "S", changes }])[0];
const after = (...changes: Change[]) => variant(PLANT, ...changes).problem;
const hours = (...changes: Change[]) =>
  plainProblem(variant(DATED, ...changes).problem).machines.map(({ capacity }) => capacity);
const SATURDAY: Change = { change: "addShift", days: ["Sat"], starts: "06:00", ends: "12:00" };

test.each<[Change, (problem: Problem) => unknown, unknown]>([
  [
    { change: "demand", scale: 1.1 },
    (p) => p.products.map(({ demand }) => demand),
    [330, [0, 11, 22], [1.1, 1.1, 1.1]],
  ],
  [
    { change: "demand", add: -15, family: "plain", from: "W2" },
    (p) => p.products.map(({ demand }) => demand),
    [
      [300, 285, 285],
      [0, 0, 5],
      [1, 1, 1],
    ],
  ],
  [
    { change: "demand", set: [7, 8], product: "C, large", period: "W1, W3" },
    (p) => p.products[2].demand,
    [7, 1, 8],
  ],
  [
    { change: "receipts", scale: 0, to: "W1" },
    (p) => p.products.map(({ receipts }) => receipts),
    [undefined, [0, 0, 5], undefined],
  ],
  [
    { change: "backlogCost", scale: 2 },
    (p) => p.products.map(({ backlogCost }) => backlogCost),
    [18, undefined, 4],
  ],
  [
    { change: "lostSaleCost", add: 1 },
    (p) => p.products.map(({ lostSaleCost }) => lostSaleCost),
    [undefined, 5, undefined],
  ],
  [
    { change: "capacity", add: 8, machine: ["L2"], period: "W2" },
    (p) => p.machines.map(({ capacity }) => capacity),
    [100, [50, 68, 70]],
  ],
  [
    { change: "capacity", scale: 0.5, resource: "Crew" },
    (p) => [p.resources![0].capacity, p.machines[0].capacity],
    [6, 100],
  ],
  [
    { change: "overtime", scale: 2 },
    (p) => p.machines.map(({ overtime }) => overtime),
    [{ limit: 20, cost: 3 }, undefined],
  ],
  [
    { change: "rate", scale: 1.25, product: "A" },
    (p) => p.machines.map(({ products }) => products.map(({ unitTime }) => unitTime)),
    [[0.4, 0.5, 0.5], [0.4]],
  ],
  [{ change: "warehouseCapacity", set: 9 }, (p) => p.warehouseCapacity, 9],
  [{ change: "revenue", scale: 2, order: "o1" }, (p) => p.orders![0].revenue, [40, 20]],
  [
    { change: "orderQuantity", add: 1, family: "Plain" },
    (p) => p.orders![0].lines,
    [{ product: "A", quantity: 6 }],
  ],
  [{ change: "dropOrder", order: "o1" }, (p) => p.orders, []],
  [
    { change: "close", machine: "L1", to: "W2" },
    ({ machines: [{ capacity, overtime, mustStart }] }) => [capacity, overtime, mustStart],
    [[0, 0, 100], { limit: [0, 0, 10], cost: 3 }, undefined],
  ],
])("%j changes just what it names", (change, pick, expected) =>
  expect(pick(after(change))).toEqual(expected),
);

test("changeovers into a product are changed whether listed or by default, and no others are", () => {
  const lots = ["A", "B", "C, large", "B", "C, large", "A"].map((product) => ({
    machine: "L1",
    period: "W1",
    product,
    quantity: 0,
  }));
  const paid = (problem: Problem) =>
    checkPlan(problem, { lots }).lots.map(({ changeover }) => changeover?.cost);
  expect(paid(after({ change: "changeoverCost", scale: 2, product: "B" }))).toEqual([
    undefined,
    20,
    40,
    80,
    40,
    40,
  ]);
  expect(paid(after({ change: "changeoverCost", add: 1 }))).toEqual([undefined, 11, 41, 41, 41, 41]);
});

test("two changes that add the same order give it two lines", () => {
  const order: Change = {
    change: "addOrder",
    order: "rush",
    product: "A",
    quantity: 3,
    period: "W2",
    revenue: 50,
  };
  expect(after(order, { change: "addOrder", order: "rush", product: "B", quantity: 4 }).orders![1]).toEqual({
    id: "rush",
    lines: [
      { product: "A", quantity: 3 },
      { product: "B", quantity: 4 },
    ],
    from: "W2",
    to: "W2",
    revenue: 50,
  });
});

describe("with a calendar", () => {
  test("a Saturday shift adds its hours, in every week or in one", () => {
    expect(hours(SATURDAY)).toEqual([
      [46, 46, 46],
      [46, 46, 46],
    ]);
    expect(variant(DATED, SATURDAY).problem.machines[0].shifts).toHaveLength(2);
    expect(hours({ ...SATURDAY, machine: "L1", period: "2026-03-14" })[0]).toEqual([40, 46, 40]);
    expect(hours({ ...SATURDAY, days: ["Fri"], machine: "L1" })[0]).toEqual([42, 42, 42]);
  });

  test("a closure takes the shifts of its days, whatever the order of the changes", () => {
    const stop: Change = { change: "close", machine: "L1", from: "2026-03-06T12:00", to: "2026-03-09" };
    expect(hours(stop)[0]).toEqual([36, 32, 40]);
    expect(hours({ change: "capacity", machine: "L1", scale: 0.5 }, stop, SATURDAY)[0]).toEqual([18, 19, 23]);
  });

  test("closing a period takes its overtime too", () => {
    const { machines } = plainProblem(variant(DATED, { change: "close", period: "2026-03-11" }).problem);
    expect(machines).toMatchObject([
      { capacity: [40, 0, 40] },
      { capacity: [40, 0, 40], overtime: { limit: [5, 0, 5] } },
    ]);
  });
});

test("in discrete time, the rate is the size of a lot, and a closed machine makes nothing", () => {
  const { problem } = variant(
    DISCRETE,
    { change: "rate", scale: 2, from: "2" },
    { change: "close", machine: "M", period: "3" },
  );
  expect(problem.machines[0].products[0].perPeriod).toEqual([2, 4, 0]);
});

test("frozen lots that no longer fit are pointed out, and can be set free", () => {
  const base = frozen({
    ...PLANT,
    frozen: { through: "W1", lots: [{ machine: "L1", period: "W1", product: "A", quantity: 150 }] },
  });
  const halved: Change = { change: "capacity", scale: 0.5 };
  expect(variant(base, halved).notes).toEqual([expect.stringContaining("start its changes from W2")]);
  expect(variant(base, { ...halved, from: "W2" }).notes).toEqual([]);
  expect(variant(base, halved, { change: "unfreeze" }).problem.frozen).toBeUndefined();
});

test.each<[Problem, object, string]>([
  [PLANT, { change: "demnd", scale: 2 }, 'change: unknown change "demnd"; did you mean "demand"?'],
  [PLANT, { change: "demand", scale: 2, family: "Plane" }, 'family: unknown family "Plane"'],
  [PLANT, { change: "demand", scale: 2, product: "A; D" }, 'product: unknown product "D"'],
  [PLANT, { change: "demand", scale: 2, period: "W4" }, "they run from W1 to W3"],
  [PLANT, { change: "demand", scale: 2, from: "W3", to: "W1" }, "W1 comes before W3"],
  [PLANT, { change: "demand", scale: 2, machine: "L1" }, "machine: does not go with demand"],
  [
    PLANT,
    { change: "demand", scale: 2, product: "B", period: "W1" },
    "matches nothing: there is no demand there",
  ],
  [PLANT, { change: "demand" }, "needs exactly one of"],
  [PLANT, { change: "demand", set: [1, 2] }, "has 2 numbers for 3 periods"],
  [
    PLANT,
    { change: "rate", scale: 2, machine: "L2", product: "B" },
    "matches nothing: no chosen machine makes",
  ],
  [PLANT, { change: "rate", scale: 2, period: "W1" }, "is the same in every period"],
  [PLANT, { change: "rate", scale: 0 }, "close it"],
  [PLANT, { change: "maxStock", set: 5, period: "W1" }, "the other periods have no limit"],
  [PLANT, { change: "backlogCost", set: 5, product: "B" }, "leave a problem that is not valid"],
  [PLANT, { change: "dropOrder", order: "o2" }, 'unknown order "o2"'],
  [PLANT, { change: "addOrder", order: "o1", product: "A", quantity: 1, revenue: 1 }, "already"],
  [PLANT, { change: "addOrder", order: "o2", product: "A", quantity: 1 }, "always declined"],
  [PLANT, SATURDAY, "needs a calendar"],
  [DATED, { change: "demand", scale: 2, from: "2026-04-01" }, "matches nothing: it lies outside the periods"],
  [
    DATED,
    { change: "close", machine: "L1", from: "2026-03-07", to: "2026-03-08" },
    "no working time to close",
  ],
  [
    DATED,
    { change: "close", machine: "L2", from: "2026-03-03", to: "2026-03-03" },
    "lower its capacity instead",
  ],
  [DATED, { ...SATURDAY, machine: "L1", days: ["Mon"], starts: "09:00" }, "worked already"],
  [DISCRETE, { change: "capacity", scale: 2 }, "discrete time has no such quantity"],
])("bad change %# is refused with its place and cause", (base, change, cause) => {
  expect(() => variant(base, change as Change)).toThrow(cause);
});

test("a name may be used once, and not be the base's", () => {
  const named =
    (...names: string[]) =>
    () =>
      applyScenarios(
        PLANT,
        names.map((name) => ({ name, changes: [{ change: "demand", scale: 2 }] })),
      );
  expect(named("a", "A")).toThrow("the name of an earlier scenario");
  expect(named("base")).toThrow("the name of the unchanged problem");
});

test("a plan is tried without the orders that are gone, and with the sales that it must lose there", () => {
  const plan = {
    lots: [{ machine: "L1", period: "W1", product: "A", quantity: 0 }],
    deliveries: [{ order: "o1", period: "W1" }],
    lostSales: [
      { product: "B", period: "W2", quantity: 5 },
      { product: "B", period: "W3", quantity: 15 },
    ],
  };
  expect(fitOf(PLANT, plan)).toBeUndefined();
  const fit = fitOf(
    after({ change: "dropOrder", order: "o1" }, { change: "demand", scale: 2, product: "B" }),
    plan,
  );
  expect([fit?.deliveries, fit?.assessment.costs.lostSales]).toEqual([[], 4 * (60 - 10)]);
});

test.each([
  [[120, 101], { amount: 20, least: 1, most: 30, proved: "worse" }],
  [[120, 100], { proved: null }],
  [[89, 50], { most: -1, proved: "better" }],
  [[91, null], { amount: -9, least: null, proved: null }],
  [[null, 150], { amount: null, proved: "worse" }],
])(
  "against a base of 100 with a bound of 90, the plan and bound %j prove %j",
  ([objective, bound], expected) => {
    const base = { objective: 100, bound: 90, status: "feasible" };
    expect(differenceOf({ objective, bound, status: "feasible" } as never, base as never)).toMatchObject(
      expected,
    );
  },
);
