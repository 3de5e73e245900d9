import { NEGLIGIBLE } from "./dual-simplex.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import { SparseVector } from "./sparse-vector.ts";
import { TriangularSolver } from "./triangular-solver.ts";

const NOT_YET = -1;
/** A pivot may be this much smaller than the largest of its column, for the sake of a shorter row. */
const PIVOT_THRESHOLD = 0.1;

/**
 * A square matrix as the product of two triangular ones. Its columns are called slots. A basis for sizing lots is nearly
 * triangular as it stands, so columns and rows with one entry go first, and only what is left needs elimination.
 */
export class LuFactors {
  readonly #size: number;
  readonly #lower: SparseMatrix;
  readonly #upper: SparseMatrix;
  readonly #lowerRows: SparseMatrix;
  readonly #upperRows: SparseMatrix;
  readonly #rows: SparseMatrix;
  readonly #diagonal: Float64Array;
  /** Between rows and slots, and their positions in the order of elimination. */
  readonly #rowAt: Int32Array;
  readonly #slotAt: Int32Array;
  readonly #positionOfRow: Int32Array;
  readonly #positionOfSlot: Int32Array;
  /** While factorising: the entries of each row or slot that are still to be eliminated. */
  readonly #leftInRow: Int32Array;
  readonly #leftInSlot: Int32Array;
  readonly #queue: Int32Array;
  readonly #column: SparseVector;
  readonly #solver: TriangularSolver;

  constructor(size: number) {
    this.#size = size;
    [this.#lower, this.#upper, this.#lowerRows, this.#upperRows, this.#rows] = [0, 1, 2, 3, 4].map(
      () => new SparseMatrix(size),
    );
    [
      this.#rowAt,
      this.#slotAt,
      this.#positionOfRow,
      this.#positionOfSlot,
      this.#leftInRow,
      this.#leftInSlot,
      this.#queue,
    ] = [0, 1, 2, 3, 4, 5, 6].map(() => new Int32Array(size));
    this.#diagonal = new Float64Array(size);
    this.#column = new SparseVector(size);
    this.#solver = new TriangularSolver(size);
  }

  get operations(): number {
    return this.#solver.operations;
  }

