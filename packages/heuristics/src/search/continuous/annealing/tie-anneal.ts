import { type Plant, Random } from "@lotsmith/core";
import type { ScoredSchedule } from "../../../run/method.ts";
import type { JobResult, SearchTask } from "../../../run/portfolio/job.ts";
import type { Task, TaskContext } from "../../../run/task.ts";
import { tieWeights } from "../../shared/ties.ts";
import { ANNEALS, TIES } from "../../tuning/continuous.ts";
import { Editor } from "./editor.ts";
import { type Effort, Meter } from "../../shared/effort.ts";
import { MoveDeck } from "./move-deck.ts";
import { penaltiesFor } from "./penalties.ts";
import { scheduleOf, takeUp } from "./plan-transfer.ts";
import { choicesIn, wholePlant } from "./region.ts";
import { type WorkingPlan } from "./working-plan.ts";
import { temperatureAt } from "../../shared/cooling-curve.ts";

/** Costs this close are equal but for rounding. */
const SAME_COST = 1e-11;

interface Input {
  best: ScoredSchedule;
  effort: Effort;
  seed: number;
}

/** Anneals a valid plan's changeover time with the usual moves, over the valid plans that cost no more. */
export function coolTies(plan: WorkingPlan, random: Random, progress: () => number): void {
  const { plant } = plan;
  const [editor, deck] = [new Editor(plan, wholePlant(plant), random), new MoveDeck(plant)];
  const slack = SAME_COST * (1 + Math.abs(plan.cost));
  let least = { cost: plan.cost, tieWeight: plan.tieWeight };
  plan.journal.checkpoint();
  for (let done = progress(); done < 1; done = progress()) {
    const temperature = tieWeights(plant).usualTime * temperatureAt(TIES.heat, done);
    for (let left = ANNEALS.movesBetweenChecks; left > 0; left--) {
      const { tieWeight, steps } = plan;
      const kind = deck.draw(random);
      const most = tieWeight - temperature * Math.log(1 - random.fraction());
      const isKept = editor.make(deck.moves[kind])
        ? plan.settleAmongEquals(least.cost + slack, most)
        : plan.discard();
      deck.record(kind, plan.steps - steps, Math.min(1, Math.abs(plan.tieWeight - tieWeight) / temperature));
      if (!isKept || (plan.cost > least.cost - slack && plan.tieWeight >= least.tieWeight)) continue;
      least = { cost: Math.min(least.cost, plan.cost), tieWeight: plan.tieWeight };
      plan.journal.checkpoint();
    }
  }
  plan.journal.rollBack();
}

function annealAmongEquals({ best, effort, seed }: Input, context: TaskContext): ScoredSchedule {
  const meter = new Meter(effort, context);
  const plan = takeUp(context.plant, penaltiesFor(context.plant, TIES.severity), best.schedule);
  if (!plan.isValid) return best;
  meter.watch(plan);
  meter.restart();
  coolTies(plan, new Random(seed), () => meter.progress);
  return { schedule: scheduleOf(plan), objective: plan.cost };
}

export const tieAnnealing: Task<Input, ScoredSchedule> = {
  name: "fewer changeovers",
  perform: annealAmongEquals,
};

function leastTieWork(plant: Plant): number {
  return TIES.leastWorkPerChoice * choicesIn(plant);
}

/** The same task, which on a plant with common ties also takes needless changeovers out of the plan that it finds. */
export function breakingTies<Input extends { seed: number }, Output extends JobResult>(
  task: SearchTask<Input, Output>,
): SearchTask<Input, Output> {
  return {
    name: task.name,
    async perform(request, context) {
      const result = await task.perform(request, context);
      if (!result.found || !tieWeights(context.plant).areCommon || context.shouldStop()) return result;
      const work = Math.max(
        TIES.shareOfAJob * result.work,
        Math.min(result.work, leastTieWork(context.plant)),
      );
      const input = {
        best: result.found,
        effort: { work, counted: request.quiet },
        seed: request.input.seed,
      };
      return { ...result, found: annealAmongEquals(input, context), work: result.work + work };
    },
  };
}
