import { describe, expect, test } from "vitest";
import { checkPlan, problemFingerprint, type Delivery, type Machine, type Problem } from "../src/index.ts";
import { lotsOf, plant } from "./one-line.ts";

const check = (problem: Problem, lots: string, deliveries?: Delivery[]) =>
  checkPlan(problem, { lots: lotsOf(lots), deliveries });
const broken = (...args: Parameters<typeof check>) => check(...args).faults.map(({ rule }) => rule);
const routes = (extra: object) => ({
  products: ["A", "B"].map((product) => ({ product, unitTime: 1, ...extra })),
});

describe("rule 1: setups", () => {
  test("a machine keeps its setup while idle, and a clean one needs no changeover", () => {
    expect(check(plant(), "A1 | | A1").costs.changeover).toBe(0);
    expect(check(plant(), "A1 | | B1").costs.changeover).toBe(50);
    expect(check(plant({ line: { initialProduct: "B" } }), "A1").costs.changeover).toBe(50);
  });

  test("without carry-over, each later period starts clean, so its first lot is a new one", () => {
    const problem = plant({ line: { carryover: false, ...routes({ minLot: 3 }) } });
    expect(check(problem, "A3 | B3").costs.changeover).toBe(0);
    expect(broken(problem, "A3 | A1")).toEqual(["minimum-lot"]);
  });

  test("a machine makes only its own products", () => {
    expect(broken(plant(), "C1")).toEqual(["route"]);
  });

  test("a machine that must start has a lot in the first period", () => {
    const problem = plant({ line: { mustStart: true } });
    expect(broken(problem, "| A1")).toEqual(["must-start"]);
    expect(broken(problem, "A0")).toEqual([]);
  });
});

describe("rule 2: new lots", () => {
  test("a new lot has a minimum, and a continued one has none", () => {
    const problem = plant({ line: routes({ minLot: 3 }) });
    expect(broken(problem, "A3 | A1")).toEqual([]);
    expect(broken(problem, "A3 B2 | B5")).toEqual(["minimum-lot"]);
  });

  test("a changeover takes its time in the new lot's period, and an empty lot moves it earlier", () => {
    expect(broken(plant(), "A1 | B10")).toEqual(["capacity"]);
    expect(broken(plant(), "A1 B0 | B10")).toEqual([]);
  });

  test("a forbidden changeover is caught across idle periods, and only in its direction", () => {
    const problem = plant({ line: { changeovers: [{ from: "A", to: "B", forbidden: true }] } });
    expect(broken(problem, "A1 | | B1")).toEqual(["forbidden-changeover"]);
    expect(broken(problem, "B1 A1")).toEqual([]);
    expect(broken(plant({ line: { defaultChangeover: "forbidden" } }), "B1 A1")).toEqual([
      "forbidden-changeover",
    ]);
  });

  test("a product may run twice in a period, and each lot is timed after its changeover", () => {
    const { lots, faults } = check(plant(), "A1 B2 A3");
    expect(faults).toEqual([]);
    expect(lots.map(({ start, end }) => `${start}-${end}`)).toEqual(["0-1", "3-5", "7-10"]);
  });

  test("a lot is a whole number of batches, and never negative", () => {
    expect(broken(plant({ a: { batchSize: 2 } }), "A4 | A3")).toEqual(["batch"]);
    expect(broken(plant(), "A2 A-1")).toEqual(["quantity"]);
  });
});

describe("rule 3: every lot counts", () => {
  test("a continued lot pays its setup time and cost", () => {
    const problem = plant({ line: routes({ setupTime: 1, setupCost: 7 }) });
    expect(check(problem, "A1 | A1").costs.setup).toBe(14);
    expect(broken(problem, "A1 | A10")).toEqual(["capacity"]);
  });

  test("a continued lot counts towards the limit on lots", () => {
    expect(broken(plant({ line: { maxLotsPerPeriod: 1 } }), "A1 | A1 B1")).toEqual(["lots-per-period"]);
  });
});

