import { clamp, type Plant } from "@lotsmith/core";
import { sizeOf, wholePlant } from "../annealing/region.ts";
import { annealing, firstPlan, logUniform, reheating, type WholeAnnealOutput } from "../annealing/tasks.ts";
import type { AnnealingInput } from "../annealing/workshop.ts";
import { type Activity, type Job, job, type Situation } from "../portfolio/activity.ts";
import type { Population } from "./population.ts";

/** Work for each choice in the plant (route × period, or order). */
const WORK_PER_CHOICE = { first: 1e-4, decent: 4e-3, ample: 0.05, polish: 2e-4 };
/** In melting temperatures. */
const HEAT = [1, 4] as const;
/** The longest anneal's share of a worker's time, unless the plant needs more to be annealed decently. */
const USUAL_SHARE = 0.25;
const GROWTH = 3;

const choicesIn = (plant: Plant): number => sizeOf(plant, wholePlant(plant));

function inputFor({ run, random }: Situation, population: Population, work: number): AnnealingInput {
  return {
    effort: { work, counted: run.options.workLimit !== undefined },
    tuning: population.tuning,
    seed: random.seed(),
  };
}

function admit(
  population: Population,
  input: AnnealingInput,
  { candidate, endedValid }: WholeAnnealOutput,
): void {
  population.judgePenalties(input.tuning.severity, endedValid);
  if (candidate) population.add(candidate);
}

/** Runs on every worker until one has found the plant's temperature. */
export function firstPlans(plant: Plant, population: Population): Activity {
  const wanted = clamp(WORK_PER_CHOICE.first * choicesIn(plant), 0.02, 1);
  let begun = 0;
  return {
    share: 1,
    next(situation: Situation): Job | undefined {
      if (population.tuning.meltingTemperature > 0) return undefined;
      const work = clamp(situation.allowance / 4, 0.01, wanted);
      const input = {
        ...inputFor(situation, population, work),
        start: begun++ % 2 === 0 ? situation.run.start : undefined,
      };
      return job({
        task: firstPlan,
        input,
        work,
        digest(output) {
          const known = population.tuning.meltingTemperature || output.meltingTemperature;
          population.tuning = {
            ...population.tuning,
            meltingTemperature: Math.sqrt(known * output.meltingTemperature),
          };
          admit(population, input, output);
        },
      });
    },
  };
}

/** Restarts. They begin short, for an early good plan, and grow, since one long anneal beats many short ones. */
export function freshAnneals(plant: Plant, population: Population, share: number): Activity {
  const choices = choicesIn(plant);
  let length = 8 * WORK_PER_CHOICE.first * choices;
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { run, random, allowance, workDone } = situation;
      const { leader, tuning } = population;
      if (!leader || tuning.meltingTemperature === 0) return undefined;
      const horizon = workDone / run.threads + allowance;
      const longest = clamp(
        USUAL_SHARE * horizon,
        WORK_PER_CHOICE.decent * choices,
        WORK_PER_CHOICE.ample * choices,
      );
      const wanted = Math.max(0.02, Math.min(length, longest));
      // Near the end, what has been found is better polished than rivalled by a rushed anneal.
      if (allowance < Math.min(wanted, USUAL_SHARE * horizon) / 2) return undefined;
      const work = Math.min(wanted, 0.95 * allowance);
      if (leader.isValid) length = GROWTH * wanted;
      else length = 1.3 * wanted;
      const input = {
        ...inputFor(situation, population, work),
        start: leader.schedule,
        heat: logUniform(random, HEAT),
      };
      return job({ task: annealing, input, work, digest: (output) => admit(population, input, output) });
    },
  };
}

export function reheats(plant: Plant, population: Population, share: number): Activity {
  const wanted = clamp(WORK_PER_CHOICE.polish * choicesIn(plant), 0.05, 1.5);
  return {
    share,
    next(situation: Situation): Job | undefined {
      const { run, random, allowance } = situation;
      if (population.tuning.meltingTemperature === 0) return undefined;
      population.follow(run);
      if (!population.leader) return undefined;
      const member = population.choose(random);
      const work = clamp(allowance, 0.02, wanted);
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
