import { relativeGap } from "@lotsmith/core";
import { choicesIn } from "../annealing/region.ts";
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
import { BOUND_TURNS } from "../../tuning/bound.ts";
import { isUrgent, nextTurn, type Outlook, type Turn } from "./bound-turns.ts";
import { breakingTies } from "../annealing/tie-anneal.ts";
import { type AnyTask } from "../../../run/task.ts";

const lowerBound = searchTask<BoundInput, JobResult & Pick<BoundOutput, "cuts">>(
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
function bounds(run: Run): JobSource {
  const { share } = BOUND_TURNS;
  const choices = choicesIn(run.plant);
  const outlook = (): Outlook => ({
    choices,
    threads: run.threads,
    hasPlan: run.best !== undefined,
    gap: run.best ? relativeGap(run.best.objective, run.bound) : Infinity,
  });
  let last: (Turn & Pick<BoundOutput, "cuts">) | undefined;
  return {
    get share(): number {
      return isUrgent(outlook()) ? BOUND_TURNS.urgency * share : share;
    },
    oneAtATime: true,
    next({ random, allowance, workDone }: Situation): Job | undefined {
      const before = outlook();
      // A first plan goes first.
      const work = workDone > 0 ? nextTurn(last, before, allowance) : undefined;
      if (work === undefined) return undefined;
      const counted = run.options.workLimit !== undefined;
      return job({
        task: lowerBound,
        input: { seconds: work, counted, cuts: last?.cuts, start: run.best?.schedule, seed: random.seed() },
        work,
        digest({ cuts }) {
          last = { work, cuts, gapBefore: before.gap, gapAfter: outlook().gap, usedModel: cuts.length > 0 };
        },
      });
    },
  };
}

export const BOUND_TASKS: readonly AnyTask[] = [breakingTies(lowerBound)];

export function boundSources(run: Run): JobSource[] {
  return [bounds(run)];
}
