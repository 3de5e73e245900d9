import { checkPlan, compilePlant, Random, range } from "@lotsmith/core";
import { expect, test } from "vitest";
import type { JobSource, Situation } from "../packages/heuristics/src/run/portfolio/job.ts";
import { Portfolio } from "../packages/heuristics/src/run/portfolio/portfolio.ts";
import { inRounds } from "../packages/heuristics/src/run/portfolio/rounds.ts";
import { Population } from "../packages/heuristics/src/search/continuous/jobs/population.ts";
import { sharedDrafts } from "../packages/heuristics/src/search/continuous/jobs/shared-drafts.ts";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { runMethod } from "./support/run-method.ts";

const problem = generateProblem("families", "P60M2T20");

/** Stands for a plan of this cost. */
const costing = (cost: number) => ({
  work: 0,
  endedValid: true,
  candidate: { schedule: { lots: [], deliveries: [], cost }, cost, isValid: true, faults: 0 },
});

/** They work on one restart, and leave two more for other jobs. */
function sixWorkers() {
  const population = new Population(6);
  population.learn({ melting: 30, frozen: 1 });
  const source: JobSource = sharedDrafts(compilePlant(problem), population, 8);
  const situation = { run: { options: {} }, random: new Random(1), allowance: 1, workDone: 1 } as Situation;
  const round = () => range(9).flatMap(() => source.next(situation) ?? []);
  return { population, source, situation, round };
}

test("workers go on from the best draft together, and their gains are merged", () => {
  const { population, source, round } = sixWorkers();
  const drafts = round();
  expect(drafts.map(({ task }) => task.name)).toEqual(Array(6).fill("drafting and annealing"));
  drafts.slice(1).forEach((job, k) => job.digest!(costing(105 - k)));
  expect([round(), source.reserved]).toEqual([[], 5]);
  drafts[0].digest!(costing(100));

  const anneals = round();
  expect(anneals.map(({ input }) => input.start.cost)).toEqual(Array(6).fill(100));
  anneals.forEach((job, k) => job.digest!(costing(99 - k)));

  const [merge, ...others] = round();
  expect([others, merge.input.start.cost, merge.input.donors.length]).toEqual([[], 94, 6]);
  merge.digest!(costing(80));
  expect([population.leader!.cost, round()[0].input.start.cost]).toEqual([80, 80]);
});

test("a job that fails does not hold up the next round", () => {
  const { round } = sixWorkers();
  const [kept, ...failed] = round();
  kept.digest!(costing(100));
  for (const job of failed) job.abandon!();
  for (const job of round()) job.abandon!();
  round()[0].abandon!();
  expect(round().map(({ input }) => input.start.cost)).toEqual(Array(6).fill(100));
});

test("a worker that is late for a round waits for the next", () => {
  const { source, situation, round } = sixWorkers();
  const first = source.next(situation)!;
  situation.allowance -= first.work / 2;
  expect(round()).toEqual([]);
  first.digest!(costing(100));
  expect(round()).toHaveLength(6);
});

test("many workers that share drafts give the same valid plan every time", async () => {
  const solve = () => runMethod("auto", problem, { workLimit: 4, threads: 6 });
  const [{ plan, events, warnings }, again] = [await solve(), await solve()];
  expect([warnings, checkPlan(problem, plan).faults, again.plan.lots]).toEqual([[], [], plan.lots]);
  expect(events).toContainEqual(expect.objectContaining({ type: "plan", source: "crossing and reheating" }));
});

test("work that is dropped for failing holds no workers back", async () => {
  const begun: string[] = [];
  const jobOf = (name: string) => ({ task: { name }, input: {}, work: 1 });
  const run = {
    seed: 1,
    threads: 2,
    options: { workLimit: 20 },
    bound: -Infinity,
    shouldStop: () => false,
    warn: () => {},
    countMoves: () => {},
    async execute({ name }) {
      begun.push(name);
      if (name === "failing") throw new Error("no room");
      return { work: 1 };
    },
  };
  const failing = inRounds(1, 2, function* () {
    for (;;) yield [jobOf("failing"), jobOf("failing")];
  });
  await new Portfolio(run, [failing, { share: 1, next: () => jobOf("other") }]).search();
  expect(begun.slice(0, 4)).toEqual(["failing", "failing", "other", "other"]);
});
