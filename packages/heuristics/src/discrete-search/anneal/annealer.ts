import { clamp, type Plant, Random, type Schedule } from "@lotsmith/core";
import type { ScoredSchedule } from "../../run/method.ts";
import { firstPlan } from "./first-plan.ts";
import { Proposer } from "./proposer.ts";
import { isValid } from "./tally.ts";
import { scheduleOf, type Snapshot, WorkingPlan } from "./working-plan.ts";

export interface Cooling {
  /** It may break rules. Default: a plan built afresh. */
  start?: Schedule;
  /** The first temperature, as a share of the usual cost of a move for the worse. */
  heat: number;
  /** The length of the run, as `Tally.steps`. */
  steps: number;
  seed: number;
}

/** What drawing and drafting a move costs, in steps. */
const STEPS_PER_MOVE = 40;
const MOVES_PER_STAGE = 200;
const SAMPLED_MOVES = 3000;
/** The last temperature, as a share of the usual cost of a move for the worse, and of a small such cost. */
const COLD = { usual: 0.015, small: 0.15 };
/** Over a whole run, the logarithm of the price of a fault can change by this much. */
const PENALTY_RANGE = 400;
const HOPELESS_PENALTY = 1e5;

/** One cooling run of simulated annealing. Broken rules are allowed at a price, which rises while any is broken. */
export class Annealer {
  readonly #plan: WorkingPlan;
  readonly #cooling: Cooling;
  readonly #random: Random;
  readonly #proposer: Proposer;
  #bestCost = Infinity;
  /** Undefined while the plan in hand is the best: a copy is only taken on leaving it. */
  #best: Snapshot | undefined;

  constructor(plant: Plant, cooling: Cooling) {
    this.#cooling = cooling;
    this.#random = new Random(cooling.seed);
    this.#plan = new WorkingPlan(plant, cooling.start ?? firstPlan(plant, this.#random));
    this.#proposer = new Proposer(this.#plan, this.#random);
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

  /** Asks `goesOn` between stages, which last well under a millisecond on most plants. */
  run(goesOn: () => boolean): void {
    const { total } = this.#plan;
    const { usual, small } = this.#sampleRises();
    const hot = this.#cooling.heat * usual;
    const cold = Math.min(hot, clamp(COLD.small * small, 1e-4 * usual, COLD.usual * usual));
    let penalty = 3 * usual;
    total.steps = 0;
    for (let progress = 0; progress < 1 && goesOn();) {
      const temperature = hot * (cold / hot) ** progress;
      this.#stage(temperature, penalty);
      const advance = total.steps / this.#cooling.steps - progress;
      const factor = Math.exp(Math.min(0.2, PENALTY_RANGE * advance));
      penalty = Math.max(temperature, isValid(total) ? penalty / factor : penalty * factor);
      // No price gets it out of this corner, so let it wander.
      if (penalty > HOPELESS_PENALTY * usual) penalty = temperature;
      progress += advance;
    }
  }

  #stage(temperature: number, penalty: number): void {
    const plan = this.#plan;
    const { change } = plan;
    for (let move = 0; move < MOVES_PER_STAGE; move++) {
      const rise = this.#proposer.propose() ? change.cost + penalty * change.faults : Infinity;
      if (rise <= 0 || (rise < 20 * temperature && this.#random.fraction() < Math.exp(-rise / temperature)))
        this.#accept();
      else plan.discard();
    }
    plan.total.steps += STEPS_PER_MOVE * MOVES_PER_STAGE;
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

  /** The median and the first decile of what moves that keep the rules as they are add to the cost. */
  #sampleRises(): { usual: number; small: number } {
    const { change, total } = this.#plan;
    const rises: number[] = [];
    const noise = 1e-10 * Math.abs(total.cost);
    for (let move = 0; move < SAMPLED_MOVES; move++) {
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
