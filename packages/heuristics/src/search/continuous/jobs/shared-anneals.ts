import { type Plant, range } from "@lotsmith/core";
import { job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { inRounds, type Rounds } from "../../../run/portfolio/rounds.ts";
import { ANNEALS, SHARED_ANNEALS } from "../../tuning/continuous.ts";
import type { Candidate } from "../annealing/annealing-context.ts";
import { choicesIn } from "../annealing/region.ts";
import { annealingStage } from "../annealing/whole-anneal.ts";
import { heatBetween } from "../../shared/cooling-curve.ts";
import { inputFor } from "./annealing-jobs.ts";
import type { Population } from "./population.ts";

/**
 * With many workers, anneals that share their fortunes (population annealing): all cool side by side, and after each
 * stage only the best plans go on. More workers then make one anneal better, where restarts would only be luckier.
 */
export function sharedAnneals(plant: Plant, population: Population, threads: number): JobSource {
  const { share, shareOfWorkers, stages, heat, lastShare } = SHARED_ANNEALS;
  const width = Math.floor(shareOfWorkers * threads);
  let wanted = ANNEALS.workPerChoice.decent * choicesIn(plant);

  function* anneal(situation: Situation): Rounds {
    const [{ leader }, { allowance }] = [population, situation];
    if (!leader || !population.isTuned) return;
    if (allowance < Math.min(wanted / 4, ANNEALS.lastStretch * stages * ANNEALS.leastWork)) return;
    const work = (allowance < ANNEALS.lastStretch * wanted ? lastShare * allowance : wanted) / stages;
    wanted = Math.min(ANNEALS.workPerChoice.ample * choicesIn(plant), ANNEALS.growth * wanted);
    let survivors: Candidate[] = [leader];
    let { tuning } = population;
    for (let stage = 0; stage < stages && survivors.length > 0; stage++) {
      const [from, to] = [stage / stages, (stage + 1) / stages];
      const ends: Candidate[] = [];
      tuning = population.tuning;
      situation = yield range(width).map((k) =>
        job({
          task: annealingStage,
          input: {
            ...inputFor(situation, population, work),
            ...heatBetween({ hot: heat * tuning.melting, cold: tuning.frozen }, { from, to }),
            start: survivors[k % survivors.length].schedule,
            isLate: from >= ANNEALS.relaxedShare,
          },
          work,
          digest({ reached, candidate }) {
            ends.push(reached);
            if (candidate && to === 1) population.add(candidate);
          },
        }),
      );
      survivors = ends
        .toSorted((a, b) => a.faults - b.faults || a.cost - b.cost)
        .slice(0, Math.ceil(SHARED_ANNEALS.survivors * width));
    }
    population.judgePenalties(
      tuning.severity,
      survivors.some(({ isValid }) => isValid),
    );
  }

  return inRounds(share, width, anneal);
}
