import { NEGLIGIBLE } from "./dual-simplex.ts";
import type { Journal, Tracked } from "./journal.ts";
import { LuFactors } from "./lu-factors.ts";
import { GROUND } from "./network.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import type { SparseVector } from "./sparse-vector.ts";

/** Rounding errors grow with each update. */
const MOST_UPDATES = 1000;

/**
 * A basis of any sparse program: LU factors, and the exchanges since then in product form. The journal holds only which
 * arcs are basic, and a stamp for each basis. After an undo the stamp tells which exchanges to drop, so taking back a
 * move costs nothing here.
 */
export class FactoredBasis {
  /** By slot, its arc; and by basic arc, its slot. Slot 0 stands for the ground. */
  readonly arcAt: Tracked;
  readonly slotOf: Tracked;
  readonly #columns: SparseMatrix;
  readonly #basic: SparseMatrix;
  readonly #factors: LuFactors;
  /** For each exchange, the entering column in terms of the basis before it. Its first entry is the pivot. */
  readonly #updates = new SparseMatrix(MOST_UPDATES);
  readonly #stamp: Tracked;
  /** Of the basis that was factorised, and of the one after each update. */
  readonly #stamps: number[] = [];
  #lastStamp = 0;
  #updateOperations = 0;
  #operationsAtFactorising = 0;

  constructor(columns: SparseMatrix, firstArc: Int32Array, journal: Journal) {
    this.#columns = columns;
    this.#basic = new SparseMatrix(firstArc.length);
    this.#factors = new LuFactors(firstArc.length);
    this.arcAt = journal.track(firstArc);
    this.slotOf = journal.track(columns.lists);
    for (let slot = GROUND + 1; slot < firstArc.length; slot++) this.slotOf.values[firstArc[slot]] = slot;
    this.#stamp = journal.track(1);
  }

  /** Counts work without the clock. */
  get operations(): number {
    return this.#factors.operations + this.#updateOperations;
  }

  get updateCount(): number {
    return this.#updates.lists;
  }

  /** What the updates have cost since the basis was factorised, in factorisings. `Infinity` if they are too many to trust. */
  get wear(): number {
    if (this.updateCount === 0) return 0;
    const spent = this.#updateOperations - this.#operationsAtFactorising;
    return this.updateCount >= MOST_UPDATES ? Infinity : spent / this.#factors.costOfFactorising;
  }

  /** Catches up with what the journal has undone. False if the basis is singular. */
  follow(): boolean {
    const updates = this.#stamps.lastIndexOf(this.#stamp.values[0]);
    if (updates < 0) return this.factorise();
    this.#stamps.length = updates + 1;
    this.#updates.keep(updates);
    return true;
  }

  factorise(): boolean {
    const [basic, { start, index, value }] = [this.#basic, this.#columns];
    const arcs = this.arcAt.values;
    basic.keep(0);
    basic.add(GROUND, 1);
    basic.endList();
    for (let slot = GROUND + 1; slot < arcs.length; slot++) {
      const arc = arcs[slot] | 0;
      for (let at = start[arc]; at < start[arc + 1]; at++) basic.add(index[at], value[at]);
      basic.endList();
    }
    this.#updates.keep(0);
    this.#operationsAtFactorising = this.#updateOperations;
    this.#stamps.length = 0;
    return this.#factors.factorise(basic) && this.#stamps.push(this.#stamp.values[0]) > 0;
  }

  /** Fills `bySlot` with the flows on basic arcs that come to `byRow`, which is emptied. */
  solve(byRow: SparseVector, bySlot: SparseVector): void {
    const { start, index, value, lists } = this.#updates;
    const { values } = bySlot;
    bySlot.clear();
    this.#factors.solve(byRow, bySlot);
    for (let update = 0; update < lists; update++) {
      const first = start[update];
      if (Math.abs(values[index[first]]) <= NEGLIGIBLE) continue;
      const flow = (values[index[first]] /= value[first]);
      for (let at = first + 1; at < start[update + 1]; at++) bySlot.add(index[at], -flow * value[at]);
      this.#updateOperations += start[update + 1] - first;
    }
    this.#updateOperations += lists;
  }

  /** Fills `byRow` with the prices at which the basic arcs cost `bySlot`, which is emptied. */
  solveTransposed(bySlot: SparseVector, byRow: SparseVector): void {
    const { start, index, value, lists, size } = this.#updates;
    const { values } = bySlot;
    for (let update = lists - 1; update >= 0; update--) {
      const first = start[update];
      let rest = values[index[first]];
      for (let at = first + 1; at < start[update + 1]; at++) rest -= values[index[at]] * value[at];
      values[index[first]] = 0;
      if (Math.abs(rest) > NEGLIGIBLE) bySlot.add(index[first], rest / value[first]);
    }
    this.#updateOperations += lists + (size >> 1);
    byRow.clear();
    this.#factors.solveTransposed(bySlot, byRow);
  }

  /** Puts an arc in a slot. `column` is what `solve` gave for it. */
  replace(slot: number, arc: number, { indices, values, count }: SparseVector): void {
    this.#updates.add(slot, values[slot]);
    for (let at = 0; at < count; at++)
      if (indices[at] !== slot && Math.abs(values[indices[at]]) > NEGLIGIBLE)
        this.#updates.add(indices[at], values[indices[at]]);
    this.#updates.endList();
    this.arcAt.set(slot, arc);
    this.slotOf.set(arc, slot);
    this.#stamp.set(0, ++this.#lastStamp);
    this.#stamps.push(this.#lastStamp);
  }
}
