import { clamp, type Plant, range } from "@lotsmith/core";
import { firstPlan } from "../annealing/first-plan.ts";
import { choicesIn } from "../annealing/region.ts";
import { reheating } from "../annealing/reheating.ts";
import { annealing, drafting, type WholeAnnealOutput } from "../annealing/whole-anneal.ts";
import type { AnnealingInput, Candidate } from "../annealing/annealing-context.ts";
import {
  type JobSource,
  job,
  type Job,
  type SearchTask,
  type Situation,
} from "../../../run/portfolio/job.ts";
import { ANNEALS } from "../../tuning/continuous.ts";
import { DRAFTS, PACKING, STAGED_DRAFTS } from "../../tuning/drafts.ts";
import { packing } from "../packing/index.ts";
import type { Population } from "./population.ts";

export function inputFor({ run, random }: Situation, population: Population, work: number): AnnealingInput {
  return {
    effort: { work, counted: run.options.workLimit !== undefined },
    tuning: population.tuning,
    seed: random.seed(),
  };
}

export function admit(
  population: Population,
  input: AnnealingInput,
  { candidate, endedValid, rent }: WholeAnnealOutput,
): void {
  population.judgePenalties(input.tuning.severity, endedValid);
  if (rent) population.tuning = { ...population.tuning, rent };
  if (candidate) population.add(candidate);
}

/** So many anneals that differ only in their seeds. `own` is the rest of the task's input. */
interface Alike<Own> {
  task: SearchTask<AnnealingInput & Own, WholeAnnealOutput>;
  own: Own;
  work: number;
  width: number;
}

/** Their plans are added to `plans`, as well as to the population. */
export function sideBySide<Own>(
  situation: Situation,
  population: Population,
  { task, own, work, width }: Alike<Own>,
  plans: Candidate[],
): Job[] {
  return range(width).map(() => {
    const input = { ...inputFor(situation, population, work), ...own };
    return job({
      task,
      input,
      work,
      digest(output) {
        if (output.candidate) plans.push(output.candidate);
        admit(population, input, output);
      },
    });
  });
}

/** Runs on every worker until one has found the plant's temperatures. */
export function firstPlans(plant: Plant, population: Population, isHurried = false): JobSource {
  const wanted = clamp(ANNEALS.workPerChoice.first * choicesIn(plant), ANNEALS.leastWork, 1);
  let begun = 0;
  return {
    share: 1,
    next(situation: Situation): Job | undefined {
      if (population.isTuned) return undefined;
      const { run, allowance } = situation;
      const work = clamp(allowance / 4, ANNEALS.leastWork, wanted);
      const input = {
        ...inputFor(situation, population, work),
        allowance,
        isHurried,
        start: begun++ % 2 === 0 ? run.start : undefined,
      };
      return job({
        task: firstPlan,
        input,
        work,
        digest(output) {
          population.learn(output.temperatures);
          population.slowness = output.slowness;
          admit(population, input, output);
        },
      });
    },
  };
}

/** Restarts. They begin short, for an early good plan, and grow, since a long anneal mostly beats many short ones. */
export function freshAnneals(plant: Plant, population: Population, share: number): JobSource {
  let length: number | undefined;
  const isSlow = (): boolean => population.slowness > ANNEALS.mostSlownessToMelt;
  return {
    get share(): number {
      return isSlow() ? ANNEALS.claimWhereSlow * share : share;
    },
    next(situation: Situation): Job | undefined {
      const { run, random, allowance, workDone } = situation;
      const { leader } = population;
      if (!leader || !population.isTuned) return undefined;
      const choices = choicesIn(plant) * population.slowness;
      const [decent, ample] = [ANNEALS.workPerChoice.decent * choices, ANNEALS.workPerChoice.ample * choices];
      length ??= ANNEALS.workPerChoice.second * choices;
      const usual = ANNEALS.usualShare * (workDone / run.threads + allowance);
      const longest = Math.max(decent, Math.min(usual, ample) * random.magnitude(ANNEALS.lengthSpread));
      const wanted = clamp(length, ANNEALS.leastWork, longest);
      // Near the end, what has been found is better polished than rivalled by a rushed anneal.
      if (allowance < Math.min(wanted, usual) / 2) return undefined;
      // What is left after this one would be too little for a rival, so it goes on cooling this one more slowly.
      const isLast = leader.isValid && allowance < ANNEALS.lastStretch * wanted;
      const work = isLast ? ANNEALS.lastShare * allowance : Math.min(wanted, allowance);
      // Without a valid plan, the penalties need many quick lessons.
      length = Math.min(ample, length * (leader.isValid ? ANNEALS.growth : 1.2));
      const input = {
        ...inputFor(situation, population, work),
        start: leader.schedule,
        heat: random.magnitude(isSlow() ? ANNEALS.heatWhereSlow : ANNEALS.heat),
      };
      return job({ task: annealing, input, work, digest: (output) => admit(population, input, output) });
    },
  };
}

