import { type Random, range } from "@lotsmith/core";
import type { Window } from "../shared/window.ts";
import { MOVES } from "../../tuning/discrete.ts";
import { LotMoves } from "./lot-moves.ts";
import { retimeBackwards, retimeForwards } from "./retime.ts";
import { SupplyMoves } from "./supply-moves.ts";
import type { WorkingPlan } from "./working-plan.ts";

type Move = keyof typeof MOVES.weights;

/** Draws random moves and writes them into a plan's draft. */
export class Proposer {
  readonly #plan: WorkingPlan;
  readonly #random: Random;
  readonly #lots: LotMoves;
  readonly #supply: SupplyMoves;
  /** Each move that applies to the plant, as many times as its weight. */
  readonly #moves: Move[];
  #window: Window;
  #orders: number[];

  constructor(plan: WorkingPlan, random: Random) {
    [this.#plan, this.#random] = [plan, random];
    this.#lots = new LotMoves(plan, random);
    this.#supply = new SupplyMoves(plan, random);
    this.#window = { machines: range(plan.sequences.length), first: 0, length: plan.plant.periods };
    this.#orders = range(plan.plant.orders.length);
    const sharesProducts = plan.plant.products.some(({ machines }) => machines.length > 1);
    const applies: Partial<Record<Move, boolean>> = {
      transfer: sharesProducts,
      exchange: sharesProducts,
      order: plan.plant.orders.length > 0,
    };
    this.#moves = (Object.keys(MOVES.weights) as Move[]).flatMap((move) =>
      applies[move] === false ? [] : new Array<Move>(MOVES.weights[move]).fill(move),
    );
  }

  /** From now on moves begin inside the window, though they may reach beyond it. */
  focusOn(window: Window): void {
    const end = window.first + window.length;
    this.#window = window;
    this.#orders = this.#plan.plant.orders.flatMap(({ first, last }, order) =>
      last >= window.first && first < end ? [order] : [],
    );
  }

  /** Drafts and prices a move. If it returns false, the draft is only fit to be discarded. */
  propose(): boolean {
    const plan = this.#plan;
    const move = this.#moves[this.#random.below(this.#moves.length)];
    const style = this.#random.fraction();
    const latest = move !== "shift" && style < MOVES.latestShare;
    const forwards = move === "shift" ? style < 0.5 : style >= MOVES.latestShare + MOVES.pushEarlierShare;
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
    if (move === "order") return this.#orders.length > 0 && this.#supply.reconsiderOrder(this.#orders);
    const { machines, first, length } = this.#window;
    const period = first + this.#random.below(length);
    if (move === "cover") return this.#supply.cover(period);
    const sequence = this.#plan.edit(this.#random.pick(machines));
    if (move === "insert" || sequence.lots.count === 0) return this.#supply.insert(sequence, period);
    const lot = Math.min(sequence.indexAt(period), sequence.lots.count - 1);
    switch (move) {
      case "relocate":
        return this.#lots.relocate(sequence, lot, latest);
      case "swap":
        return this.#lots.swap(sequence, lot, latest);
      case "shift":
        return this.#lots.shift(sequence, lot, forwards);
      case "remove":
        return this.#lots.remove(sequence, lot);
      case "replace":
        return this.#lots.replace(sequence, lot);
      default:
        return this.#lots.transfer(sequence, lot, move === "exchange");
    }
  }
}
