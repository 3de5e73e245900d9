import {
  checkPlan,
  compilePlant,
  discrete,
  openSession,
  parseProblem,
  range,
  toDecisions,
} from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { expect, test } from "vitest";
import { bruteForce, randomDiscreteProblem } from "./support/discrete-problems.ts";

test.each(range(400))("the discrete model agrees with brute force on problem %i", async (seed) => {
  const problem = parseProblem(randomDiscreteProblem(seed));
  const plant = compilePlant(problem);
  const { model, decode } = discrete.build(plant);
  const session = openSession(wasm, model);
  const { reason, values, objective } = await session.solve().finally(() => session.dispose());
  const optimum = bruteForce(problem);
  expect(reason).toBe(optimum === null ? "infeasible" : "optimal");
  if (optimum === null) return;
  expect(objective).toBeCloseTo(optimum, 4);
  const checked = checkPlan(problem, toDecisions(plant, decode(values!)));
  expect(checked.faults).toEqual([]);
  expect(checked.objective).toBeCloseTo(optimum, 4);
});
