import { buildDiscreteModel, compilePlant, type Problem, range, sum } from "@lotsmith/core";
import { RECIPES } from "../packages/papers/src/recipes.ts";
import { expect, test } from "vitest";
import { bruteForce, randomDiscreteProblem } from "./support/discrete-problems.ts";
import { runMethod } from "./support/run-method.ts";

const gicquel = RECIPES.find(({ name }) => name === "gicquel")!;

test.each(range(60))(
  "mip, cutting-planes and auto prove what brute force finds on problem %i",
  async (seed) => {
    const problem = randomDiscreteProblem(seed);
    const optimum = bruteForce(problem);
    for (const method of ["mip", "cutting-planes", "auto"]) {
      const { plan, warnings } = await runMethod(method, problem);
      expect(warnings, method).toEqual([]);
      expect(plan.status, method).toBe(optimum === null ? "infeasible" : "optimal");
      expect(plan.objective ?? 0, method).toBeCloseTo(optimum ?? 0, 4);
    }
  },
);

/** Going from A to C through B costs 2 and a unit of B that nobody wants, and directly 50. */
const BRIDGE: Problem = {
  version: 1,
  timeModel: "discrete",
  periods: 3,
  products: [
    { id: "A", demand: [1, 0, 0] },
    { id: "B", holdingCost: 3 },
    { id: "C", demand: [0, 0, 1] },
  ],
  machines: [
    {
      id: "M",
      products: ["A", "B", "C"].map((product) => ({ product, perPeriod: 1 })),
      changeovers: [{ from: "A", to: "C", cost: 50 }],
      defaultChangeover: { cost: 1 },
    },
  ],
};

test.each(["cutting-planes", "auto"])(
  "%s pays for a surplus lot to pass through a product",
  async (method) => {
    const { plan } = await runMethod(method, BRIDGE);
    expect(plan).toMatchObject({ status: "optimal", objective: 8 });
    expect(plan.lots.map(({ product }) => product)).toEqual(["A", "B", "C"]);
  },
);

const UNMADE = { id: "D", demand: [0, 1, 0], initialStock: 2, holdingCost: 1 };

test.each<[string, Partial<Problem>]>([
  ["a product that no machine makes", { products: [...BRIDGE.products, UNMADE] }],
  ["such a product running short", { products: [...BRIDGE.products, { ...UNMADE, initialStock: 0 }] }],
  [
    "such a product filling the warehouse",
    { products: [...BRIDGE.products, UNMADE], warehouseCapacity: [2, 1, 1] },
  ],
  ["a machine that makes nothing", { machines: [{ id: "N", products: [] }, ...BRIDGE.machines] }],
  ["only such a machine", { products: [UNMADE], machines: [{ id: "N", products: [] }] }],
  ["no demand", { products: BRIDGE.products.map(({ id }) => ({ id })) }],
])("%s is solved as by brute force", async (_, change) => {
  const problem = { ...BRIDGE, ...change };
  for (const method of ["cutting-planes", "auto"]) {
    const { plan, warnings } = await runMethod(method, problem, { threads: 4 });
    expect(warnings).toEqual([]);
    expect(plan.status).toMatch(/optimal|infeasible/);
    expect(plan.objective).toBe(bruteForce(problem));
  }
});

test("cuts close most of the root gap on set A, and the note gives both bounds", async () => {
  const { plan } = await runMethod("cutting-planes", gicquel.generate("A", 1));
  const [, plain, cut] = /root bound (\S+) without cuts and (\S+) with/.exec(
    plan.notes!.join().replaceAll(",", ""),
  )!;
  expect(plan.status).toBe("optimal");
  expect(Number(plain)).toBeLessThan(0.7 * plan.objective!);
  expect(Number(cut)).toBeGreaterThan(0.85 * plan.objective!);
});

test("cutting-planes refuses continuous time by name", async () => {
  const machines = [{ id: "M", capacity: 1, products: [{ product: "A", unitTime: 1 }] }];
  const continuous: Problem = { version: 1, periods: 1, products: [{ id: "A" }], machines };
  await expect(runMethod("cutting-planes", continuous)).rejects.toThrow(/cannot model continuous time/);
});

test("a model with every period fixed has a column for each fixed lot and no other", () => {
  const { columns } = buildDiscreteModel(compilePlant(BRIDGE), [[0, -1, 2]]);
  expect(columns[0].map((route) => route.map(({ lot }) => lot.length))).toEqual([
    [1, 0, 0],
    [0, 0, 0],
    [0, 0, 1],
  ]);
});

test("generated sets have the paper's sizes, and six seeds in a row have its six utilisations", () => {
  const loads = range(6).map((k) => {
    const { products, periods } = gicquel.generate("B", k + 1);
    expect([products.length, periods]).toEqual([10, 40]);
    return sum(products.flatMap(({ demand }) => demand as number[])) / 40;
  });
  expect(loads).toEqual([0.5, 0.55, 0.6, 0.65, 0.7, 0.75]);
});
