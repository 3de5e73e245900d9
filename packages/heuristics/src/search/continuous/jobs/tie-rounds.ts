import { Random, range } from "@lotsmith/core";
import type { Run } from "../../../run/method.ts";
import { breakTiesByMip } from "../../shared/tie-mip.ts";
import { tieWeights } from "../../shared/ties.ts";
import { TIES } from "../../tuning/continuous.ts";
import { choicesIn } from "../annealing/region.ts";
import { tieAnnealing } from "../annealing/tie-anneal.ts";

/** One anneal on each thread. Returns whether the run took any of their plans. */
async function annealRound(run: Run, work: number, random: Random): Promise<boolean> {
  const best = run.best!;
  const effort = { work, counted: run.options.workLimit !== undefined };
  const plans = await Promise.all(
    range(run.threads).map(() => run.execute(tieAnnealing, { best, effort, seed: random.seed() })),
  );
  for (const { schedule } of plans) run.offerFrom(tieAnnealing.name, schedule);
  return run.best !== best;
}

/** Once the cost is proved: the solver, for a small plant; or else anneals that grow until they stop gaining. */
export async function breakTies(run: Run): Promise<void> {
  if (await breakTiesByMip(run, TIES.mipWork.first)) return;
  const { timeIsOpen } = tieWeights(run.plant);
  const random = new Random(run.seed);
  let work = Math.max(TIES.firstRound.least, TIES.firstRound.perChoice * choicesIn(run.plant));
  let workLeft = (run.options.workLimit ?? Infinity) / run.threads;
  for (let fruitless = 0; fruitless < (timeIsOpen ? TIES.patience : 1); work *= 2) {
    const allowed = Math.min(work, workLeft, 0.8 * run.secondsLeft());
    if (allowed < work / 2) return;
    fruitless = (await annealRound(run, allowed, random)) ? 0 : fruitless + 1;
    workLeft -= allowed;
  }
  if (timeIsOpen) await breakTiesByMip(run, Math.min(TIES.mipWork.afterAnneals, workLeft));
}
