import { clamp, type Random } from "@lotsmith/core";
import { MOVES } from "../../tuning/discrete.ts";
import { Block, placeFor, runEnd, runStart } from "./block.ts";
import type { LotSequence } from "./lot-sequence.ts";
import type { WorkingPlan } from "./working-plan.ts";

/** Edits to a block around the lot given. Each returns false if it finds nothing to do; retiming comes after. */
export class LotMoves {
  readonly #plan: WorkingPlan;
  readonly #random: Random;
  readonly #block = new Block();
  readonly #other = new Block();

  constructor(plan: WorkingPlan, random: Random) {
    [this.#plan, this.#random] = [plan, random];
  }

  /** Moves a block to another run of its product, or between any two runs nearby. */
  relocate(sequence: LotSequence, lot: number, keepPeriods: boolean): boolean {
    const { lots } = sequence;
    const block = this.#pick(sequence, lot);
    const later = this.#random.chance(0.5);
    let place = this.#random.chance(0.5) ? this.#nextRun(sequence, block, later) : -1;
    if (place < 0) {
      const index = later ? block.end - 1 + this.#distance() : block.first - this.#distance();
      if (index < 0 || index >= lots.count) return false;
      place = later ? runEnd(lots, index) : runStart(lots, index);
    }
    const span = block.period[block.size - 1] - block.period[0];
    const period = later ? lots.period[place - 1] - span : lots.period[place];
    const target = later ? place - block.size : place;
    if (later)
      for (let k = block.first; k < target; k++)
        sequence.set(k, lots.route[k + block.size], lots.period[k + block.size]);
    else
      for (let k = place; k < block.first; k++) sequence.set(k + block.size, lots.route[k], lots.period[k]);
    this.#write(sequence, target, block, keepPeriods ? block.period[0] : period);
    return true;
  }

  swap(sequence: LotSequence, lot: number, keepPeriods: boolean): boolean {
    const { lots } = sequence;
    const early = this.#pick(sequence, lot);
    const index = early.end - 1 + this.#distance();
    if (index >= lots.count) return false;
    const late = this.#other.choose(lots, index, this.#random);
    if (late.first < early.end) return false;
    for (let k = early.end; k < late.first; k++)
      sequence.set(k + late.size - early.size, lots.route[k], lots.period[k]);
    this.#write(sequence, early.first, late, (keepPeriods ? late : early).period[0]);
    this.#write(sequence, late.end - early.size, early, (keepPeriods ? early : late).period[0]);
    return true;
  }

  /** Moves a block in time, by a little or up to its neighbour. The retiming pushes along what is in the way. */
  shift(sequence: LotSequence, lot: number, later: boolean): boolean {
    const { lots, rules } = sequence;
    const block = this.#pick(sequence, lot);
    const room = later
      ? (block.end < lots.count ? lots.period[block.end] : rules.periods) - block.period[block.size - 1] - 1
      : block.period[0] - (block.first > 0 ? lots.period[block.first - 1] + 1 : 0);
    const periods = this.#random.chance(0.5)
      ? 1 + this.#random.below(2)
      : this.#idleNear(sequence, block, later, room);
    this.#write(sequence, block.first, block, block.period[0] + (later ? periods : -periods));
    return periods > 0;
  }

  remove(sequence: LotSequence, lot: number): boolean {
    const block = this.#pick(sequence, lot);
    sequence.splice(block.first, block.size, 0);
    return true;
  }

  /** Gives a block to the product before or after it, or to any. */
  replace(sequence: LotSequence, lot: number): boolean {
    const { lots, rules } = sequence;
    const block = this.#pick(sequence, lot);
    const neighbour = this.#random.chance(0.5) ? block.first - 1 : block.end;
    const isNeighbour = neighbour >= 0 && neighbour < lots.count && this.#random.chance(0.5);
    const route = isNeighbour ? lots.route[neighbour] : this.#random.below(rules.machine.routes.length);
    for (let k = block.first; k < block.end; k++) sequence.set(k, route, lots.period[k]);
    return route !== block.route[0];
  }

  /** Moves a block to another machine, at about the same time, and perhaps takes a block back. */
  transfer(sequence: LotSequence, lot: number, exchange: boolean): boolean {
    const block = this.#pick(sequence, lot);
    const { product } = sequence.rules.machine.routes[block.route[0]];
    const target = this.#plan.edit(this.#random.pick(this.#plan.plant.products[product].machines));
    if (target === sequence || !this.#translate(block, sequence, target)) return false;
    const { lots } = target;
    const index = clamp(
      target.indexAt(block.period[0]) + this.#random.integer(-2, 1),
      0,
      Math.max(0, lots.count - 1),
    );
    if (!exchange || lots.count === 0) {
      sequence.splice(block.first, block.size, 0);
      const place = placeFor(target, block.route[0], block.period[0], this.#random);
      target.splice(place, 0, block.size);
      this.#write(target, place, block, block.period[0]);
      return true;
    }
    const other = this.#other.choose(lots, index, this.#random);
    if (!this.#translate(other, target, sequence)) return false;
    const keepPeriods = this.#random.chance(0.5);
    sequence.splice(block.first, block.size, other.size);
    this.#write(sequence, block.first, other, (keepPeriods ? other : block).period[0]);
    target.splice(other.first, other.size, block.size);
    this.#write(target, other.first, block, (keepPeriods ? block : other).period[0]);
    return true;
  }

  #pick({ lots }: LotSequence, lot: number): Block {
    return this.#block.choose(lots, lot, this.#random);
  }

  /** In lots: mostly a few, and now and then many. */
  #distance(): number {
    const draw = this.#random.fraction();
    return 1 + ((draw * draw * (draw > 0.95 ? 40 : 14)) | 0);
  }

  /** The place that joins the block to the nearest other run of its product; -1 if there is none. */
  #nextRun({ lots }: LotSequence, block: Block, later: boolean): number {
    const step = later ? 1 : -1;
    const route = block.route[later ? block.size - 1 : 0];
    let index = later ? runEnd(lots, block.end - 1) : runStart(lots, block.first) - 1;
    for (let left = MOVES.farthestRun; left > 0 && index >= 0 && index < lots.count; left--, index += step) {
      if (lots.route[index] === route) return later ? index : index + 1;
    }
    return -1;
  }

  /** The empty periods beside the block or, if there are none, at the end of the busy stretch that it pushes. */
  #idleNear({ lots }: LotSequence, block: Block, later: boolean, room: number): number {
    const step = later ? 1 : -1;
    let index = later ? block.end : block.first - 1;
    for (; room === 0 && index + step >= 0 && index + step < lots.count; index += step) {
      room = Math.abs(lots.period[index + step] - lots.period[index]) - 1;
    }
    return this.#random.chance(0.5) ? room : this.#random.below(room + 1);
  }

  #write(sequence: LotSequence, index: number, block: Block, firstPeriod: number): void {
    const offset = firstPeriod - block.period[0];
    for (let k = 0; k < block.size; k++) sequence.set(index + k, block.route[k], block.period[k] + offset);
  }

  #translate(block: Block, from: LotSequence, to: LotSequence): boolean {
    for (let k = 0; k < block.size; k++) {
      block.route[k] = to.rules.machine.routeOf[from.rules.machine.routes[block.route[k]].product];
      if (block.route[k] < 0) return false;
    }
    return true;
  }
}