test("rule 4: time above capacity is overtime, up to its limit", () => {
  const problem = plant({ line: { overtime: { limit: [3, 0, 0], cost: 5 } } });
  expect(check(problem, "A12")).toMatchObject({ faults: [], costs: { overtime: 10 } });
  expect(broken(problem, "A14 | A11")).toEqual(["capacity", "capacity"]);
});

describe("rule 5: stock", () => {
  test("net stock pays holding when positive and backlog when negative", () => {
    const a = { demand: 4, initialStock: 3, initialBacklog: 1, holdingCost: 2, backlogCost: 10 };
    const { netStock, costs } = check(plant({ a }), "A5 | | A5");
    expect(netStock[0]).toEqual([3, -1, 0]);
    expect(costs).toMatchObject({ holding: 6, backlog: 10 });
  });

  test("a product without a backlog cost is never late", () => {
    const [fault] = check(plant({ a: { demand: [4, 0, 0] } }), "A3 | A1").faults;
    expect(fault).toEqual({
      rule: "late",
      message: "Product A, period 1: 1 short, and it must never be late",
    });
  });

  test("one product's backlog makes no room in the warehouse for another", () => {
    expect(broken(plant({ warehouseCapacity: [4, 9, 9], a: { demand: 9, backlogCost: 1 } }), "B5")).toEqual([
      "warehouse",
    ]);
  });

  test("falling under the safety stock is priced, and is no fault", () => {
    const problem = plant({ a: { safetyStock: [2, 2, 0], shortfallCost: 3 } });
    expect(check(problem, "| A1")).toMatchObject({ faults: [], costs: { shortfall: 9 } });
  });
});

describe("rule 6: orders", () => {
  const order = { id: "o", lines: [{ product: "A", quantity: 2 }], from: "2", to: "3", revenue: [90, 70] };
  const problem = plant({ orders: [order], a: { backlogCost: 1 } });
  const deliver = (...periods: number[]) => periods.map((period) => ({ order: "o", period: String(period) }));

  test("an order earns the revenue of its period, or may be declined", () => {
    expect(check(problem, "A2", deliver(3))).toMatchObject({ faults: [], objective: -70 });
    expect(broken(problem, "")).toEqual([]);
  });

  test("an order is delivered once, inside its window", () => {
    expect(broken(problem, "A4", deliver(2, 3))).toEqual(["order"]);
    expect(broken(problem, "A2", deliver(1))).toEqual(["order"]);
  });

  test("a delivery leaves no backlog, even where backlog is allowed", () => {
    expect(broken(problem, "A1 | | A1", deliver(2))).toEqual(["late"]);
  });

  test("a required order is delivered", () => {
    expect(broken(plant({ orders: [{ ...order, required: true }] }), "A2")).toEqual(["order"]);
  });
});

describe("rule 7: the objective", () => {
  const problem = plant({ a: { holdingCost: 1 }, line: routes({ unitCost: 2, setupCost: 5 }) });
  const stated = (figures: object) =>
    checkPlan(problem, {
      lots: lotsOf("A3 B1"),
      fingerprint: problemFingerprint(problem),
      ...figures,
    }).faults.map(({ rule }) => rule);

  test("it is the sum of the costs", () => {
    expect(check(problem, "A3 B1").objective).toBe(9 + 8 + 10 + 50);
  });

  test("a wrong objective, a bound above it and an unproved optimum are caught", () => {
    expect(stated({ status: "optimal", objective: 77, bound: 77 })).toEqual([]);
    for (const figures of [{ objective: 76 }, { bound: 78 }, { status: "optimal", bound: 70 }])
      expect(stated(figures)).toEqual(["stated-figure"]);
  });
});

test("rule 8: comparisons allow a relative 1e-6, and no more", () => {
  expect(broken(plant(), "A10.000009")).toEqual([]);
  expect(broken(plant(), "A10.00002")).toEqual(["capacity"]);
});

