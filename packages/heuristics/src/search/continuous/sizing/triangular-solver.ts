import { NEGLIGIBLE } from "./dual-simplex.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";

/**
 * A vector that is solved in place against triangular matrices. A bit for each entry finds the nonzeros in order, so a
 * solve costs about what its result holds.
 */
export class TriangularSolver {
  readonly values: Float64Array;
  /** Counts work without the clock. */
  operations = 0;
  readonly #marks: Int32Array;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.#marks = new Int32Array((size >> 5) + 1);
  }

  add(position: number, value: number): void {
    this.values[position] += value;
    this.#marks[position >> 5] |= 1 << position;
  }

  /** Each position's list names later positions. Without `diagonal`, it holds ones. */
  ascend(matrix: SparseMatrix, diagonal?: Float64Array): void {
    const marks = this.#marks;
    for (let word = 0; word < marks.length; word++) {
      for (let left = marks[word]; left !== 0;) {
        const bit = 31 - Math.clz32(left & -left);
        this.#eliminate(matrix, (word << 5) | bit, diagonal);
        left = marks[word] & (-2 << bit);
      }
    }
    this.operations += marks.length >> 2;
  }

  /** Each position's list names earlier positions. */
  descend(matrix: SparseMatrix, diagonal?: Float64Array): void {
    const marks = this.#marks;
    for (let word = marks.length - 1; word >= 0; word--) {
      for (let left = marks[word]; left !== 0;) {
        const bit = 31 - Math.clz32(left);
        this.#eliminate(matrix, (word << 5) | bit, diagonal);
        left = marks[word] & ~(-1 << bit);
      }
    }
    this.operations += marks.length >> 2;
  }

  /** Hands the nonzeros to `target` under their own names, and is empty again. */
  drainInto(target: { add(index: number, value: number): void }, nameAt: Int32Array): void {
    const { values } = this;
    const marks = this.#marks;
    for (let word = 0; word < marks.length; word++) {
      for (let left = marks[word]; left !== 0; left &= left - 1) {
        const position = (word << 5) | (31 - Math.clz32(left & -left));
        if (Math.abs(values[position]) > NEGLIGIBLE) target.add(nameAt[position], values[position]);
        values[position] = 0;
      }
      marks[word] = 0;
    }
  }

  #eliminate(
    { start, index, value }: SparseMatrix,
    position: number,
    diagonal: Float64Array | undefined,
  ): void {
    const { values } = this;
    if (Math.abs(values[position]) <= NEGLIGIBLE) return;
    const solved = diagonal ? (values[position] /= diagonal[position]) : values[position];
    const end = start[position + 1];
    for (let at = start[position]; at < end; at++) this.add(index[at], -solved * value[at]);
    this.operations += 3 + end - start[position];
  }
}
