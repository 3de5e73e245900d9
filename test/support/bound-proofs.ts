import { type Backend, checkPlan, type Plant, toDecisions } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { expect } from "vitest";
import { boundTask } from "../../packages/heuristics/src/search/continuous/bound/index.ts";
import {
  ROOT,
  type TreeInput,
  treeTask,
} from "../../packages/heuristics/src/search/continuous/bound/tree/index.ts";
import { OpenTree } from "../../packages/heuristics/src/search/continuous/jobs/bound-open-tree.ts";
import { runTask } from "./run-task.ts";

/** Every bound is at most the optimum, the last one meets it, and so does the last plan. The problem's costs are `money` times the optimum's. */
export async function expectProofOf(
  plant: Plant,
  optimum: number | undefined,
  backend: Backend = native,
  money = 1,
): Promise<void> {
  const { output, bounds, offers, infeasible } = await runTask(
    boundTask,
    plant,
    { seconds: 100, seed: 1 },
    backend,
  );
  expect([output.finished, infeasible]).toEqual([true, optimum === undefined]);
  if (optimum === undefined) return;
  expect((Math.max(...bounds) * plant.units.money) / money).toBeCloseTo(optimum, 2);
  const plans = offers.map((offer) => checkPlan(plant.problem, toDecisions(plant, offer)));
  expect(plans.flatMap((plan) => plan.faults)).toEqual([]);
  expect(plans.at(-1)!.objective / money).toBeCloseTo(optimum, 2);
}

/** Grows the tree in turns of a few solves, shared between two lanes, and returns each bound and the best plan's cost. */
export async function growTree(plant: Plant): Promise<{ bounds: number[]; objective: number }> {
  const tree = new OpenTree(ROOT);
  const bounds: number[] = [];
  let [objective, learnt] = [Infinity, { cuts: [] } as Pick<TreeInput, "cuts" | "gains">];
  while (tree.size > 0) {
    for (const nodes of [tree.lend(2, 400), tree.lend(2, 400)].filter((lent) => lent !== undefined)) {
      const turn = { ...learnt, nodes, objective, work: 0.01, counted: true };
      const { output } = await runTask(treeTask, plant, structuredClone(turn), native);
      objective = output.found?.objective ?? objective;
      learnt = { cuts: output.cuts, gains: output.gains };
      tree.takeBack(nodes, output, objective);
      bounds.push(tree.bound);
    }
  }
  return { bounds, objective };
}
