import { type Plant, type Random, sum, usesFeature } from "@lotsmith/core";
import { detoursOf } from "./detours.ts";
import type { Move } from "./editor.ts";
import { BATCH_MOVES, DETOUR_MOVES, MACHINE_MOVES, SEQUENCE_MOVES, withDetours } from "./lot-moves.ts";
import { ORDER_MOVES } from "./order-moves.ts";

const CARDS = 256;
const DRAWS_BETWEEN_DEALS = 8192;
const MEMORY = 0.95;
/** The part of the deck that is dealt evenly, so that no kind of move dies out. */
const EVEN_SHARE = 0.3;

/** Draws kinds of move, favouring those that have lately changed the plan most for their work. */
export class MoveDeck {
  readonly moves: Move[];
  readonly #cards = new Int32Array(CARDS);
  readonly #change: Float64Array;
  readonly #work: Float64Array;
  #draws = 0;

  constructor(plant: Plant) {
    const moves = [
      ...SEQUENCE_MOVES,
      ...(plant.products.some((product) => product.machines.length > 1) ? MACHINE_MOVES : []),
      ...(usesFeature(plant, "whole batches") ? BATCH_MOVES : []),
      ...(usesFeature(plant, "orders") ? ORDER_MOVES : []),
    ];
    const hasChoiceOfWay = detoursOf(plant).some((detours) =>
      detours.some((detour) => detour?.isAlwaysBest === false),
    );
    this.moves = hasChoiceOfWay ? [...moves, ...moves.map(withDetours), ...DETOUR_MOVES] : moves;
    this.#change = new Float64Array(this.moves.length).fill(1);
    this.#work = new Float64Array(this.moves.length).fill(1);
  }

  /** An index into `moves`. */
  draw(random: Random): number {
    if (this.#draws++ % DRAWS_BETWEEN_DEALS === 0) this.#deal();
    return this.#cards[random.below(CARDS)];
  }

  record(kind: number, work: number, change: number): void {
    this.#work[kind] += work;
    this.#change[kind] += change;
  }

  #deal(): void {
    const yields = this.#change.map((change, kind) => (change + 1e-3) / this.#work[kind]);
    const total = sum(yields);
    let dealt = 0;
    yields.forEach((value, kind) => {
      this.#cards.fill(kind, Math.round(dealt * CARDS));
      dealt += EVEN_SHARE / yields.length + ((1 - EVEN_SHARE) * value) / total;
      this.#change[kind] *= MEMORY;
      this.#work[kind] *= MEMORY;
    });
  }
}
