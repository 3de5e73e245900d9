import { hasRepeats, type Plant, type Random, sum, usesFeature } from "@lotsmith/core";
import { MOVES } from "../../tuning/continuous.ts";
import { CHAIN_MOVES } from "./chain-moves.ts";
import { detoursOf } from "./detours.ts";
import type { Move } from "./editor.ts";
import { BATCH_MOVES, DETOUR_MOVES, MACHINE_MOVES, SEQUENCE_MOVES, withDetours } from "./lot-moves.ts";
import { livesOnOrders, ORDER_MOVES } from "./order-moves.ts";
import { SHARED_LOT_MOVES } from "./shared-lot-moves.ts";
import { STOP_MOVES, withTimeAhead } from "./span-moves.ts";
import { mayStop } from "./timetable.ts";

/** Draws kinds of move, favouring those that have lately changed the plan most for their work. */
export class MoveDeck {
  readonly moves: Move[];
  readonly #cards = new Int32Array(MOVES.cards);
  readonly #change: Float64Array;
  readonly #work: Float64Array;
  #drawsLeft = 0;
  #stepsLeft = 0;

  constructor(plant: Plant) {
    const moves = [
      ...SEQUENCE_MOVES,
      ...(plant.products.some((product) => product.machines.length > 1) ? MACHINE_MOVES : []),
      ...(usesFeature(plant, "whole batches") || plant.machines.some(hasRepeats) ? BATCH_MOVES : []),
      ...(usesFeature(plant, "orders") ? ORDER_MOVES : []),
      ...(livesOnOrders(plant) ? SHARED_LOT_MOVES : []),
      ...(usesFeature(plant, "components") ? CHAIN_MOVES : []),
    ];
    const hasChoiceOfWay = detoursOf(plant).some((detours) =>
      detours.some((detour) => detour?.isAlwaysBest === false),
    );
    this.moves = [
      ...moves,
      ...(hasChoiceOfWay ? [...moves.map(withDetours), ...DETOUR_MOVES] : []),
      ...(usesFeature(plant, "runs across periods") ? moves.map(withTimeAhead) : []),
      ...(plant.machines.some(mayStop) ? STOP_MOVES : []),
    ];
    this.#change = new Float64Array(this.moves.length).fill(1);
    this.#work = new Float64Array(this.moves.length).fill(1);
  }

  /** An index into `moves`. */
  draw(random: Random): number {
    if (this.#drawsLeft-- <= 0 || this.#stepsLeft < 0) this.#deal();
    return this.#cards[random.below(MOVES.cards)];
  }

  record(kind: number, work: number, change: number): void {
    this.#stepsLeft -= work;
    this.#work[kind] += work;
    this.#change[kind] += change;
  }

  #deal(): void {
    [this.#drawsLeft, this.#stepsLeft] = [MOVES.drawsBetweenDeals - 1, MOVES.stepsBetweenDeals];
    const yields = this.#change.map((change, kind) => (change + 1e-3) / this.#work[kind]);
    const total = sum(yields);
    let dealt = 0;
    yields.forEach((value, kind) => {
      this.#cards.fill(kind, Math.round(dealt * MOVES.cards));
      dealt += MOVES.evenShare / yields.length + ((1 - MOVES.evenShare) * value) / total;
      this.#change[kind] *= MOVES.memory;
      this.#work[kind] *= MOVES.memory;
    });
  }
}
