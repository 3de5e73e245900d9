import { compilePlant, countShortages, type Plant, sum } from "@lotsmith/core";
import type { ExplainTask } from "../run/explanation.ts";
import { Diagnosis } from "./diagnosis.ts";

/** Roughly the changeover columns that can be built and presolved in a second. */
const ARCS_PER_SECOND = 10_000;
const MOST_ARCS = 200_000;

function fitsExactModel({ machines, periods }: Plant, seconds: number): boolean {
  const arcs = periods * sum(machines.map(({ routes }) => routes.length ** 2));
  return arcs <= Math.min(MOST_ARCS, ARCS_PER_SECOND * seconds);
}

/** For a run that ended without a plan: what cannot be met, and what would help. */
export const explainTask: ExplainTask = {
  name: "explain",
  async perform({ seconds }, context) {
    const stated = compilePlant(context.plant.problem);
    const shortages = countShortages(stated);
    if (shortages.length > 0) context.proveInfeasible();
    if (!fitsExactModel(context.plant, seconds)) return shortages;
    return [...shortages, ...(await new Diagnosis(context, stated, seconds).changesThatHelp())];
  },
};
