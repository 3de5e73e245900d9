import { checkPlan, type Problem } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { expect } from "vitest";
import { runMethod } from "./run-method.ts";

/** The method proves the optimum, or that there is no plan. `money` is the factor by which the problem was restated. */
export async function expectAnswer(
  method: string,
  problem: Problem,
  optimum: number | undefined,
  money: number,
  backend = native,
) {
  const { plan, warnings } = await runMethod(method, problem, {
    backend,
    ...(method === "auto" && { workLimit: 20 }),
  });
  expect([plan.status, warnings], method).toEqual([optimum === undefined ? "infeasible" : "optimal", []]);
  if (optimum === undefined) return;
  const slack = 2e-6 * (1 + Math.abs(optimum));
  expect(checkPlan(problem, plan).faults, method).toEqual([]);
  expect(Math.abs(plan.objective! / money - optimum), method).toBeLessThan(slack);
  expect(plan.bound! / money, method).toBeLessThan(optimum + slack);
}
