import { checkPlan, compilePlant, range, RECIPES, toDecisions } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { Annealer } from "../packages/heuristics/src/discrete-search/anneal/annealer.ts";
import { bruteForce, randomDiscreteProblem } from "./support/discrete-problems.ts";
import { runMethod } from "./support/run-method.ts";

describe.each(range(+(process.env.N ?? 30)))("on tiny problem %i", (seed) => {
  const problem = randomDiscreteProblem(seed);
  let known: number | null | undefined;
  const optimum = () => (known === undefined ? (known = bruteForce(problem)) : known);

  test.each(["mip", "cutting-planes", "auto"])("%s proves what brute force finds", async (method) => {
    const { plan, warnings } = await runMethod(method, problem);
    expect(warnings).toEqual([]);
    expect(plan.status).toBe(optimum() === null ? "infeasible" : "optimal");
    expect(plan.objective ?? 0).toBeCloseTo(optimum() ?? 0, 4);
  });

  test("the annealer alone finds a valid plan exactly when there is one, and prices it as the checker does", () => {
    const plant = compilePlant(problem);
    const annealer = new Annealer(plant, { heat: 0.5, steps: 1e6, seed });
    annealer.run(() => true);
    const best = annealer.best();
    expect(best !== undefined).toBe(optimum() !== null);
    if (!best) return;
    const { faults, objective } = checkPlan(problem, toDecisions(plant, best.schedule));
    expect(faults).toEqual([]);
    expect(best.objective).toBeCloseTo(objective, 6);
    if (objective > optimum()! + 1e-6) console.log("SUBOPT", seed, objective, optimum());
  });
});
