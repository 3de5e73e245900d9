import { clamp, type Schedule } from "@lotsmith/core";
import {
  type JobSource,
  cutoffBelow,
  job,
  type Job,
  searchTask,
  type SearchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import { ANNEALS } from "../../tuning/discrete.ts";
import { Annealer, drawScale } from "./annealer.ts";

interface Outset {
  start?: Schedule;
  /** Default: that of a polish. Windows draw their own. */
  heat?: number;
}

interface Request extends Outset {
  work: number;
  seed: number;
  /** Plans that cost less are offered as they are found. */
  cutoff: number;
}

function annealingTask(
  name: string,
  anneal: (annealer: Annealer, request: Request, goesOn: () => boolean) => void,
): SearchTask<Request> {
  return searchTask<Request>(name, (request, context) => {
    const annealer = new Annealer(context.plant, request.seed, request.start);
    let [cutoff, nextOffer] = [request.cutoff, 0];
    anneal(annealer, request, () => {
      if (annealer.bestCost < cutoff && performance.now() >= nextOffer) {
        context.offer(annealer.best()!.schedule);
        [cutoff, nextOffer] = [annealer.bestCost, performance.now() + ANNEALS.offerMilliseconds];
      }
      return !context.shouldStop();
    });
    return { found: annealer.best(), work: request.work };
  });
}

export const annealing = annealingTask(
  "discrete annealing",
  (annealer, { heat = ANNEALS.reheat[0], work }, goesOn) =>
    annealer.cool(heat, work * ANNEALS.stepsPerWork, goesOn),
);

export const windowAnnealing = annealingTask("annealing in windows", (annealer, { work }, goesOn) =>
  annealer.refine(work * ANNEALS.stepsPerWork, goesOn),
);

/** Runs grow as the search goes on: short ones give an early plan, and long ones a good one. */
function growingRuns(
  task: SearchTask<Request>,
  growth: number,
  longest = Infinity,
): (situation: Situation, outset: Outset) => Job {
  let length = ANNEALS.shortestRun;
  return ({ run, random, allowance }, outset) => {
    // The rest of the allowance is left for improving on what the run finds.
    const work = clamp(0.6 * allowance, ANNEALS.shortestRun, length);
    const input = { ...outset, work, seed: random.seed(), cutoff: cutoffBelow(run.best?.objective) };
    return job({ task, input, work, digest: () => (length = clamp(growth * work, length, longest)) });
  };
}

/** Restarts, which keep the search diverse. */
export function annealAfresh(share: number): JobSource {
  const nextRun = growingRuns(annealing, 3);
  return {
    share,
    next: (situation) => nextRun(situation, { heat: drawScale(ANNEALS.fullHeat, situation.random) }),
  };
}

/** Runs from the best plan of all workers, and repairs of the user's start. */
export function annealFromBest(share: number): JobSource {
  const nextRun = growingRuns(annealing, 1.5);
  let startTried = false;
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { run, random } = situation;
      const start = (startTried ? undefined : run.start) ?? run.best?.schedule ?? run.start;
      const heat = startTried ? drawScale(ANNEALS.reheat, random) : undefined;
      startTried = true;
      return start && nextRun(situation, { start, heat });
    },
  };
}

export function annealInWindows(share: number): JobSource {
  const nextRun = growingRuns(windowAnnealing, 2, ANNEALS.longestRefinement);
  return {
    share,
    next: (situation) => situation.run.best && nextRun(situation, { start: situation.run.best.schedule }),
  };
}
