import { buildBigBucket } from "../small-bucket/big-bucket-model.ts";
import { counted, refuseFeatures, type Schedule, type Support, WHOLE_PLANT_REFUSED } from "@lotsmith/core";
import type { Method, Task, TaskContext } from "@lotsmith/heuristics";
import { openingPlan, PlanKeeper } from "../../shared/sequences/plan-keeper.ts";
import { CutPool } from "./cut-pool.ts";
import { type Sequence, sequenceLoadings } from "../../shared/sequences/sequencing.ts";

const NAME = "lot-then-sequence";
/** The paper's limit on each lot-sizing solve. */
const MOST_SOLVE_SECONDS = 15;
const LEAST_SOLVE_SECONDS = 0.2;
/** The part of the time left that one solve may take, so that a short run still has many rounds of cuts. */
const SOLVE_SHARE = 0.05;
const TIME_TOLERANCE = 1e-7;

const SUPPORT: Support<"modelled" | "narrowed"> = {
  "continuous time": "narrowed",
  "discrete time": "refused",
  "several machines": "modelled",
  orders: "modelled",
  "a warehouse limit": "modelled",
  "whole batches": "modelled",
  "safety stock": "modelled",
  overtime: "modelled",
  "an initial product": "modelled",
  "machines without carry-over": "modelled",
  "machines that must start": "modelled",
  "a limit on lots per period": "modelled",
  "forbidden changeovers": "modelled",
  "minimum lots": "modelled",
  "setup times or costs": "modelled",
  "pinned lots": "modelled",
  ...WHOLE_PLANT_REFUSED,
};

interface Settings {
  seed: number;
  given: Schedule | undefined;
}

function fits({ changeoverTime, spareTime }: Sequence): boolean {
  return changeoverTime <= spareTime + TIME_TOLERANCE * Math.max(1, spareTime);
}

/** Pedroso's Algorithm 1. Returns how it ended, for people. */
async function alternate({ seed, given }: Settings, context: TaskContext): Promise<string> {
  const { plant } = context;
  const plans = new PlanKeeper(context, given);
  const pool = new CutPool();
  let iterations = 0;
  let leastSeconds = LEAST_SOLVE_SECONDS;
  const effort = (): string => `${counted(iterations, "iteration")} and ${counted(pool.cuts.length, "cut")}`;
  while (!context.shouldStop()) {
    context.stage(`iteration ${iterations + 1}: ${counted(pool.cuts.length, "cut")}`);
    const lotSizing = buildBigBucket(plant, pool.cuts);
    const timeLimit = Math.max(
      leastSeconds,
      Math.min(MOST_SOLVE_SECONDS, SOLVE_SHARE * context.secondsLeft()),
    );
    const start = plans.start && lotSizing.encode(plans.start);
    const { reason, values } = await context.solve(lotSizing.model, { timeLimit, seed, start });
    if (reason === "infeasible")
      return `lot sizing has no solution after ${effort()}, which proves nothing: try the default method`;
    if (!values) {
      leastSeconds = 2 * timeLimit;
      continue;
    }
    iterations++;
    const sequences = sequenceLoadings(plant, lotSizing.loadings(values));
    await plans.resize(sequences.flatMap(({ lots }) => lots));
    const newCuts = sequences.filter((sequence) => !fits(sequence) && pool.tighten(sequence));
    if (newCuts.length === 0) {
      if (reason === "optimal" || timeLimit >= MOST_SOLVE_SECONDS)
        return `every sequence fits after ${effort()}; the method proves no bound`;
      // The lot sizes fit, but came from a solve that was cut shorter than the paper's.
      leastSeconds = Math.min(MOST_SOLVE_SECONDS, 2 * timeLimit);
    }
    for (const sequence of sequences.filter(fits)) pool.relax(sequence);
  }
  return `stopped after ${effort()}, with the best sequences so far; the method proves no bound`;
}

const algorithm: Task<Settings, void> = {
  name: NAME,
  async perform(settings, context) {
    context.note(await alternate(settings, context));
  },
};

export const lotThenSequence: Method = {
  name: NAME,
  options: [],
  tasks: [algorithm],
  validate: (plant) => refuseFeatures(plant, `the method ${NAME}`, SUPPORT),
  solve: (run) => run.execute(algorithm, { seed: run.seed, given: openingPlan(run) }),
};
