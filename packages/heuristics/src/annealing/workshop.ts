import { type Plant, Random, type Schedule } from "@lotsmith/core";
import type { Finding } from "../portfolio/activity.ts";
import type { TaskContext } from "../run/task.ts";
import { Annealer, type Standing } from "./annealer.ts";
import { type Effort, Meter } from "./effort.ts";
import { penaltiesFor } from "./penalties.ts";
import { loadSchedule, scheduleOf } from "./plan-transfer.ts";
import { type Region, sizeOf, wholePlant } from "./region.ts";
import { WorkingPlan } from "./working-plan.ts";

/** The coldest temperature, as a share of the melting one. Below it, hardly a move is accepted. */
export const FROZEN = 1 / 30;

export const NO_LOTS: Schedule = { lots: [], deliveries: [] };

/** What the search has learnt about a plant. */
export interface Tuning {
  meltingTemperature: number;
  /** Scales the penalties. */
  severity: number;
}

export interface AnnealingInput {
  effort: Effort;
  tuning: Tuning;
  seed: number;
}

/** A plan that the search may go on from, valid or not. */
export interface Candidate extends Standing {
  schedule: Schedule;
}

export interface AnnealingOutput extends Finding {
  /** Absent if the run stopped before there was one. */
  candidate?: Candidate;
  moves: number;
}

/** What every annealing task needs: a plan to work on, a meter, and the way to a result. */
export class Workshop {
  readonly plant: Plant;
  readonly whole: Region;
  readonly size: number;
  readonly random: Random;
  readonly meter: Meter;
  tuning: Tuning;
  #annealer: Annealer | undefined;
  #earlierMoves = 0;

  constructor({ effort, tuning, seed }: AnnealingInput, context: Pick<TaskContext, "plant" | "shouldStop">) {
    this.plant = context.plant;
    this.whole = wholePlant(this.plant);
    this.size = sizeOf(this.plant, this.whole);
    this.random = new Random(seed);
    this.meter = new Meter(effort, context);
    this.tuning = tuning;
  }

  /** Takes up a schedule. With a `rent`, the plan is only a sketch: it keeps neither warehouse nor whole batches. */
  open(schedule: Schedule, rent?: number[]): Annealer {
    const plan = new WorkingPlan(this.plant, { ...penaltiesFor(this.plant, this.tuning.severity), rent });
    plan.breachCharge = this.tuning.meltingTemperature;
    if (rent) plan.sizer.relaxBatches();
    loadSchedule(plan, schedule);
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
