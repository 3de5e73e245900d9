import { expect, test } from "vitest";
import { dataWarnings, type Machine, parseProblem, type Problem, type Product } from "../src/index.ts";

const ROUTE = { product: "Soap", unitTime: 1 };

function warningsFor(soap: Partial<Product>, line: Partial<Machine> = {}, rest: Partial<Problem> = {}) {
  const products = [{ id: "Soap", demand: 5, ...soap }, { id: "Gel" }];
  const machines = [{ id: "Line", capacity: 10, products: [ROUTE], ...line }];
  return dataWarnings(parseProblem({ version: 1, periods: 2, products, machines, ...rest }));
}

test("sound data, with a product that is neither made nor wanted, gets no warning", () => {
  expect(warningsFor({})).toEqual([]);
});

test("demand for a product that no machine makes is a mistake only if stock does not cover it", () => {
  const line = { products: [{ ...ROUTE, product: "Gel" }] };
  expect(warningsFor({}, line)).toEqual([expect.stringMatching(/^No machine makes .*: Soap$/)]);
  expect(warningsFor({ initialStock: 10 }, line)).toEqual([]);
});

test.each<[RegExp, ...Parameters<typeof warningsFor>]>([
  [/backlog cost of 0.*: Soap/, { backlogCost: 0 }],
  [/both stock and backlog/, { initialStock: 1, initialBacklog: 1 }],
  [/without a safety stock/, { shortfallCost: 1 }],
  [/far more time.*600 against 20/, {}, { products: [{ ...ROUTE, unitTime: 60 }] }],
  [/smallest new lot.*Soap on Line/, {}, { products: [{ ...ROUTE, minLot: 11 }] }],
  [
    /Every changeover/,
    {},
    { products: [ROUTE, { ...ROUTE, product: "Gel" }], defaultChangeover: { time: 45 } },
  ],
  [/no time in any period: Line/, {}, { capacity: 0 }],
  [/Overtime.*free/, {}, { overtime: { limit: 2 } }],
  [/products that they do not make/, {}, { changeovers: [{ from: "Soap", to: "Gel" }] }],
  [
    /earn nothing.*: o1/,
    {},
    {},
    { orders: [{ id: "o1", lines: [{ product: "Soap", quantity: 1 }], from: "1", to: "1" }] },
  ],
  [/case or spacing/, {}, {}, { products: [{ id: "Soap" }, { id: "soap " }] }],
])("warns of %s", (pattern, ...changes) => {
  expect(warningsFor(...changes)).toEqual([expect.stringMatching(pattern)]);
});

test("fields of continuous time are named when the problem is discrete", () => {
  expect(warningsFor({}, { products: [{ ...ROUTE, perPeriod: 5 }] }, { timeModel: "discrete" })).toEqual([
    "capacity has no effect in discrete time: Line",
    "unitTime has no effect in discrete time: Line",
  ]);
});

const needsGel = { components: [{ product: "Gel", quantity: 1 }] };
const withGel = (gel: Partial<Product>) => ({
  products: [
    { id: "Soap", demand: 5, ...needsGel },
    { id: "Gel", ...gel },
  ],
});
const TWO_ROUTES = [ROUTE, { ...ROUTE, product: "Gel" }];

test.each<[string, ...Parameters<typeof warningsFor>]>([
  ["a run over several periods", {}, { spanPeriods: true, products: [{ ...ROUTE, minLot: 12, maxLot: 8 }] }],
  [
    "a changeover over several periods",
    {},
    { spanPeriods: true, products: TWO_ROUTES, defaultChangeover: { time: 12 } },
  ],
  [
    "a bought material that is also sold",
    {},
    {},
    {
      ...withGel({ receipts: [9, 0], demand: 5, lostSaleCost: 1 }),
      orders: [{ id: "o1", lines: [{ product: "Gel", quantity: 1 }], from: "1", to: "1", revenue: 1 }],
    },
  ],
])("%s gets no warning", (_, ...changes) => {
  expect(warningsFor(...changes)).toEqual([]);
});

test.each<[RegExp, ...Parameters<typeof warningsFor>]>([
  [/smallest new lot.*spanPeriods/, {}, { products: [{ ...ROUTE, minLot: 12 }] }],
  [/smallest new run.*all periods/, {}, { spanPeriods: true, products: [{ ...ROUTE, minLot: 21 }] }],
  [/one batch, which cannot span/, { batchSize: 11 }, { spanPeriods: true }],
  [
    /changeover.*all periods/,
    {},
    { spanPeriods: true, products: TWO_ROUTES, defaultChangeover: { time: 21 } },
  ],
  [/largest lot is under the minimum.*Soap on Line/, {}, { products: [{ ...ROUTE, minLot: 4, maxLot: 3 }] }],
  [/largest lot is under one batch/, { batchSize: 4 }, { products: [{ ...ROUTE, maxLot: 3 }] }],
  [/lead time.*nothing made arrives.*: Soap/, { leadTime: 2 }],
  [/none of their routes is open/, {}, { products: [{ ...ROUTE, retired: true }] }],
  [/Nothing supplies.*: Gel/, needsGel],
  [/lead time has no effect.*: Gel/, {}, {}, withGel({ receipts: 5, leadTime: 1 })],
  [/far more time.*610 against 20/, needsGel, { products: [ROUTE, { product: "Gel", unitTime: 60 }] }],
  [/lost sale cost of 0/, { lostSaleCost: 0 }],
  [/above the largest stock/, { safetyStock: 3, shortfallCost: 1, maxStock: 2 }],
  [/can never start.*: Line/, {}, { changeovers: [{ from: null, to: "Soap", forbidden: true }] }],
  [
    /No machine takes.*: Crew/,
    {},
    {},
    { resources: [{ id: "Crew", capacity: 1, uses: [{ machine: "Line" }] }] },
  ],
])("of the whole plant, warns of %s", (pattern, ...changes) => {
  expect(warningsFor(...changes)).toEqual([expect.stringMatching(pattern)]);
});
