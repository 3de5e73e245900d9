import { buildFixedSequences } from "./fixed-sequences.ts";
import type { Schedule } from "@lotsmith/core";
import { type Run, type ScoredSchedule, scoreSchedule, type TaskContext } from "@lotsmith/heuristics";

/** Sizing in whole batches is a MIP of its own, and must not eat the search's time. */
const SIZING_SHARE = 0.25;
const LEAST_SIZING_SECONDS = 0.5;

/** The user's start, or else making nothing where lateness is allowed: a plan even if no worker gets going in time. */
export function openingPlan(run: Run): Schedule | undefined {
  const idle = run.best ? undefined : scoreSchedule(run.plant, { lots: [], deliveries: [] });
  if (idle) run.offerFrom("making nothing", idle.schedule);
  return run.best?.schedule;
}

/** The best plan of a task whose trial sequences may well break the rules. Only valid ones reach the run. */
export class PlanKeeper {
  best: ScoredSchedule | undefined;
  readonly #context: TaskContext;

  constructor(context: TaskContext, start: Schedule | undefined) {
    this.#context = context;
    if (start) this.consider(start);
  }

  /** The best plan, unless it makes nothing: a solver finds better starts than that by itself. */
  get start(): Schedule | undefined {
    return this.best?.schedule.lots.length ? this.best.schedule : undefined;
  }

  consider(schedule: Schedule): void {
    const scored = scoreSchedule(this.#context.plant, schedule);
    if (!scored || (this.best && scored.objective >= this.best.objective)) return;
    this.best = scored;
    this.#context.offer(schedule);
  }

  /** Fixes the order of the lots and solves for their quantities, with the changeovers now known. */
  async resize(lots: Schedule["lots"]): Promise<void> {
    const fixed = buildFixedSequences(this.#context.plant, lots);
    if (!fixed) return;
    const timeLimit = Math.max(LEAST_SIZING_SECONDS, SIZING_SHARE * this.#context.secondsLeft());
    const { values } = await this.#context.solve(fixed.model, { timeLimit, emphasis: "solutions" });
    if (values) this.consider(fixed.decode(values));
  }
}
