import type { Random } from "@lotsmith/core";
import { LotMoves } from "./lot-moves.ts";
import { retimeBackwards, retimeForwards } from "./retime.ts";
import { SupplyMoves } from "./supply-moves.ts";
import type { WorkingPlan } from "./working-plan.ts";

const WEIGHTS = {
  relocate: 36,
  swap: 18,
  shift: 10,
  remove: 2,
  replace: 3,
  insert: 3,
  cover: 6,
  transfer: 14,
  exchange: 14,
  order: 20,
};
type Move = keyof typeof WEIGHTS;

/** How lots make room for an edit: by going as late as stock allows, or only by being pushed. */
const LATEST_SHARE = 0.6;
const PUSH_EARLIER_SHARE = 0.2;

/** Draws random moves and writes them into a plan's draft. */
export class Proposer {
  readonly #plan: WorkingPlan;
  readonly #random: Random;
  readonly #lots: LotMoves;
  readonly #supply: SupplyMoves;
  /** Each move that applies to the plant, as many times as its weight. */
  readonly #moves: Move[];

  constructor(plan: WorkingPlan, random: Random) {
    [this.#plan, this.#random] = [plan, random];
    this.#lots = new LotMoves(plan, random);
    this.#supply = new SupplyMoves(plan, random);
    const sharesProducts = plan.plant.products.some(({ machines }) => machines.length > 1);
    const applies: Partial<Record<Move, boolean>> = {
      transfer: sharesProducts,
      exchange: sharesProducts,
      order: plan.plant.orders.length > 0,
    };
    this.#moves = (Object.keys(WEIGHTS) as Move[]).flatMap((move) =>
      applies[move] === false ? [] : new Array<Move>(WEIGHTS[move]).fill(move),
    );
  }

  /** Drafts and prices a move. If it returns false, the draft is only fit to be discarded. */
  propose(): boolean {
    const plan = this.#plan;
    const move = this.#moves[this.#random.below(this.#moves.length)];
    const style = this.#random.fraction();
    const latest = move !== "shift" && style < LATEST_SHARE;
    const forwards = move === "shift" ? style < 0.5 : style >= LATEST_SHARE + PUSH_EARLIER_SHARE;
    if (!this.#edit(move, latest, forwards)) return false;
    const closeUp = this.#random.chance(0.5);
    for (const sequence of plan.edited) {
      if (!sequence.isEdited) continue;
      if (forwards) retimeForwards(sequence, closeUp);
      else if (!retimeBackwards(sequence, closeUp, latest ? plan.ledger : undefined)) return false;
    }
    plan.price();
    return true;
  }

  #edit(move: Move, latest: boolean, forwards: boolean): boolean {
    if (move === "cover") return this.#supply.cover();
    if (move === "order") return this.#supply.reconsiderOrder();
    const machine = this.#random.below(this.#plan.sequences.length);
    const sequence = this.#plan.edit(machine);
    if (move === "insert" || sequence.lots.count === 0) return this.#supply.insert(machine);
    switch (move) {
      case "relocate":
        return this.#lots.relocate(sequence, latest);
      case "swap":
        return this.#lots.swap(sequence, latest);
      case "shift":
        return this.#lots.shift(sequence, forwards);
      case "remove":
        return this.#lots.remove(sequence);
      case "replace":
        return this.#lots.replace(sequence);
      default:
        return this.#lots.transfer(sequence, move === "exchange");
    }
  }
}
