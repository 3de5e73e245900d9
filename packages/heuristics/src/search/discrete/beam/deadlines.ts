import type { StockLevels } from "./stock-levels.ts";

/** The lots that must never be late, in order of due date. The prices see only in part that they compete. */
export class Deadlines {
  readonly #due: Int32Array;
  readonly #route: Int32Array;
  /** The lot is still to be made while its route is below this level. */
  readonly #level: Int32Array;
  /** By period, the first lot due then or later. */
  readonly #firstFrom: Int32Array;
  /** By lot, the most that index less due date comes to from there on. */
  readonly #crowding: Int32Array;

  constructor(levels: StockLevels[], periods: number) {
    const lots = levels.flatMap(({ need, step }, route) => {
      const own: { due: number; route: number; level: number }[] = [];
      const largest = Math.max(1, ...step);
      for (
        let level = need[periods - 1], due = periods - 1;
        level > 0 && own.length <= periods;
        level -= largest
      ) {
        while (due > 0 && need[due - 1] >= level) due--;
        own.push({ due, route, level });
      }
      return own;
    });
    lots.sort((a, b) => a.due - b.due);
    this.#due = Int32Array.from(lots, ({ due }) => due);
    this.#route = Int32Array.from(lots, ({ route }) => route);
    this.#level = Int32Array.from(lots, ({ level }) => level);
    this.#firstFrom = new Int32Array(periods).map((_, t) => lots.findLastIndex(({ due }) => due < t) + 1);
    this.#crowding = this.#due.map((due, k) => k - due);
    for (let k = lots.length - 2; k >= 0; k--)
      this.#crowding[k] = Math.max(this.#crowding[k], this.#crowding[k + 1]);
  }

  /** The first date by which the lots still due fill every period from `period` on; -1 if there is none. */
  firstTight(period: number, made: Int32Array, row: number): number {
    const due = this.#due;
    for (let k = this.#firstFrom[period], busyUntil = period - 1; k < due.length; k++) {
      if (busyUntil + 1 - k + this.#crowding[k] < 0) break;
      if (made[row + this.#route[k]] < this.#level[k] && ++busyUntil >= due[k]) return due[k];
    }
    return -1;
  }
}
