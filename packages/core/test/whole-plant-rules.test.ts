import { describe, expect, test } from "vitest";
import {
  checkPlan,
  type Decisions,
  type Machine,
  parseProblem,
  type Problem,
  type Route,
} from "../src/index.ts";
import { type Changes, lotsOf, plant } from "./one-line.ts";

const routeOfA = (route: Partial<Route>, line: Partial<Machine> = {}): Changes => ({
  line: {
    products: [
      { product: "A", unitTime: 1, ...route },
      { product: "B", unitTime: 1 },
    ],
    ...line,
  },
});
const SPANS = { spanPeriods: true };
const usesC = { components: [{ product: "C", quantity: 2 }] };
const crew = (capacity: number, use: object): Changes => ({
  resources: [{ id: "Crew", capacity, uses: [{ machine: "L", ...use }] }],
});

const check = (changes: Changes, lots: string, rest: Partial<Decisions> = {}) =>
  checkPlan(plant(changes), { lots: lotsOf(lots), ...rest });
const rulesOf = ({ faults }: ReturnType<typeof check>) => faults.map(({ rule }) => rule);

test.each<[string, string, Changes, string, string]>([
  ["a lead time", "late", { a: { demand: [0, 0, 4], leadTime: 1 } }, "| A4", "| | A4"],
  ["receipts", "late", { a: { demand: [0, 0, 4], receipts: [3, 0, 0] } }, "A1", "A0.9"],
  ["a component", "late", { a: { components: [{ product: "B", quantity: 2 }] } }, "| | A2 B4", "| | A2 B3"],
  ["a largest stock", "largest-stock", { a: { maxStock: [9, 9, 3] } }, "A3", "A4"],
  ["a largest lot", "largest-lot", routeOfA({ maxLot: 3 }), "A3 A3", "A6"],
  ["the minimum of a first lot", "minimum-lot", routeOfA({ minLot: 3, maxLot: 3 }), "A3 A1", "A1 A3"],
  ["a route's first period", "route-dates", routeOfA({ from: "2" }), "| A1", "A1"],
  ["a route's last period", "route-dates", routeOfA({ to: "2" }), "| A1", "| A1 | A0"],
  ["a retired route", "route-dates", routeOfA({ retired: true }, { initialProduct: "A" }), "B1", "A1"],
  [
    "a start-up's time",
    "capacity",
    { line: { changeovers: [{ from: null, to: "A", time: 3 }] } },
    "A7",
    "A8",
  ],
  [
    "a forbidden start-up",
    "forbidden-changeover",
    { line: { carryover: false, changeovers: [{ from: null, to: "A", forbidden: true }] } },
    "B0 A1",
    "B0 A1 | A1",
  ],
  ["a run's minimum", "minimum-lot", routeOfA({ minLot: 12 }, SPANS), "A6 | | A6 B1", "A6 B0 | A6 | A6"],
  ["the last run's minimum", "minimum-lot", routeOfA({ minLot: 12 }, SPANS), "| A2 | A10", "| | A10"],
  [
    "a run under way",
    "minimum-lot",
    routeOfA({ minLot: 12 }, { ...SPANS, initialProduct: "A", initialRun: 9 }),
    "A3 B1",
    "A2 B1",
  ],
  [
    "a changeover under way",
    "changeover-time",
    { line: { ...SPANS, initialProduct: "A", initialChangeover: { to: "B", done: 1.5 } } },
    "B9.5",
    "A1",
  ],
  [
    "a long changeover",
    "capacity",
    { line: { ...SPANS, defaultChangeover: { time: 19 } } },
    "A1 | | B10",
    "A2 | | B10",
  ],
  ["a crew's changeovers", "resource", crew(4, { changeover: 2 }), "A1 B1 | A1", "A1 B1 A1"],
  [
    "a crew's setups",
    "resource",
    { ...crew(1, { changeover: 1 }), ...routeOfA({ setupTime: 1 }) },
    "A1",
    "A1 A1",
  ],
  ["a crew's production", "resource", crew(4, { production: 0.5 }), "A8", "A9"],
  [
    "a crew, which counts a changeover in its lot's period",
    "resource",
    {
      line: SPANS,
      resources: [{ id: "Crew", capacity: [9, 1, 2], uses: [{ machine: "L", changeover: 1 }] }],
    },
    "A1 | | B10",
    "A1 | B10",
  ],
])("%s is held to", (_, rule, changes, valid, invalid) => {
  expect(rulesOf(check(changes, valid))).toEqual([]);
  expect(rulesOf(check(changes, invalid))).toEqual([rule]);
});