test("a misspelt name is a fault that suggests the right one", () => {
  const { faults } = checkPlan(plant({ line: { id: "Line" } }), {
    lots: [{ ...lotsOf("A1")[0], machine: "Lime" }],
  });
  expect(faults).toEqual([
    { rule: "unknown-name", message: 'Lot 1: unknown machine "Lime"; did you mean "Line"?' },
  ]);
});

describe("commitments", () => {
  test("a pin fixes a product's total on a machine in a period", () => {
    const problem = plant({ pinnedLots: lotsOf("| A3") });
    expect(broken(problem, "| A1 B1 A2")).toEqual([]);
    for (const lots of ["| A2", "| A4", "A3"]) expect(broken(problem, lots)).toEqual(["pinned"]);
  });

  test("a frozen period holds exactly its lots, in order, and an empty one stays empty", () => {
    const problem = plant({ frozen: { through: "2", lots: lotsOf("A1 B2") } });
    expect(broken(problem, "A1 B2 | | A5")).toEqual([]);
    for (const lots of ["B2 A1", "A1 B3", "A1 B2 | B1"]) expect(broken(problem, lots)).toEqual(["frozen"]);
  });

  test("a frozen period holds exactly its deliveries", () => {
    const orders = [{ id: "o", lines: [{ product: "A", quantity: 1 }], from: "1", to: "3" }];
    const problem = plant({ orders, frozen: { through: "1", lots: lotsOf("A1") } });
    expect(broken(problem, "A1", [{ order: "o", period: "1" }])).toEqual(["frozen"]);
  });
});

describe("discrete time", () => {
  const press = (idle: "keep" | "reset", line: Partial<Machine> = {}) =>
    plant({
      timeModel: "discrete",
      idle,
      periods: 5,
      line: { ...routes({ perPeriod: 2 }), defaultChangeover: { time: 1, cost: 50 }, ...line },
    });
  const changeovers = [
    { from: "A", to: null, time: 0, cost: 3 },
    { from: null, to: "B", time: 1, cost: 4 },
  ];

  test("a period holds one lot of exactly its size", () => {
    expect(broken(press("keep"), "A1")).toEqual(["quantity"]);
    expect(broken(press("keep"), "A2 A2")).toEqual(["lots-per-period"]);
  });

  test("idle: keep needs empty periods for a changeover, and makes idling free", () => {
    expect(broken(press("keep"), "A2 | B2")).toEqual(["changeover-time"]);
    expect(check(press("keep"), "A2 | | | B2")).toMatchObject({ faults: [], objective: 50 });
    expect(check(press("keep"), "A2 | | | A2").objective).toBe(0);
  });

  test("empty periods before the first count towards a changeover", () => {
    expect(broken(press("keep", { initialProduct: "A" }), "B2")).toEqual(["changeover-time"]);
    expect(broken(press("keep", { initialProduct: "A", idleBefore: 1 }), "B2")).toEqual([]);
  });

  test("idle: reset pays to stop and to restart, and to end the plan idle", () => {
    const problem = press("reset", { changeovers });
    expect(check(problem, "A2 | | B2 | B2 | B2")).toMatchObject({ faults: [], objective: 50 });
    expect(check(problem, "A2 | | | B2 | B2")).toMatchObject({ faults: [], objective: 7 });
    expect(check(problem, "A2")).toMatchObject({ objective: 3, stops: [{ from: "A", period: 1 }] });
  });

  test("idle: reset catches a pause too short to stop and restart, and a forbidden stop", () => {
    expect(broken(press("reset", { changeovers }), "A2 | | A2 | A2 | A2")).toEqual(["changeover-time"]);
    const neverStops = press("reset", { changeovers: [{ from: "A", to: null, forbidden: true }] });
    expect(broken(neverStops, "A2")).toEqual(["forbidden-changeover"]);
  });
});
