import { checkPlan, Random, range, toDecisions, workingPlant } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import wasm from "@lotsmith/solver-wasm";
import { expect, test } from "vitest";
import { penaltiesFor } from "../packages/heuristics/src/search/continuous/annealing/penalties.ts";
import { scheduleOf, takeUp } from "../packages/heuristics/src/search/continuous/annealing/plan-transfer.ts";
import { Draft } from "../packages/heuristics/src/search/continuous/drafting/draft.ts";
import { neighbourhoodsFor, subMipTask } from "../packages/heuristics/src/search/continuous/sub-mip/index.ts";
import { STAGED_DRAFTS } from "../packages/heuristics/src/search/tuning/drafts.ts";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { bruteForce } from "./support/brute-force.ts";
import { expectAnswer } from "./support/expect-answer.ts";
import { drawFactors, restate } from "./support/restate.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

const COUNT = Number(process.env.RESTATED_PROBLEMS ?? 24);

test.for(range(COUNT))(
  "auto proves what brute force finds on tiny whole plant %i, in any units",
  async (seed) => {
    const problem = tinyWholePlant(20_000 + seed);
    const optimum = (await bruteForce(problem, native))?.objective;
    const factors = drawFactors(problem, seed);
    await expectAnswer("auto", restate(problem, factors), optimum, factors.money, seed % 4 ? native : wasm);
  },
);

test("a draft of a plant with stages and a crew has its components in time, and nearly keeps the crew's hours", () => {
  const problem = generateProblem("stages", "S3P60M6T13");
  const plant = workingPlant(problem);
  const draft = new Draft(plant, { lots: [], deliveries: [] }, new Random(1));
  draft.cool(
    STAGED_DRAFTS.heat,
    () => draft.sweeps / 150,
    () => false,
  );
  const { netStock, resourceLoad, costs, objective } = checkPlan(
    problem,
    toDecisions(plant, draft.schedule()),
  );
  const intermediates = netStock.filter((_, p) => /^[AB]/.test(problem.products[p].id)).flat();
  expect(intermediates.filter((net) => net < 0).length).toBeLessThan(0.02 * intermediates.length);
  expect(Math.max(...resourceLoad[0])).toBeLessThan(1.15 * (problem.resources![0].capacity as number));
  expect(costs.backlog + costs.lostSales).toBeLessThan(0.2 * objective);
});

test("a large plant with stages is planned from long drafts, the same every time", async () => {
  const problem = generateProblem("stages", "s3p150m9t20");
  const solve = () => runMethod("auto", problem, { workLimit: 1.5, threads: 2 });
  const [{ plan, events, warnings }, again] = [await solve(), await solve()];
  expect([warnings, checkPlan(problem, plan).faults, again.plan.lots]).toEqual([[], [], plan.lots]);
  expect(events).toContainEqual(expect.objectContaining({ type: "plan", source: "drafting and annealing" }));
  expect(plan.objective).toBeLessThan(0.1 * checkPlan(problem, { lots: [] }).objective);
});

test("a sub-MIP with everything free finds the optimum of a whole plant, and a small one loses nothing", async () => {
  let improved = 0;
  for (const seed of range(25)) {
    const problem = tinyWholePlant(30_000 + seed, { backlog: true });
    const plant = workingPlant(problem);
    const schedule = scheduleOf(takeUp(plant, penaltiesFor(plant, 1e4), { lots: [], deliveries: [] }));
    const before = checkPlan(problem, toDecisions(plant, schedule));
    const { objective: optimum } = (await runMethod("mip", problem)).plan;
    if (before.faults.length > 0) continue;
    for (const size of [2, 100]) {
      const neighbourhood = neighbourhoodsFor(plant).at(-1 - (seed % 2))!;
      const { output } = await runTask(subMipTask, plant, { schedule, neighbourhood, size, seed });
      const { faults, objective } = checkPlan(problem, toDecisions(plant, output.schedule ?? schedule));
      expect(faults, `seed ${seed}`).toEqual([]);
      expect(objective, `seed ${seed}`).toBeLessThan((size === 2 ? before.objective : optimum!) + 1e-2);
      if (size === 2 && output.schedule) improved++;
    }
  }
  expect(improved).toBeGreaterThan(4);
});