test("what is on the way is neither stored nor charged, and its components are gone at once", () => {
  const products = [
    { id: "A", leadTime: 2, holdingCost: 1, ...usesC },
    { id: "B" },
    { id: "C", initialStock: 9 },
  ];
  const { netStock, costs } = check({ products }, "A1 | A2");
  expect([netStock[0], netStock[2], costs.holding]).toEqual([[0, 0, 1], [7, 3, 3], 1]);
});

test("the default changeover does not apply to a start-up, and start-ups alone leave other pairs free", () => {
  const changeovers = [{ from: null, to: "A", cost: 7 }];
  expect(check({ line: { changeovers } }, "B1").objective).toBe(0);
  expect(check({ line: { changeovers, defaultChangeover: undefined } }, "A1 B1 A1").objective).toBe(7);
});

describe("lost sales", () => {
  const losing = { a: { demand: 4, lostSaleCost: 3 } };
  const lose = (quantity: number, product = "A") => ({ lostSales: [{ product, period: "1", quantity }] });

  test("are at most the period's demand, of a product that has a cost for them", () => {
    expect(check(losing, "| A8", lose(4))).toMatchObject({ faults: [], costs: { lostSales: 12 } });
    expect(rulesOf(check(losing, "| A8", lose(5)))).toEqual(["lost-sale"]);
    expect(rulesOf(check(losing, "| A9", lose(3)))).toEqual(["late"]);
    expect(rulesOf(check({ a: { demand: [4, 0, 0] } }, "", lose(4)))).toEqual(["lost-sale"]);
  });

  test("are worked out so that a later order is served, as late as can be", () => {
    const orders = [{ id: "o", lines: [{ product: "A", quantity: 5 }], from: "3", to: "3" }];
    const { faults, lostSales } = check({ ...losing, orders }, "A10", {
      deliveries: [{ order: "o", period: "3" }],
    });
    expect(faults).toEqual([]);
    expect(lostSales.map(({ period, quantity }) => [period, quantity])).toEqual([
      ["2", 3],
      ["3", 4],
    ]);
  });
});

test.each<[string, string, number, Record<string, number>, Partial<Machine>]>([
  ["does not span periods", "A1 | B1", 1, { 1: 1 }, {}],
  ["not the period's first lot", "A1 | A1 B1", 2, { 1: 1 }, SPANS],
  ["the lot before it is later", "A1 | A1 | B1", 2, { 1: 1 }, SPANS],
  ["not an earlier period", "A1 | B1", 1, { 2: 1 }, SPANS],
  ["no such period", "A1 | B1", 1, { Mon: 1 }, SPANS],
  ["takes 2, and 3 is spent", "A1 | | B1", 1, { 1: 1, 2: 2 }, SPANS],
])("changeover time in other periods is refused: %s", (why, text, k, changeoverIn, line) => {
  const lots = lotsOf(text);
  const { faults } = checkPlan(plant({ line }), { lots: lots.with(k, { ...lots[k], changeoverIn }) });
  expect(faults).toEqual([{ rule: "changeover-time", message: expect.stringContaining(why) }]);
});

