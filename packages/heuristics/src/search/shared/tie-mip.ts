import { formulationFor, type Plant, sum } from "@lotsmith/core";
import type { Run, ScoredSchedule } from "../../run/method.ts";
import type { Task } from "../../run/task.ts";
import { TIES } from "../tuning/continuous.ts";
import { settleSchedule } from "./solve-encoding.ts";
import { amongEquals, tieWeights } from "./ties.ts";

interface Input {
  best: ScoredSchedule;
  formulation?: string;
  seed: number;
  limit: { timeLimit: number } | { nodeLimit: number };
}

/** Has the solver find the least changeover time at the best plan's cost. */
export const tieMip: Task<Input, { found?: ScoredSchedule; isProved: boolean }> = {
  name: "fewer changeovers by MIP",
  async perform({ best, formulation, seed, limit }, context) {
    const { plant, formulations } = context;
    const encoding = formulationFor(plant, formulation, formulations).build(plant);
    const start = encoding.encode?.(best.schedule);
    const model = amongEquals(plant, encoding.model, best.objective);
    const { reason, values } = await context.solve(model, { ...limit, start, seed });
    return {
      found: values && (await settleSchedule(context, encoding, values)),
      isProved: reason === "optimal",
    };
  },
};

function arcsOf({ machines, periods }: Plant): number {
  return periods * sum(machines.map(({ routes }) => routes.length ** 2));
}

/** Spends up to `work` on it, if the model is small enough for that. Returns whether nothing is left to gain. */
export async function breakTiesByMip(run: Run, work: number): Promise<boolean> {
  const { plant, best, seed, options } = run;
  const arcs = arcsOf(plant);
  // In discrete time a lot is a period's output, and only changeover time is left to choose.
  const hasNoTies = plant.discrete && (!tieWeights(plant).areCommon || plant.machines.every(takesNoTime));
  if (!best || hasNoTies) return true;
  if (arcs > TIES.arcsPerWork * work) return false;
  const limit =
    options.workLimit === undefined
      ? { timeLimit: work }
      : { nodeLimit: Math.ceil((TIES.nodeArcsPerWork * work) / arcs) };
  const { found, isProved } = await run.execute(tieMip, {
    best,
    formulation: options.formulation,
    seed,
    limit,
  });
  if (found) run.offerFrom(tieMip.name, found.schedule);
  return isProved;
}

function takesNoTime({ changeoverTime }: Plant["machines"][number]): boolean {
  return changeoverTime.every((row) => row.every((time) => time === 0));
}
