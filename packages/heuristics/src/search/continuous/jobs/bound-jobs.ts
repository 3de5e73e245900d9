import { relativeGap } from "@lotsmith/core";
import { sizeOf, wholePlant } from "../annealing/region.ts";
import { type BoundInput, type BoundOutput, boundTask } from "../bound/index.ts";
import { scoreSchedule } from "../../shared/solve-encoding.ts";
import {
  type JobSource,
  type JobResult,
  job,
  type Job,
  searchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import type { Run } from "../../../run/method.ts";
import type { Population } from "./population.ts";

const FIRST_TURN = 0.4;
const SECOND_TURN = 3;
const GROWTH = 4;
/** The tree of a longer turn would keep memory growing, which only a proof is worth. */
const LONGEST_TURN = { least: 60, perChoice: 0.07 };
/** Under a gap of this, divided by the choices in the plant, a proof is in reach and worth more than search. */
const PROOF_REACH = 5;
/** A turn this long that closes less than this share of the gap is the last: more would only fill memory. */
const FRUITLESS = { work: 10, share: 0.2 };
/** With this many threads, the bound can keep one. */
const THREADS_TO_SPARE = 4;
const URGENCY = 4;

export const lowerBound = searchTask<BoundInput, JobResult & Pick<BoundOutput, "cuts">>(
  "lower bound",
  async (input, context) => {
    const began = performance.now();
    const result: JobResult = { work: 0 };
    const { finished, cuts } = await boundTask.perform(input, {
      ...context,
      offer(schedule) {
        const plan = scoreSchedule(context.plant, schedule);
        if (plan && plan.objective < (result.found?.objective ?? Infinity)) result.found = plan;
        context.offer(schedule);
      },
      proveBound(bound) {
        result.bound = Math.max(result.bound ?? -Infinity, bound);
        context.proveBound(bound);
      },
      proveInfeasible: () => void (result.bound = Infinity),
    });
    const work = input.counted ? input.seconds : (performance.now() - began) / 1000;
    return { ...result, conclusive: finished, cuts, work };
  },
);

/** Raises the bound in turns that grow, so that beginning the branching again wastes little. */
export function bounds(run: Run, population: Population, share: number): JobSource {
  const choices = sizeOf(run.plant, wholePlant(run.plant));
  const longestTurn = Math.max(LONGEST_TURN.least, LONGEST_TURN.perChoice * choices);
  const gap = (): number => (run.best ? relativeGap(run.best.objective, run.bound) : Infinity);
  const isProofNear = (): boolean => gap() < PROOF_REACH / choices;
  const hasThreadToSpare = run.threads >= THREADS_TO_SPARE;
  let turn = FIRST_TURN;
  let isSpent = false;
  let cuts: BoundOutput["cuts"] = [];
  return {
    get share(): number {
      // With no plan, only the solver can tell a hard problem from an impossible one.
      return !run.best || isProofNear() || hasThreadToSpare ? URGENCY * share : share;
    },
    oneAtATime: true,
    next({ random, allowance }: Situation): Job | undefined {
      if (isSpent || !population.isTuned || (turn > FIRST_TURN && allowance < turn / GROWTH))
        return undefined;
      const wanted = turn > FIRST_TURN && (isProofNear() || hasThreadToSpare) ? GROWTH * turn : turn;
      const longest = !run.best || isProofNear() ? Infinity : longestTurn;
      // On its own, a thread must keep most of its time for the search.
      const work = Math.min(wanted, longest, run.threads > 1 ? allowance : allowance / 3);
      const counted = run.options.workLimit !== undefined;
      const before = gap();
      return job({
        task: lowerBound,
        input: { seconds: work, counted, cuts, start: run.best?.schedule, seed: random.seed() },
        work,
        digest(output) {
          const isFruitless = work >= FRUITLESS.work && gap() > (1 - FRUITLESS.share) * before;
          // Without cuts, the plant was too large for a model in that time, and may not be in a longer one.
          isSpent = isFruitless && output.cuts.length > 0 && !isProofNear();
          cuts = output.cuts;
          turn = Math.max(SECOND_TURN, GROWTH * work);
        },
      });
    },
  };
}
