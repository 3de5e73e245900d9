import { relativeGap } from "@lotsmith/core";
import { livesOnOrders } from "../annealing/order-moves.ts";
import { choicesIn } from "../annealing/region.ts";
import { type BoundInput, type BoundOutput, boundTask, secondsForAModel } from "../bound/index.ts";
import { scoreSchedule } from "../../shared/solve-encoding.ts";
import {
  cutoffBelow,
  type JobSource,
  type JobResult,
  job,
  type Job,
  searchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import type { Run } from "../../../run/method.ts";
import { BOUND_TURNS } from "../../tuning/bound.ts";
import { boundByPrices, priceTurns } from "./bound-price-jobs.ts";
import { branching, type SolverNews, treeTurns } from "./bound-tree-jobs.ts";
import { isSolverUrgent, nextTurn } from "./bound-turns.ts";
import { breakingTies } from "../annealing/tie-anneal.ts";
import { type AnyTask } from "../../../run/task.ts";
import type { Outline } from "../bound/outline.ts";

type OnRelaxation = (relaxation: { outline: Outline; bound: number }) => void;

const lowerBound = searchTask<BoundInput, JobResult & Omit<BoundOutput, "finished">>(
  "lower bound",
  async (input, context) => {
    const began = performance.now();
    const result: JobResult = { work: 0 };
    const { finished, ...learnt } = await boundTask.perform(input, {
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
    return { ...result, ...learnt, conclusive: finished, work };
  },
);

/** Hands the model to the solver in turns that grow, so that beginning its branching again wastes little. */
function solverTurns(run: Run, news: SolverNews, onRelaxation?: OnRelaxation): JobSource {
  const { share } = BOUND_TURNS;
  return {
    get share(): number {
      return isSolverUrgent(news.last, news.outlook()) ? BOUND_TURNS.urgency * share : share;
    },
    oneAtATime: true,
    next({ random, allowance, workDone }: Situation): Job | undefined {
      const [before, { best }] = [news.outlook(), run];
      // A first plan goes first.
      const work = workDone > 0 ? nextTurn(news.last, before, allowance) : undefined;
      if (work === undefined) return undefined;
      const counted = run.options.workLimit !== undefined;
      return job({
        task: lowerBound,
        input: { seconds: work, counted, cuts: news.last?.cuts, start: best?.schedule, seed: random.seed() },
        work,
        digest({ cuts, relaxation, bound = -Infinity, found }) {
          if (relaxation) onRelaxation?.({ outline: relaxation, bound });
          const objective = run.best?.objective ?? Infinity;
          const foundPlan =
            found !== undefined &&
            found.objective < cutoffBelow(best?.objective) &&
            cutoffBelow(found.objective) <= objective;
          const ownGap = run.best ? relativeGap(objective, bound) : Infinity;
          news.last = { work, cuts, gapBefore: before.gap, gapAfter: news.outlook().gap, ownGap, foundPlan };
        },
      });
    },
  };
}

export const BOUND_TASKS: readonly AnyTask[] = [boundByPrices, branching, breakingTies(lowerBound)];

/** What else the search runs. */
interface Company {
  onRelaxation?: OnRelaxation;
  hasMarket?: boolean;
}

/** The three ways to a bound that suit any plant, and run side by side. */
export function boundSources(run: Run, { onRelaxation, hasMarket = false }: Company = {}): JobSource[] {
  const fixed = {
    choices: choicesIn(run.plant),
    threads: run.threads,
    modelWork: secondsForAModel(run.plant),
    livesOnOrders: livesOnOrders(run.plant) && !hasMarket,
  };
  const news: SolverNews = {
    outlook: () => ({
      ...fixed,
      hasPlan: run.best !== undefined,
      gap: run.best ? relativeGap(run.best.objective, run.bound) : Infinity,
    }),
  };
  return [priceTurns(run, hasMarket), treeTurns(run, news), solverTurns(run, news, onRelaxation)];
}
