import type { Assessment, Decisions, Delivery, Model, Plant, Problem, Rule } from "@lotsmith/core";

/** A plan that bends some rules, with what the checker makes of it under the real ones. */
export interface BentPlan {
  decisions: Decisions & { deliveries: Delivery[] };
  assessment: Assessment;
}

/**
 * One kind of limit, made elastic. It is loosened in the problem, not in the model's rows, since a model also
 * derives its big-M values and its arcs from limits; only so is the least stretch found the least there is.
 */
export interface Remedy {
  appliesTo(plant: Plant): boolean;
  /** Loosens a problem without costs, so that its objective is the size of the change. */
  loosen(problem: Problem, plant: Plant): Problem;
  /** `model` is of `loosened`, and in its units. */
  extend?(model: Model, plant: Plant, loosened: Plant): Model;
  /** Whether the loosened problem also holds every plan with an objective under this. Default: always. */
  coversUpTo?(objective: number, plant: Plant): boolean;
  /** Ends the sentence "A plan exists …". Undefined if the plan keeps this kind of limit. */
  describe(plan: BentPlan, plant: Plant): string | undefined;
}

export const NOISE = 1e-6;

export const breaks = ({ assessment }: BentPlan, rule: Rule): boolean =>
  assessment.faults.some((fault) => fault.rule === rule);

/** A factor that breaks ties towards the period in which something is really missed, within the gap that counts as optimal. */
export const earlyPremium = (period: number, { periods }: Plant): number => 1 + 5e-5 * (1 - period / periods);
