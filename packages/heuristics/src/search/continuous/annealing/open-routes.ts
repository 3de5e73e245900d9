import type { Plant } from "@lotsmith/core";
import type { Journal, Tracked } from "../sizing/journal.ts";
import { SparseVector } from "../sizing/sparse-vector.ts";

/** So many bits stay a small integer in any engine. */
const BITS = 30;

/** For each cell, the routes that it may make, as bits. With them a cell costs what it holds, not what its machine can make. */
export class OpenRoutes {
  /** What the last `replace` closed. */
  readonly closed: SparseVector;
  readonly #words: number;
  readonly #bits: Tracked;
  readonly #fresh: Int32Array;

  constructor({ machines, periods }: Plant, journal: Journal) {
    const routes = Math.max(...machines.map((machine) => machine.routes.length));
    this.closed = new SparseVector(routes);
    this.#words = Math.ceil(routes / BITS);
    this.#bits = journal.track(machines.length * periods * this.#words);
    this.#fresh = new Int32Array(this.#words);
  }

  replace(cell: number, open: SparseVector): void {
    const fresh = this.#fresh;
    this.closed.clear();
    for (let at = 0; at < open.count; at++)
      fresh[(open.indices[at] / BITS) | 0] |= 1 << (open.indices[at] % BITS);
    for (let word = 0, index = cell * this.#words; word < this.#words; word++, index++) {
      const held = this.#bits.values[index] | 0;
      for (let gone = held & ~fresh[word]; gone !== 0; gone &= gone - 1)
        this.closed.list(word * BITS + 31 - Math.clz32(gone & -gone));
      if (held !== fresh[word]) this.#bits.set(index, fresh[word]);
      fresh[word] = 0;
    }
  }
}
