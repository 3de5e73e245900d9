import { clamp, type Plant, Random, type Schedule } from "@lotsmith/core";
import type { ScoredSchedule } from "../../../run/method.ts";
import { drawWindow, relatedMachines } from "../shared/window.ts";
import { ANNEALS } from "../../tuning/discrete.ts";
import { firstPlan } from "./first-plan.ts";
import { Proposer } from "./proposer.ts";
import { isValid } from "./tally.ts";
import { scheduleOf, type Snapshot, WorkingPlan } from "./working-plan.ts";

/** The median and the first decile of what valid moves for the worse add to the cost. They set all temperatures. */
interface Rises {
  usual: number;
  small: number;
}

/** Evenly on a logarithmic scale. */
export function drawScale([least, most]: readonly [number, number], random: Random): number {
  return least * (most / least) ** random.fraction();
}

/** Simulated annealing. Broken rules are allowed at a price, which rises while any is broken. */
export class Annealer {
  readonly #plan: WorkingPlan;
  readonly #random: Random;
  readonly #proposer: Proposer;
  readonly #rises: Rises;
  #bestCost = Infinity;
  /** Undefined while the plan in hand is the best: a copy is only taken on leaving it. */
  #best: Snapshot | undefined;

  /** `start` may break rules; without one, a plan is built afresh. */
  constructor(plant: Plant, seed: number, start?: Schedule) {
    this.#random = new Random(seed);
    this.#plan = new WorkingPlan(plant, start ?? firstPlan(plant, this.#random));
    this.#proposer = new Proposer(this.#plan, this.#random);
    this.#rises = this.#sampleRises();
    this.#noteIfBest();
  }

  get bestCost(): number {
    return this.#bestCost;
  }

  best(): ScoredSchedule | undefined {
    if (this.#bestCost === Infinity) return undefined;
    return {
      schedule: scheduleOf(this.#plan.plant, this.#best ?? this.#plan.snapshot()),
      objective: this.#bestCost,
    };
  }

  /**
   * One run of `steps`, from a temperature of `heat` usual rises.
   * Asks `goesOn` between stages, which last well under a millisecond on most plants.
   */
  cool(heat: number, steps: number, goesOn: () => boolean): void {
    const { total } = this.#plan;
    const { usual, small } = this.#rises;
    const hot = heat * usual;
    const cold = Math.min(hot, clamp(ANNEALS.cold.small * small, 1e-4 * usual, ANNEALS.cold.usual * usual));
    const before = total.steps;
    let penalty = 3 * usual;
    for (let progress = 0; progress < 1 && goesOn();) {
      const temperature = hot * (cold / hot) ** progress;
      this.#stage(temperature, penalty);
      const advance = (total.steps - before) / steps - progress;
      const factor = Math.exp(Math.min(0.2, ANNEALS.penaltyRange * advance));
      penalty = Math.max(temperature, isValid(total) ? penalty / factor : penalty * factor);
      // No price gets it out of this corner, so let it wander.
      if (penalty > ANNEALS.hopelessPenalty * usual) penalty = temperature;
      progress += advance;
    }
  }

  /**
   * Short runs on one window after another, each from the best plan. A run on the whole of a long plan must do
   * better everywhere at once to gain anything, while gains in windows add up.
   */
  refine(steps: number, goesOn: () => boolean): void {
    const { plant, total } = this.#plan;
    const random = this.#random;
    for (const end = total.steps + steps; total.steps < end && goesOn();) {
      const machines = relatedMachines(plant, random);
      const cells = drawScale(ANNEALS.windowCells, random);
      this.#proposer.focusOn(drawWindow(plant, machines, cells / machines.length, random));
      this.cool(
        drawScale(ANNEALS.windowHeat, random),
        Math.min(end - total.steps, cells * ANNEALS.stepsPerCell),
        goesOn,
      );
      // A plan that ties with the best is kept, so that the search can drift.
      if (!this.#best || (isValid(total) && total.cost <= this.#bestCost)) continue;
      this.#plan.restore(this.#best);
    }
  }

  #stage(temperature: number, penalty: number): void {
    const plan = this.#plan;
    const { change } = plan;
    for (let move = 0; move < ANNEALS.movesPerStage; move++) {
      const rise = this.#proposer.propose() ? change.cost + penalty * change.faults : Infinity;
      if (rise <= 0 || (rise < 20 * temperature && this.#random.fraction() < Math.exp(-rise / temperature)))
        this.#accept();
      else plan.discard();
    }
    plan.total.steps += ANNEALS.stepsPerMove * ANNEALS.movesPerStage;
  }

  #accept(): void {
    const { change } = this.#plan;
    const leavesBest = !this.#best && this.#bestCost < Infinity && (change.cost > 0 || !isValid(change));
    if (leavesBest) this.#best = this.#plan.snapshot();
    this.#plan.commit();
    this.#noteIfBest();
  }

  #noteIfBest(): void {
    const { total } = this.#plan;
    if (!isValid(total) || total.cost >= this.#bestCost - 1e-9 * Math.abs(total.cost)) return;
    this.#bestCost = total.cost;
    this.#best = undefined;
  }

  #sampleRises(): Rises {
    const { change, total } = this.#plan;
    const rises: number[] = [];
    const noise = 1e-10 * Math.abs(total.cost);
    for (let move = 0; move < ANNEALS.sampledMoves; move++) {
      const isMove = this.#proposer.propose();
      if (isMove && change.cost > noise && isValid(change)) rises.push(change.cost);
      this.#plan.discard();
    }
    rises.sort((a, b) => a - b);
    return {
      usual: rises[rises.length >> 1] ?? (Math.abs(total.cost) / 10 || 1),
      small: rises[Math.floor(rises.length / 10)] ?? 0,
    };
  }
}
