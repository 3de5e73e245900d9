import { clamp, type Plant } from "@lotsmith/core";
import { type Job, job, type JobSource, type Situation } from "../../../run/portfolio/job.ts";
import { inRounds, type Rounds } from "../../../run/portfolio/rounds.ts";
import { temperatureAt } from "../../shared/cooling-curve.ts";
import { ANNEALS, SHARED_ANNEALS } from "../../tuning/continuous.ts";
import { SHARED_DRAFTS, STAGED_DRAFTS } from "../../tuning/drafts.ts";
import { beats } from "../annealing/annealer.ts";
import type { Candidate } from "../annealing/annealing-context.ts";
import { choicesIn } from "../annealing/region.ts";
import { reheating } from "../annealing/reheating.ts";
import { annealing, drafting } from "../annealing/whole-anneal.ts";
import { inputFor, sideBySide } from "./annealing-jobs.ts";
import type { Population } from "./population.ts";

const bestFirst = (a: Candidate, b: Candidate): number => Number(beats(b, a)) - Number(beats(a, b));

/**
 * With many workers, where drafts lead: each makes a draft, and all go on from the best. They then anneal it side by side,
 * so mildly that their gains lie apart, and those are merged. That is done again and again.
 */
export function sharedDrafts(plant: Plant, population: Population, threads: number): JobSource {
  const [width, choices] = [Math.floor(SHARED_ANNEALS.shareOfWorkers * threads), choicesIn(plant)];
  let wanted = SHARED_DRAFTS.workPerChoice.first * choices;

  /** Merges the gains of the others into the first of `plans`, which are then replaced by the result. */
  function merge(situation: Situation, plans: Candidate[]): Job {
    const [start, ...donors] = plans.map(({ schedule }) => schedule);
    return job({
      task: reheating,
      input: { ...inputFor(situation, population, ANNEALS.leastWork), start, donors },
      work: SHARED_DRAFTS.workPerChoice.merging * choices * donors.length,
      digest({ candidate }) {
        if (!candidate) return;
        plans.splice(0, Infinity, candidate);
        population.add(candidate);
      },
    });
  }

  function* restart(situation: Situation): Rounds {
    const { draftingShare, shareOfADraft, workPerChoice, mostMerges, heat } = SHARED_DRAFTS;
    const { allowance, workDone } = situation;
    const first = workPerChoice.first * choices;
    if (!population.isTuned || allowance < Math.min(first, workDone / threads) / 2) return;
    const isLast = allowance < 2 * ANNEALS.lastStretch * wanted;
    const length = isLast ? allowance : wanted;
    wanted *= 2 * ANNEALS.growth;
    const plans: Candidate[] = [];
    const ofDrafts = { share: shareOfADraft, heat: STAGED_DRAFTS.restartHeat };
    situation = yield sideBySide(
      situation,
      population,
      { task: drafting, own: ofDrafts, work: draftingShare * length, width },
      plans,
    );
    const merging = workPerChoice.merging * choices * width;
    let left = (1 - draftingShare) * length;
    const merges = clamp(Math.round(left / (workPerChoice.anneal * choices + merging)), 1, mostMerges);
    for (let done = 0; done < merges && plans.length > 0; done++) {
      const turn = (isLast ? situation.allowance : Math.min(left, situation.allowance)) / (merges - done);
      left -= turn;
      plans.sort(bestFirst).length = 1;
      const own = { start: plans[0].schedule, heat: temperatureAt(heat, done / merges) };
      const work = Math.max(turn / 2, turn - merging);
      situation = yield sideBySide(situation, population, { task: annealing, own, work, width }, plans);
      situation = yield [merge(situation, plans.sort(bestFirst))];
    }
  }

  return inRounds(SHARED_DRAFTS.share, width, restart);
}
