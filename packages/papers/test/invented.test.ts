import { checkPlan, type Problem, problemIssues, range, sum } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { generateProblem } from "../src/recipes.ts";

const demandOf = ({ demand }: Problem["products"][number]) => demand as number[];
const routesOf = ({ machines }: Problem) => machines.flatMap(({ products }) => products);

/** The share of all hours that demand takes, at each product's mean unit time. */
function loadOf(problem: Problem): number {
  const work = problem.products.map((product) => {
    const times = routesOf(problem).flatMap((route) => (route.product === product.id ? route.unitTime! : []));
    return (sum(demandOf(product)) * sum(times)) / times.length;
  });
  const weeks = range(demandOf(problem.products[0]).length);
  const hours = problem.machines.flatMap(({ capacity }) =>
    Array.isArray(capacity) ? capacity : weeks.map(() => capacity!),
  );
  return sum(work) / sum(hours);
}

/** The different changeovers found for each pair of families, over all machines. */
function termsByFamilies({ products, machines }: Problem): Map<string, Set<string>> {
  const familyOf = new Map<string | null, unknown>(products.map(({ id, family }) => [id, family]));
  const terms = new Map<string, Set<string>>();
  for (const { from, to, time, cost } of machines.flatMap(({ changeovers }) => changeovers!)) {
    const pair = `${familyOf.get(from)} to ${familyOf.get(to)}`;
    terms.set(pair, (terms.get(pair) ?? new Set<string>()).add(`${time} h, ${cost}`));
  }
  return terms;
}

describe.each(["wide", "families", "mixed"])("%s", (recipe) => {
  test.each(["P1M1T1", "P5M1T3", "P3M2T2", "P7M7T2", "P40M3T5"])(
    "%s has that size and a valid plan",
    (name) => {
      for (const seed of range(5)) {
        const problem = generateProblem(recipe, name.toLowerCase(), seed);
        const { products, machines, periods } = problem;
        expect(problemIssues(problem)).toEqual([]);
        expect(`P${products.length}M${machines.length}T${(periods as string[]).length}`).toBe(name);
        expect(new Set(routesOf(problem).map(({ product }) => product)).size).toBe(products.length);
        expect(checkPlan(problem, { lots: [] }).faults).toEqual([]);
      }
    },
  );

  test("the seed alone decides the plant", () => {
    const [first, again, other] = [7, 7, 8].map((seed) => generateProblem(recipe, undefined, seed));
    expect(again).toEqual(first);
    expect(other.products).not.toEqual(first.products);
  });

  test("demand takes most of the hours, and leaves some for changeovers", () => {
    const load = loadOf(generateProblem(recipe, "P120M10T26"));
    expect(load).toBeGreaterThan(0.55);
    expect(load).toBeLessThan(0.85);
  });

  test.each([
    ["P3M4T2", /a product or more for each machine/],
    ["P4M2T0", /choose from/],
    ["P9999M2T4", /over 2,000,000 changeovers/],
    ["P9999M999T999", /over 5,000,000 entries/],
  ])("%s is refused", (name, message) => {
    expect(() => generateProblem(recipe, name)).toThrow(message);
  });
});

test.each(["wide", "families"])("%s has each product on two lines, and changeovers by family", (recipe) => {
  const problem = generateProblem(recipe, "P60M4T2");
  expect(routesOf(problem)).toHaveLength(120);
  const terms = termsByFamilies(problem);
  expect(terms.size).toBeGreaterThan(8);
  expect([...terms.values()].filter(({ size }) => size > 1)).toEqual([]);
  expect([...terms.get("F2 to F2")!]).toEqual([recipe === "wide" ? "0.5 h, 30" : "0 h, 0"]);
});

test.each([
  ["small", 6, 2, 8],
  ["medium", 12, 3, 16],
  ["large", 200, 20, 52],
])("mixed %s has %i products, %i machines and %i orders", (name, ...counts) => {
  const problem = generateProblem("mixed", name);
  expect(problemIssues(problem)).toEqual([]);
  expect([problem.products.length, problem.machines.length, problem.orders!.length]).toEqual(counts);
});

test.each(["S3P5M3T4", "S3P20M2T4", "S1P20M2T4", "P20M3T4"])("stages refuses %s", (name) => {
  expect(() => generateProblem("stages", name)).toThrow(/two products and a machine for each stage/);
});
