import type { Schedule } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { ANNEALS, RENT, SEVERITY } from "../../tuning/continuous.ts";
import type { Annealer } from "./annealer.ts";
import { needsRent, annealWithRent } from "./warehouse-rent.ts";
import {
  AnnealingContext,
  type AnnealingInput,
  type AnnealingOutput,
  type Candidate,
} from "./annealing-context.ts";
import { draftAfresh } from "../drafting/first-draft.ts";
import { scheduleOf } from "./plan-transfer.ts";

export interface WholeAnnealOutput extends AnnealingOutput {
  /** False suggests that the penalties are too mild. */
  endedValid: boolean;
  rent?: number[];
}

/** A plan that breaks a few rules because that was cheap mostly keeps them once it is not. */
function mended(context: AnnealingContext, annealer: Annealer): Annealer {
  const { meter, tuning, whole, size } = context;
  if (annealer.plan.isValid || annealer.plan.faults > 0 || meter.isStopped) return annealer;
  context.tuning = { ...tuning, severity: Math.min(SEVERITY.most, SEVERITY.mending * tuning.severity) };
  const strict = context.open(scheduleOf(annealer.plan));
  context.tuning = tuning;
  const end = meter.workDone * (1 + SEVERITY.shareForMending);
  const progress = (): number =>
    strict.best.isValid || meter.isStopped || meter.workDone > end ? 1 : strict.moves / size;
  strict.cool(whole, { hot: tuning.frozen, cold: tuning.frozen, progress, relaxedUntil: 0 });
  strict.returnToBest();
  return strict.plan.isValid ? strict : annealer;
}

function coolToEnd(context: AnnealingContext, annealer: Annealer, hot: number): WholeAnnealOutput {
  const { whole, meter, tuning } = context;
  annealer.cool(whole, {
    hot,
    cold: tuning.frozen,
    progress: meter.until(1),
    relaxedUntil: ANNEALS.relaxedShare,
  });
  const endedValid = annealer.plan.isValid;
  annealer.returnToBest();
  return { ...context.finish(mended(context, annealer)), endedValid, rent: tuning.rent };
}

/** Anneals the whole plant for the rest of the effort. `heat` is in melting temperatures. */
export function annealFrom(context: AnnealingContext, start: Schedule, heat: number): WholeAnnealOutput {
  const { melting, frozen } = context.tuning;
  if (!needsRent(context.plant)) return coolToEnd(context, context.open(start), heat * melting);
  const shape = annealWithRent(context, start, heat * melting, RENT.rentedShare);
  if (context.meter.isStopped) return { ...context.finish(), endedValid: true };
  return coolToEnd(context, context.open(shape), frozen);
}

/** Melts a plan and cools it into a new one, which is the result even if it is worse. */
export const annealing = searchTask<AnnealingInput & { start: Schedule; heat: number }, WholeAnnealOutput>(
  "annealing",
  ({ start, heat, ...input }, task) => {
    const context = new AnnealingContext(input, task);
    if (needsRent(context.plant)) return annealFrom(context, start, heat);
    const annealer = context.open(start);
    const hot = heat * input.tuning.melting;
    const melted = (): number =>
      Math.max(annealer.moves / (ANNEALS.meltingMoves * context.size), 10 * context.meter.progress);
    annealer.cool(context.whole, { hot, cold: hot, progress: melted, relaxedUntil: Infinity });
    annealer.forget();
    return coolToEnd(context, annealer, hot);
  },
);

/** A restart from a draft, which has `share` of the work and is then only warmed. It suits plants where each period has many lots. */
export const drafting = searchTask<AnnealingInput & { share: number; heat: number }, WholeAnnealOutput>(
  "drafting and annealing",
  ({ share, heat, ...input }, task) => {
    const context = new AnnealingContext(input, task);
    const { plant, random, meter } = context;
    const draft = draftAfresh(plant, random, meter, meter.until(share), { isRestart: true });
    return annealFrom(context, draft.schedule(), heat);
  },
);

interface StageInput extends AnnealingInput {
  start: Schedule;
  hot: number;
  cold: number;
  /** Whether lots must be whole batches by now. */
  isLate: boolean;
}

export interface StageOutput extends AnnealingOutput {
  /** Where the stage ended, which need not be the best plan that it met. */
  reached: Candidate;
}

/** One stretch of an anneal that several workers share. */
export const annealingStage = searchTask<StageInput, StageOutput>(
  "annealing together",
  ({ start, hot, cold, isLate, ...input }, task) => {
    const context = new AnnealingContext(input, task);
    const annealer = context.open(start);
    annealer.cool(context.whole, {
      hot,
      cold,
      progress: context.meter.until(1),
      relaxedUntil: isLate ? 0 : Infinity,
    });
    const { isValid, faults, cost } = annealer.plan;
    const reached = { schedule: scheduleOf(annealer.plan), isValid, faults, cost };
    annealer.returnToBest();
    return { ...context.finish(annealer), reached };
  },
);
