import { type Plant, range, usesFeature } from "@lotsmith/core";
import { job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { inRounds, type Rounds } from "../../../run/portfolio/rounds.ts";
import { ANNEALS, SHARED_ANNEALS } from "../../tuning/continuous.ts";
import { DRAFTS, SHARED_DRAFTS } from "../../tuning/drafts.ts";
import type { Candidate } from "../annealing/annealing-context.ts";
import { livesOnOrders } from "../annealing/order-moves.ts";
import { choicesIn } from "../annealing/region.ts";
import { annealingStage, drafting } from "../annealing/whole-anneal.ts";
import { heatBetween } from "../../shared/cooling-curve.ts";
import { inputFor, sideBySide } from "./annealing-jobs.ts";
import type { Population } from "./population.ts";

/**
 * With many workers, anneals that share their fortunes (population annealing): all cool side by side, and after each
 * stage only the best plans go on. More workers then make one anneal better, where restarts would only be luckier.
 */
export function sharedAnneals(plant: Plant, population: Population, threads: number): JobSource {
  const { share, shareOfWorkers, stages, heat, lastShare } = SHARED_ANNEALS;
  const width = Math.floor(shareOfWorkers * threads);
  const decent = ANNEALS.workPerChoice.decent * choicesIn(plant);
  const mayDraft = !livesOnOrders(plant) && !usesFeature(plant, "components");
  const bestOf = (plans: Candidate[]): Candidate[] =>
    plans
      .toSorted((a, b) => a.faults - b.faults || a.cost - b.cost)
      .slice(0, Math.ceil(SHARED_ANNEALS.survivors * width));
  let wanted = decent;

  function* anneal(situation: Situation): Rounds {
    const [{ leader }, { allowance }] = [population, situation];
    if (!leader || !population.isTuned) return;
    if (allowance < Math.min(wanted / 4, ANNEALS.lastStretch * stages * ANNEALS.leastWork)) return;
    const length = allowance < ANNEALS.lastStretch * wanted ? lastShare * allowance : wanted;
    const work = length / stages;
    wanted = Math.min(ANNEALS.workPerChoice.ample * choicesIn(plant), ANNEALS.growth * wanted);
    let survivors: Candidate[] = [leader];
    let { tuning } = population;
    const drafted = length < decent && mayDraft ? SHARED_ANNEALS.draftedStages : 0;
    if (drafted > 0) {
      const drafts: Candidate[] = [];
      const own = { share: SHARED_DRAFTS.shareOfADraft, heat: DRAFTS.restartHeat[0] };
      situation = yield sideBySide(
        situation,
        population,
        { task: drafting, own, work: drafted * work, width },
        drafts,
      );
      survivors = bestOf([leader, ...drafts]);
    }
    for (let stage = drafted; stage < stages && survivors.length > 0; stage++) {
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
      survivors = bestOf(ends);
    }
    population.judgePenalties(
      tuning.severity,
      survivors.some(({ isValid }) => isValid),
    );
  }

  return inRounds(share, width, anneal);
}
