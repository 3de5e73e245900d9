import type { Random } from "@lotsmith/core";
import { ANNEALS } from "../../tuning/continuous.ts";
import { Editor } from "./editor.ts";
import { MoveDeck } from "./move-deck.ts";
import { type Region, wholePlant } from "./region.ts";
import type { WorkingPlan } from "./working-plan.ts";
import { type Heat, temperatureAt } from "../../shared/cooling-curve.ts";

/** How good a plan is: a valid one beats any other, then fewer faults win, then the lower cost. */
export interface Standing {
  isValid: boolean;
  faults: number;
  cost: number;
}

const WORST: Standing = { isValid: false, faults: Infinity, cost: Infinity };

export function beats(a: Standing, b: Standing): boolean {
  if (a.isValid !== b.isValid) return a.isValid;
  return Math.abs(a.faults - b.faults) > 1e-7
    ? a.faults < b.faults
    : a.cost < b.cost - 1e-9 * (1 + Math.abs(b.cost));
}

export interface Cooling extends Heat {
  /** From 0 to 1 over the anneal, which ends at 1. */
  progress(): number;
  /** Until this progress, lots need not be whole batches. */
  relaxedUntil: number;
}

/** Simulated annealing on a working plan. The journal's checkpoint is always the best plan met. */
export class Annealer {
  readonly plan: WorkingPlan;
  readonly random: Random;
  readonly best: Standing = { ...WORST };
  moves = 0;
  /** Accepted rises in cost, each counted in temperatures and at most 1. */
  climbs = 0;
  readonly #editor: Editor;
  readonly #deck: MoveDeck;

  constructor(plan: WorkingPlan, random: Random) {
    this.plan = plan;
    this.random = random;
    this.#editor = new Editor(plan, wholePlant(plan.plant), random);
    this.#deck = new MoveDeck(plan.plant);
    this.keep();
  }

  /** Makes the current plan the one to beat and to return to. */
  keep(): void {
    const { plan, best } = this;
    best.isValid = plan.isValid;
    best.faults = plan.faults;
    best.cost = plan.cost;
    plan.journal.checkpoint();
  }

  keepIfBest(): void {
    if (!this.plan.sizer.isRelaxed && beats(this.plan, this.best)) this.keep();
  }

  /** Lets the next plan met be the best, however poor. */
  forget(): void {
    this.keep();
    Object.assign(this.best, WORST);
  }

  /** Cools, and stays where that ends. */
  cool(region: Region, { hot, cold, progress, relaxedUntil }: Cooling): void {
    const { sizer } = this.plan;
    this.#editor.region = region;
    if (relaxedUntil > 0) sizer.relaxBatches();
    for (let done = progress(); done < 1; done = progress()) {
      if (done >= relaxedUntil && sizer.isRelaxed) this.roundToBatches();
      this.wander(temperatureAt({ hot, cold }, done), ANNEALS.movesBetweenChecks);
    }
  }

  /** Goes back to the best plan met, which may be the one that it began with. */
  returnToBest(): void {
    if (this.plan.sizer.isRelaxed) this.roundToBatches();
    this.plan.journal.rollBack();
  }

  /** Tries moves at one temperature, and stays where they lead. */
  wander(temperature: number, moves: number): void {
    for (let left = moves; left > 0; left--) this.#tryMove(temperature);
    this.moves += moves;
  }

  roundToBatches(): void {
    this.plan.sizer.requireBatches();
    if (this.plan.settleAnyway()) this.keepIfBest();
    else this.plan.journal.rollBack();
  }

  #tryMove(temperature: number): void {
    const { plan, random } = this;
    const { cost, steps } = plan;
    const kind = this.#deck.draw(random);
    // Drawing the threshold first lets the sizing give up on a move as soon as it is past it.
    const cutoff = cost - temperature * Math.log(1 - random.fraction());
    const isEdited = this.#editor.make(this.#deck.moves[kind]);
    const isAccepted = isEdited ? plan.settle(cutoff) : plan.discard();
    const change = isAccepted ? Math.min(1, Math.abs(plan.cost - cost) / temperature) : 0;
    this.#deck.record(kind, plan.steps - steps, change);
    if (!isAccepted) return;
    if (plan.cost > cost) this.climbs += change;
    this.keepIfBest();
  }
}