function endsNearTheBest({ leader }: Population, { candidate }: WholeAnnealOutput): boolean {
  const cost = candidate?.isValid ? candidate.cost : Infinity;
  return !leader || cost - leader.cost <= DRAFTS.nearTheBest * Math.abs(leader.cost);
}

/** Restarts from drafts, for as long as they end near the best plan. */
export function freshDrafts(plant: Plant, population: Population, share: number): JobSource {
  let misses = 0;
  return {
    share,
    next(situation: Situation): Job | undefined {
      const work = Math.max(
        ANNEALS.leastWork,
        ANNEALS.workPerChoice.draft * choicesIn(plant) * population.slowness,
      );
      if (
        !population.isTuned ||
        misses >= DRAFTS.mostMisses ||
        situation.allowance < DRAFTS.fewestRestarts * work
      )
        return undefined;
      const heat = situation.random.magnitude(DRAFTS.restartHeat);
      const input = { ...inputFor(situation, population, work), share: DRAFTS.shareOfARestart, heat };
      return job({
        task: drafting,
        input,
        work,
        digest(output) {
          misses = endsNearTheBest(population, output) ? 0 : misses + 1;
          admit(population, input, output);
        },
      });
    },
  };
}

/** Packs the best plan's periods afresh, for as long as that ends near it. */
export function packings(plant: Plant, population: Population, share: number): JobSource {
  const perChoice = (work: number): number => Math.max(ANNEALS.leastWork, work * choicesIn(plant));
  const [work, annealWork] = [PACKING.workPerChoice.job, PACKING.workPerChoice.anneal].map(perChoice);
  let misses = 0;
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { leader } = population;
      if (!leader || !population.isTuned || misses >= PACKING.mostMisses || situation.allowance < work)
        return undefined;
      const input = { ...inputFor(situation, population, annealWork), start: leader.schedule };
      return job({
        task: packing,
        input,
        work,
        digest(output) {
          misses = endsNearTheBest(population, output) ? 0 : misses + 1;
          if (output.candidate) admit(population, input, output);
        },
      });
    },
  };
}

/** The restarts of a plant that is better drafted than annealed: drafts that grow, of which the last takes the time that is left. */
export function longDrafts(plant: Plant, population: Population, share: number): JobSource {
  const first = STAGED_DRAFTS.firstWorkPerChoice * choicesIn(plant);
  let length = first;
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { allowance, run, workDone } = situation;
      if (!population.isTuned || allowance < Math.min(first, workDone / run.threads) / 2) return undefined;
      const work = allowance < 2 * ANNEALS.lastStretch * length ? ANNEALS.lastShare * allowance : length;
      length *= 2 * ANNEALS.growth;
      const { shareOfARestart, restartHeat } = STAGED_DRAFTS;
      const input = { ...inputFor(situation, population, work), share: shareOfARestart, heat: restartHeat };
      return job({ task: drafting, input, work, digest: (output) => admit(population, input, output) });
    },
  };
}

export function reheats(plant: Plant, population: Population, share: number): JobSource {
  const wanted = clamp(ANNEALS.workPerChoice.polish * choicesIn(plant), 0.05, 1.5);
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { run, random, allowance } = situation;
      if (!population.isTuned) return undefined;
      population.follow(run);
      if (!population.leader) return undefined;
      const member = population.choose(random);
      const work = clamp(allowance, ANNEALS.leastWork, wanted);
      const input = {
        ...inputFor(situation, population, work),
        start: member.schedule,
        donors: population.donorsFor(member, random),
      };
      return job({
        task: reheating,
        input,
        work,
        digest: ({ candidate }) => population.replace(member, candidate),
      });
    },
  };
}
