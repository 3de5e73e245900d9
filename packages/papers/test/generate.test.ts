import { compilePlant, problemIssues, range, sum } from "@lotsmith/core";
import { generateProblem } from "../src/recipes.ts";
import { expect, test } from "vitest";
import { soler } from "../src/soler/generator.ts";

test.each(soler.classes)("Soler's class %s is a valid problem of the size in its name", (name) => {
  const problem = generateProblem("soler", name);
  expect(problemIssues(problem)).toEqual([]);
  expect(`N${problem.orders!.length}J${problem.products.length}T${problem.periods}`).toBe(name);
});

test.each([
  ["A", 2, 8],
  ["B", 3, 12],
  ["C", 4, 16],
  ["D", 5, 20],
  ["E", 7, 28],
])(
  "Araujo's group %s has %i machines for %i products, each with a machine and room for its stock",
  (name, machines, products) => {
    for (const seed of range(10)) {
      const problem = generateProblem("araujo", name, seed);
      expect(problemIssues(problem)).toEqual([]);
      const plant = compilePlant(problem);
      expect([plant.machines.length, plant.products.length]).toEqual([machines, products]);
      expect(plant.products.filter((product) => product.machines.length === 0)).toEqual([]);
      expect(sum(problem.products.map(({ initialStock }) => initialStock!))).toBeLessThanOrEqual(
        plant.warehouseCapacity[0],
      );
    }
  },
);

test.each(["araujo", "soler"])("the seed alone decides a problem of %s", (paper) => {
  expect(generateProblem(paper, undefined, 7)).toEqual(generateProblem(paper, undefined, 7));
  expect(generateProblem(paper, undefined, 7).products).not.toEqual(
    generateProblem(paper, undefined, 8).products,
  );
});