  /** About the operations that factorising takes. */
  get costOfFactorising(): number {
    return 7 * (this.#size + this.#lower.size + this.#upper.size);
  }

  /** False if the matrix, given by its columns, is singular. */
  factorise(columns: SparseMatrix): boolean {
    this.#rows.transpose(columns);
    this.#lower.keep(0);
    this.#upper.keep(0);
    this.#positionOfRow.fill(NOT_YET);
    this.#positionOfSlot.fill(NOT_YET);
    this.#takeSingletons(columns, true);
    this.#takeSingletons(columns, false);
    const firstFilling = this.#upper.lists;
    const rest: number[] = [];
    for (let slot = 0; slot < this.#size; slot++) if (this.#positionOfSlot[slot] === NOT_YET) rest.push(slot);
    const lengthOf = (slot: number): number => columns.start[slot + 1] - columns.start[slot];
    for (const slot of rest.sort((a, b) => lengthOf(a) - lengthOf(b)))
      if (!this.#eliminate(columns, slot, firstFilling)) return false;
    const { index, size } = this.#lower;
    for (let at = 0; at < size; at++) index[at] = this.#positionOfRow[index[at]];
    this.#lowerRows.transpose(this.#lower);
    this.#upperRows.transpose(this.#upper);
    this.#solver.operations += this.costOfFactorising;
    return true;
  }

  /** Adds to `bySlot` the combination of columns that comes to `byRow`, which is emptied. */
  solve(byRow: SparseVector, bySlot: SparseVector): void {
    this.#load(byRow, this.#positionOfRow);
    this.#solver.ascend(this.#lower);
    this.#solver.descend(this.#upper, this.#diagonal);
    this.#solver.drainInto(bySlot, this.#slotAt);
  }

  /** The same for a combination of rows. */
  solveTransposed(bySlot: SparseVector, byRow: SparseVector): void {
    this.#load(bySlot, this.#positionOfSlot);
    this.#solver.ascend(this.#upperRows, this.#diagonal);
    this.#solver.descend(this.#lowerRows);
    this.#solver.drainInto(byRow, this.#rowAt);
  }

  #load(vector: SparseVector, positionOf: Int32Array): void {
    const { indices, values, count } = vector;
    for (let at = 0; at < count; at++) this.#solver.add(positionOf[indices[at]], values[indices[at]]);
    vector.clear();
  }

  /** Takes each slot, or each row, that has one entry left. Neither changes another column. */
  #takeSingletons(columns: SparseMatrix, ofSlots: boolean): void {
    const [lines, across] = ofSlots ? [columns, this.#rows] : [this.#rows, columns];
    const [own, others] = ofSlots
      ? [this.#positionOfSlot, this.#positionOfRow]
      : [this.#positionOfRow, this.#positionOfSlot];
    const left = ofSlots ? this.#leftInSlot : this.#leftInRow;
    const queue = this.#queue;
    let queued = 0;
    for (let line = 0; line < this.#size; line++) {
      if (own[line] !== NOT_YET) continue;
      left[line] = 0;
      for (let at = lines.start[line]; at < lines.start[line + 1]; at++)
        if (others[lines.index[at]] === NOT_YET) left[line]++;
      if (left[line] === 1) queue[queued++] = line;
    }
    while (queued > 0) {
      const line = queue[--queued];
      if (left[line] !== 1) continue;
      let entry = lines.start[line];
      while (others[lines.index[entry]] !== NOT_YET) entry++;
      const other = lines.index[entry];
      const slot = ofSlots ? line : other;
      const first = columns.start[slot];
      this.#takePivot(slot, ofSlots ? other : line, lines.value[entry]);
      for (let at = first; at < columns.start[slot + 1]; at++)
        this.#file(columns.index[at], columns.value[at]);
      this.#endColumn();
      for (let at = across.start[other]; at < across.start[other + 1]; at++)
        if (own[across.index[at]] === NOT_YET && --left[across.index[at]] === 1)
          queue[queued++] = across.index[at];
    }
  }

  /** Gilbert and Peierls' step: a column takes the eliminations so far, and then chooses its pivot. */
  #eliminate({ start, index, value }: SparseMatrix, slot: number, firstFilling: number): boolean {
    const [column, lower, positionOf] = [this.#column, this.#lower, this.#positionOfRow];
    const { indices, values } = column;
    column.clear();
    for (let at = start[slot]; at < start[slot + 1]; at++) {
      column.add(index[at], value[at]);
      this.#leftInRow[index[at]]--;
    }
    for (let done = firstFilling - 1; ;) {
      let next = this.#size;
      for (let at = 0; at < column.count; at++)
        if (positionOf[indices[at]] > done && positionOf[indices[at]] < next) next = positionOf[indices[at]];
      if (next === this.#size) break;
      const factor = values[this.#rowAt[next]];
      for (let at = lower.start[next]; at < lower.start[next + 1]; at++)
        column.add(lower.index[at], -factor * lower.value[at]);
      done = next;
    }
    let [largest, row] = [0, -1];
    for (let at = 0; at < column.count; at++)
      if (positionOf[indices[at]] === NOT_YET) largest = Math.max(largest, Math.abs(values[indices[at]]));
    if (largest <= NEGLIGIBLE) return false;
    for (let at = 0; at < column.count; at++) {
      const isLargeEnough =
        positionOf[indices[at]] === NOT_YET && Math.abs(values[indices[at]]) >= PIVOT_THRESHOLD * largest;
      if (isLargeEnough && (row < 0 || this.#leftInRow[indices[at]] < this.#leftInRow[row]))
        row = indices[at];
    }
    this.#takePivot(slot, row, values[row]);
    for (let at = 0; at < column.count; at++) this.#file(indices[at], values[indices[at]]);
    this.#endColumn();
    return true;
  }

  #takePivot(slot: number, row: number, pivot: number): void {
    const position = this.#upper.lists;
    this.#rowAt[position] = row;
    this.#slotAt[position] = slot;
    this.#positionOfRow[row] = this.#positionOfSlot[slot] = position;
    this.#diagonal[position] = pivot;
  }

  /** Puts an entry of the column that has just been given its pivot into the factor where it belongs. */
  #file(row: number, value: number): void {
    const [own, position] = [this.#positionOfRow[row], this.#upper.lists];
    if (own === position || Math.abs(value) <= NEGLIGIBLE) return;
    if (own === NOT_YET) this.#lower.add(row, value / this.#diagonal[position]);
    else this.#upper.add(own, value);
  }

  #endColumn(): void {
    this.#lower.endList();
    this.#upper.endList();
  }
}
