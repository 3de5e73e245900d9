import { STOCK_GRID } from "../../../tuning/bound.ts";

/** For each step of a product, the levels that its plans have lately reached. It always holds the last plan. */
export class Band {
  readonly #low: Float64Array;
  readonly #high: Float64Array;
  readonly #top: number;
  readonly #margin: number;

  constructor(steps: number, levels: number) {
    this.#low = new Float64Array(steps).fill(levels);
    this.#high = new Float64Array(steps);
    this.#top = levels - 1;
    this.#margin = Math.max(STOCK_GRID.band.leastMargin, Math.floor(STOCK_GRID.band.marginShare * levels));
  }

  lowest(step: number): number {
    return Math.max(0, Math.floor(this.#low[step]) - this.#margin);
  }

  highest(step: number): number {
    return Math.min(this.#top, Math.ceil(this.#high[step]) + this.#margin);
  }

  note(step: number, level: number): void {
    const { shrinkage } = STOCK_GRID.band;
    this.#low[step] = Math.min(level, this.#low[step] + shrinkage * (level - this.#low[step]));
    this.#high[step] = Math.max(level, this.#high[step] + shrinkage * (level - this.#high[step]));
  }
}
