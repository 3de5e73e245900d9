import { NEGLIGIBLE } from "./dual-simplex.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";
import type { SparseVector } from "./sparse-vector.ts";

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
const highestBit = (bits: number): number => 31 - Math.clz32(bits);

/**
 * A vector that is solved in place against triangular matrices. A bit for each entry, and one for each word of those,
 * find the nonzeros in order, so a solve costs about what its result holds.
 */
export class TriangularSolver {
  readonly values: Float64Array;
  /** Counts work without the clock. */
  operations = 0;
  readonly #marks: Int32Array;
  readonly #groups: Int32Array;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.#marks = new Int32Array((size >> 5) + 1);
    this.#groups = new Int32Array((size >> 10) + 1);
  }

  add(position: number, value: number): void {
    if (this.values[position] === 0) {
      this.#marks[position >> 5] |= 1 << position;
      this.#groups[position >> 10] |= 1 << (position >> 5);
    }
    this.values[position] += value;
  }

  /** Each position's list names later positions. Without `diagonal`, it holds ones. */
  ascend(matrix: SparseMatrix, diagonal?: Float64Array): void {
    const marks = this.#marks;
    const groups = this.#groups;
    for (let group = 0; group < groups.length; group++) {
      for (let words = groups[group]; words !== 0; words = groups[group] & (-2 << lowestBit(words))) {
        const word = (group << 5) | lowestBit(words);
        for (let bits = marks[word]; bits !== 0; bits = marks[word] & (-2 << lowestBit(bits)))
          this.#eliminate(matrix, (word << 5) | lowestBit(bits), diagonal);
      }
    }
  }

  /** Each position's list names earlier positions. */
  descend(matrix: SparseMatrix, diagonal?: Float64Array): void {
    const marks = this.#marks;
    const groups = this.#groups;
    for (let group = groups.length - 1; group >= 0; group--) {
      for (let words = groups[group]; words !== 0; words = groups[group] & ~(-1 << highestBit(words))) {
        const word = (group << 5) | highestBit(words);
        for (let bits = marks[word]; bits !== 0; bits = marks[word] & ~(-1 << highestBit(bits)))
          this.#eliminate(matrix, (word << 5) | highestBit(bits), diagonal);
      }
    }
  }

  /** Hands the nonzeros to `target` under their own names, and is empty again. */
  drainInto(target: SparseVector, nameAt: Int32Array): void {
    const { values } = this;
    const marks = this.#marks;
    const groups = this.#groups;
    for (let group = 0; group < groups.length; groups[group++] = 0) {
      for (let words = groups[group]; words !== 0; words &= words - 1) {
        const word = (group << 5) | lowestBit(words);
        for (let bits = marks[word]; bits !== 0; bits &= bits - 1) {
          const position = (word << 5) | lowestBit(bits);
          if (Math.abs(values[position]) > NEGLIGIBLE) target.add(nameAt[position], values[position]);
          values[position] = 0;
        }
        marks[word] = 0;
      }
    }
    this.operations += 60 + groups.length;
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