test("with a calendar, dates stand for their periods in routes, lost sales and changeovers", () => {
  const { machines, products } = plant({ a: { demand: [3, 0, 0], lostSaleCost: 1 } });
  const routes = [machines[0].products[0], { product: "B", unitTime: 1, from: "2026-03-11" }];
  const shifts = [{ days: ["Mon" as const], from: "06:00", to: "16:00" }];
  const problem = parseProblem({
    version: 1,
    periods: 3,
    calendar: { start: "2026-03-02", period: "week" },
    products,
    machines: [
      { ...machines[0], ...SPANS, capacity: undefined, shifts, initialProduct: "A", products: routes },
    ],
  });
  const lot = { machine: "L", period: "2026-03-10", product: "B", quantity: 9.5 };
  const lostSales = [{ product: "A", period: "2026-03-04", quantity: 3 }];
  const stated = { ...lot, changeoverIn: { "2026-03-03": 1, "2026-03-05": 0.5 } };
  for (const plan of [{ lots: [lot] }, { lots: [stated], lostSales }])
    expect(checkPlan(problem, plan)).toMatchObject({
      faults: [],
      objective: 53,
      lots: [{ changeoverIn: { "2026-03-02": 1.5 }, start: 0.5, end: 10 }],
    });
  expect(rulesOf(checkPlan(problem, { lots: [{ ...lot, period: "2026-03-08", quantity: 1 }] }))).toEqual([
    "route-dates",
  ]);
});

describe("a problem is refused", () => {
  const needs = (id: string, ...parts: string[]) => ({
    id,
    components: parts.map((product) => ({ product, quantity: 1 })),
  });

  test.each<[RegExp, Changes]>([
    [
      /cycle: "B" needs "C", which needs "B"/,
      { products: [needs("A", "B"), needs("B", "C"), needs("C", "B")] },
    ],
    [
      /cycle: "A" needs "C", which needs "B", which needs "A"/,
      { products: [needs("A", "C"), needs("B", "A"), needs("C", "B")] },
    ],
    [/cycle: "A" needs "A"/, { a: needs("A", "A") }],
    [/"?A"?.*unknown product "Cap"/, { a: needs("A", "Cap") }],
    [
      /"A" is a component of "B", so it cannot be late/,
      { products: [{ id: "A", backlogCost: 1 }, needs("B", "A")] },
    ],
    [/lost or late/, { a: { backlogCost: 1, lostSaleCost: 1 } }],
    [/needs carryover/, { line: { ...SPANS, carryover: false } }],
    [/before the route opens/, routeOfA({ from: "3", to: "2" })],
    [/unknown machine "M"/, crew(1, { machine: "M" })],
  ])("with %s", (message, changes) => {
    expect(() => plant(changes)).toThrow(message);
  });

  const inDiscreteTime = (product: object, route: object, machine: object, rest: Partial<Problem>) => ({
    version: 1,
    timeModel: "discrete",
    periods: 2,
    products: [{ id: "A", ...product }, { id: "C" }],
    machines: [{ id: "L", products: [{ product: "A", perPeriod: 1, ...route }], ...machine }],
    ...rest,
  });

  test.each([
    ...[usesC, { leadTime: 1 }, { receipts: 1 }, { maxStock: 1 }, { lostSaleCost: 1 }].map((each) => [
      each,
      {},
      {},
      {},
    ]),
    ...[{ maxLot: 1 }, { from: "1" }, { to: "1" }, { retired: true }].map((each) => [{}, each, {}, {}]),
    [{}, {}, SPANS, {}],
    [{}, {}, {}, crew(1, {})],
  ])("in discrete time, by the name of the field: %j %j %j %j", (product, route, machine, rest) => {
    const [field] = Object.keys({ ...product, ...route, ...machine, ...rest });
    expect(() => parseProblem(inDiscreteTime(product, route, machine, rest))).toThrow(
      new RegExp(`${field}.*only in continuous time`),
    );
  });
});
