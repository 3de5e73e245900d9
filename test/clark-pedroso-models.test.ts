import { checkPlan, compilePlant, openSession, type Problem, range, toDecisions } from "@lotsmith/core";
import { atsp } from "../packages/papers/src/clark/atsp/index.ts";
import { smallBucket } from "../packages/papers/src/pedroso/small-bucket/index.ts";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

async function solveModel(formulation: typeof atsp, problem: Problem) {
  const plant = compilePlant(problem);
  const encoding = formulation.build(plant);
  const session = openSession(wasm, encoding.model);
  const { values, objective } = await session.solve().finally(() => session.dispose());
  const schedule = values && encoding.decode(values);
  return {
    encoding,
    objective,
    schedule,
    checked: schedule && checkPlan(problem, toDecisions(plant, schedule)),
  };
}

/** Whether no machine comes back to a product within a period, counting the setup that it starts with. */
function visitsOnce({ machines }: Problem, lots: { machine: string; period: string; product: string }[]) {
  return machines.every(({ id, initialProduct, carryover = true }) => {
    let [setup, period] = [initialProduct, "1"];
    let visited = new Set([setup]);
    return lots
      .filter(({ machine }) => machine === id)
      .every((lot) => {
        if (lot.period !== period) {
          [setup, period] = [carryover ? setup : undefined, lot.period];
          visited = new Set([setup]);
        }
        const isReturn = lot.product !== setup && visited.has(lot.product);
        visited.add((setup = lot.product));
        return !isReturn;
      });
  });
}

describe.each(range(40))("on tiny problem %i", (seed) => {
  const problem = tinyProblem(seed);
  const machines = problem.machines.map((machine) => ({ maxLotsPerPeriod: 3, ...machine }));
  const withFewSubperiods = { ...problem, machines };

  test("atsp finds the optimum unless that returns to a product, and both subtour methods agree with it", async () => {
    const optimum = await bruteForce(problem);
    const { objective, checked } = await solveModel(atsp, problem);
    expect(checked?.faults ?? []).toEqual([]);
    expect(checked?.objective ?? Infinity).toBeCloseTo(objective, 4);
    expect(objective).toBeGreaterThan((optimum?.objective ?? Number.MAX_VALUE) - 1e-4);
    if (optimum && visitsOnce(problem, optimum.decisions.lots))
      expect(objective).toBeCloseTo(optimum.objective, 4);

    for (const method of ["subtour-elimination", "subtour-patching"]) {
      const { plan, warnings } = await runMethod(method, problem);
      expect(warnings).toEqual([]);
      expect(plan.bound).toBeNull();
      expect(plan.status).not.toMatch(/optimal|infeasible/);
      expect(plan.notes?.[0]).toMatch(
        checked ? /optimal for this model/ : /no solution|optimal for this model/,
      );
      // A patch may return to a product, and so beat the model.
      expect(plan.objective ?? Infinity).toBeLessThanOrEqual(objective + 1e-4);
    }
  });

  test.each([atsp, smallBucket])(
    "a plan from $name is a start that completes at the same cost",
    async (formulation) => {
      const { encoding, schedule, objective } = await solveModel(formulation, withFewSubperiods);
      const start = schedule && encoding.encode!(schedule);
      expect(start === undefined).toBe(schedule === undefined);
      const session = openSession(wasm, encoding.model);
      const given = range(start?.length ?? 0).filter((column) => !Number.isNaN(start![column]));
      const fixed = given.map((column) => start![column]);
      session.setColumnBounds(given, fixed, fixed);
      expect((await session.solve().finally(() => session.dispose())).objective).toBeCloseTo(objective, 4);
    },
  );

  test("a small-bucket solution is a valid plan that costs what the model says", async () => {
    const { objective, checked } = await solveModel(smallBucket, withFewSubperiods);
    expect(checked?.faults ?? []).toEqual([]);
    expect(checked?.objective ?? Infinity).toBeCloseTo(objective, 4);
  });

  test("lot-then-sequence offers only valid plans and proves nothing", async () => {
    const { plan, warnings } = await runMethod("lot-then-sequence", problem);
    expect(warnings).toEqual([]);
    expect(plan.bound).toBeNull();
    expect(plan.status).not.toMatch(/optimal|infeasible/);
    expect(plan.notes?.[0]).toMatch(plan.objective === null ? /no solution/ : /fits|no solution/);
  });
});
