import type { ChangeoverCut } from "../small-bucket/big-bucket-model.ts";
import type { Sequence } from "../../shared/sequences/sequencing.ts";

/** The paper's guard against cycling (section 6): after this many, a cut may only grow. */
const MOST_RELAXATIONS = 3;

interface PooledCut extends ChangeoverCut {
  relaxations: number;
}

/** Cuts (8), one for each machine, period and set of products. A removed cut keeps its history, with no time. */
export class CutPool {
  readonly #cells = new Map<string, Map<string, PooledCut>>();

  get cuts(): ChangeoverCut[] {
    return [...this.#cells.values()].flatMap((cell) => [...cell.values()]).filter(({ time }) => time > 0);
  }

  /** Steps 6 and 7, for a sequence that does not fit. False if the pool already asks for as much time. */
  tighten(sequence: Sequence): boolean {
    const { machine, period, changeoverTime } = sequence;
    const products = sequence.lots.map(({ product }) => product).sort((a, b) => a - b);
    const cell = this.#cellOf(sequence);
    const cut = cell.get(products.join()) ?? { machine, period, products, time: 0, relaxations: 0 };
    if (changeoverTime <= cut.time) return false;
    cell.set(products.join(), { ...cut, time: changeoverTime });
    return true;
  }

  /** Step 8, for a sequence that fits: its cuts may date from a worse starting setup (Lemma 2). */
  relax(sequence: Sequence): void {
    for (const cut of this.#cellOf(sequence).values()) {
      if (cut.time === 0 || cut.relaxations >= MOST_RELAXATIONS) continue;
      const time = sequence.timeFor(cut.products);
      if (time >= cut.time) continue;
      cut.time = time;
      cut.relaxations++;
    }
  }

  #cellOf({ machine, period }: Sequence): Map<string, PooledCut> {
    const key = `${machine}:${period}`;
    if (!this.#cells.has(key)) this.#cells.set(key, new Map());
    return this.#cells.get(key)!;
  }
}
