import { type Plant, Random, type Schedule } from "@lotsmith/core";
import type { JobResult } from "../../../run/portfolio/job.ts";
import type { TaskContext } from "../../../run/task.ts";
import { ANNEALS } from "../../tuning/continuous.ts";
import { Annealer, type Standing } from "./annealer.ts";
import { type Effort, Meter } from "../../shared/effort.ts";
import { penaltiesFor } from "./penalties.ts";
import { scheduleOf, takeUp } from "./plan-transfer.ts";
import { type Region, sizeOf, wholePlant } from "./region.ts";
import type { Temperatures } from "./temperature.ts";
import type { WorkingPlan } from "./working-plan.ts";

/** What the search has learnt about a plant. */
export interface Tuning extends Temperatures {
  /** Scales the penalties. */
  severity: number;
  /** By period, the price of warehouse room at which the last anneal of a large plant ended. */
  rent?: number[];
}

export interface AnnealingInput {
  effort: Effort;
  tuning: Tuning;
  seed: number;
  /** See `Penalties`. */
  timePrices?: Float64Array[];
}

/** A plan that the search may go on from, valid or not. */
export interface Candidate extends Standing {
  schedule: Schedule;
}

export interface AnnealingOutput extends JobResult {
  /** Absent if the run stopped before there was one. */
  candidate?: Candidate;
}

/** What every annealing task needs: a plan to work on, a meter, and the way to a result. */
export class AnnealingContext {
  readonly plant: Plant;
  readonly whole: Region;
  readonly size: number;
  readonly random: Random;
  readonly meter: Meter;
  tuning: Tuning;
  readonly #timePrices: Float64Array[] | undefined;
  #annealer: Annealer | undefined;
  #earlierMoves = 0;

  constructor(
    { effort, tuning, seed, timePrices }: AnnealingInput,
    context: Pick<TaskContext, "plant" | "shouldStop">,
  ) {
    this.plant = context.plant;
    this.whole = wholePlant(this.plant);
    this.size = sizeOf(this.plant, this.whole);
    this.random = new Random(seed);
    this.meter = new Meter(effort, context);
    this.tuning = tuning;
    this.#timePrices = timePrices;
  }

  /** With a `rent`, the plan keeps neither the warehouse's limit nor whole batches. */
  sized(schedule: Schedule, rent?: number[]): WorkingPlan {
    return takeUp(
      this.plant,
      { ...penaltiesFor(this.plant, this.tuning.severity), rent, timePrices: this.#timePrices },
      schedule,
    );
  }

  /** Begins to work on a schedule, in place of the last one. */
  open(schedule: Schedule, rent?: number[]): Annealer {
    const plan = this.sized(schedule, rent);
    plan.breachCharge = ANNEALS.breachCharge * this.tuning.melting;
    this.meter.watch(plan);
    this.#earlierMoves += this.#annealer?.moves ?? 0;
    return (this.#annealer = new Annealer(plan, this.random));
  }

  /** The result, from an annealer that is on its best plan; without one, only the work done. */
  finish(annealer?: Annealer): AnnealingOutput {
    const done = { work: this.meter.workDone, moves: this.#earlierMoves + (this.#annealer?.moves ?? 0) };
    if (!annealer) return done;
    const { isValid, faults, cost } = annealer.plan;
    const schedule = scheduleOf(annealer.plan);
    return {
      ...done,
      candidate: { schedule, isValid, faults, cost },
      found: isValid ? { schedule, objective: cost } : undefined,
    };
  }
}
