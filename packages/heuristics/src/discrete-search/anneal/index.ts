import { clamp } from "@lotsmith/core";
import { type Activity, cutoffBelow, type Job, job, searchTask, type Situation } from "../activity.ts";
import { Annealer, type Cooling } from "./annealer.ts";

const STEPS_PER_WORK = 8e7;
const SHORTEST_RUN = 0.02;
const OFFER_MILLISECONDS = 250;
const FULL_HEAT = [0.15, 0.4] as const;
/** From a polish to a partial restart. Drawn evenly on a log scale. */
const REHEAT = [0.02, 0.2] as const;

export const annealing = searchTask<Cooling & { cutoff: number }>(
  "annealing",
  ({ cutoff, ...cooling }, context) => {
    const annealer = new Annealer(context.plant, cooling);
    let nextOffer = 0;
    annealer.run(() => {
      if (annealer.bestCost < cutoff && performance.now() >= nextOffer) {
        context.offer(annealer.best()!.schedule);
        cutoff = annealer.bestCost;
        nextOffer = performance.now() + OFFER_MILLISECONDS;
      }
      return !context.shouldStop();
    });
    return { found: annealer.best(), work: cooling.steps / STEPS_PER_WORK };
  },
);

/** Runs grow as the search goes on: short ones give an early plan, and long ones a good one. */
function growingRuns(
  growth: number,
): (situation: Situation, cooling: Pick<Cooling, "start" | "heat">) => Job {
  let length = SHORTEST_RUN;
  return ({ run, random, allowance }, cooling) => {
    // The rest of the allowance is left for improving on what the run finds.
    const work = clamp(0.6 * allowance, SHORTEST_RUN, length);
    const input = {
      ...cooling,
      steps: work * STEPS_PER_WORK,
      seed: random.seed(),
      cutoff: cutoffBelow(run.best?.objective),
    };
    return job({ task: annealing, input, work, digest: () => (length = Math.max(length, growth * work)) });
  };
}

/** Restarts, which keep the search diverse. */
export function annealAfresh(share: number): Activity {
  const nextRun = growingRuns(3);
  return { share, next: (situation) => nextRun(situation, { heat: situation.random.between(...FULL_HEAT) }) };
}

/** Runs from the best plan of all workers, and repairs of the user's start. */
export function annealFromBest(share: number): Activity {
  const nextRun = growingRuns(1.5);
  let startTried = false;
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { run, random } = situation;
      const start = (startTried ? undefined : run.start) ?? run.best?.schedule ?? run.start;
      const heat = REHEAT[0] * (REHEAT[1] / REHEAT[0]) ** (startTried ? random.fraction() : 0);
      startTried = true;
      return start && nextRun(situation, { start, heat });
    },
  };
}
