import { type Plant, range, sum, timeAvailable } from "@lotsmith/core";
import { STOCK_GRID } from "../../../tuning/bound.ts";

/** Levels this close, as a share of the grid's span, are the same. */
const NOISE = 1e-10;

/** By level, the first and the last level from which a change of some size leads to it. */
export interface Origins {
  first: Int32Array;
  last: Int32Array;
}

/** Net stock is 0 at these levels, by period. */
function levelsDue({ products }: Plant, product: number): number[] {
  let due = -products[product].initialNet;
  return products[product].demand.map((amount) => (due += amount));
}

function levelsFor(plant: Plant, product: number, due: number[], ordered: number, most: number): number[] {
  const { machines, safetyStock, maxStock, losable, batchSize } = plant.products[product];
  const lots = machines.map((index) => {
    const machine = plant.machines[index];
    const { minLot, unitTime } = machine.routes[machine.routeOf[product]];
    return { minLot, fits: Math.max(...due.map((_, period) => timeAvailable(machine, period))) / unitTime };
  });
  const bends = [...due, ...due.map((level, period) => level + safetyStock[period])];
  const bottom = -Math.min(-Math.min(0, ...due), ordered);
  const top = Math.max(0, ...bends) + ordered + Math.max(0, ...lots.map((lot) => lot.minLot));
  if (batchSize > 0 && ordered === 0 && !losable.some(Boolean) && top / batchSize <= most)
    return range(Math.ceil(top / batchSize) + 1).map((batches) => batches * batchSize);
  const sizes = lots.flatMap(({ minLot, fits }) => [minLot, fits]).filter((size) => size > 0);
  const step = Math.max(STOCK_GRID.leastSpan * Math.min(...sizes), top - bottom) / most;
  const levels = [bottom];
  const full = due.map((level, period) => level + maxStock[period]).filter((level) => level < top);
  for (const bend of [...bends, ...full, 0, top].sort((a, b) => a - b)) {
    const last = levels.at(-1)!;
    if (bend <= last + NOISE * (top - bottom)) continue;
    const steps = Math.max(1, Math.round((bend - last) / step));
    for (let k = 1; k <= steps; k++) levels.push(k < steps ? last + ((bend - last) * k) / steps : bend);
  }
  return levels;
}

/**
 * Levels of what has been made of a product so far, with the sales lost, less what orders have taken.
 *
 * Draw one fraction, and round every level of a real plan up where it lies further than that into its step. Each level is
 * then right on average. So is each cost, as it is linear between levels: the grid holds every level at which it bends.
 * Some rounded plan therefore costs no more than the real one, and `origins` allows all rounded plans. What is made
 * beyond the top is of no use, and is left out.
 */
export class StockGrid {
  readonly levels: Float64Array;
  /** By period, the level at which net stock is 0, and the index of the first level without backlog. */
  readonly due: number[];
  readonly firstOnTime: number[];
  /** By period, the index of the last level within the largest stock. */
  readonly lastInRoom: number[];
  /** The index of level 0. */
  readonly start: number;
  readonly #noise: number;
  readonly #origins = new Map<string, Origins>();

  /** It has about `most` levels or fewer, but one for each bend. */
  constructor(plant: Plant, product: number, most: number) {
    const ordered = sum(
      plant.orders.flatMap(({ lines }) =>
        lines.map((line) => (line.product === product ? line.quantity : 0)),
      ),
    );
    this.due = levelsDue(plant, product);
    this.levels = Float64Array.from(levelsFor(plant, product, this.due, ordered, most));
    const span = this.levels.at(-1)! - this.levels[0];
    const { initialNet, maxStock } = plant.products[product];
    this.#noise = 2 * NOISE * Math.max(span, Math.abs(initialNet), ...this.due.map(Math.abs));
    const indexOf = (level: number): number => this.levels.findIndex((each) => each >= level - this.#noise);
    this.firstOnTime = this.due.map(indexOf);
    this.lastInRoom = this.due.map((due, period) =>
      this.levels.findLastIndex((level) => level <= due + maxStock[period] + this.#noise),
    );
    this.start = indexOf(0);
  }

  /** For a change of `least` to `most`, which may be negative. */
  origins(least: number, most: number): Origins {
    const key = `${least} ${most}`;
    if (!this.#origins.has(key)) this.#origins.set(key, this.#findOrigins(least, most));
    return this.#origins.get(key)!;
  }

  /** What rounds to a level lies between its two neighbours, so a limit must hold for the level and for that neighbour. */
  #findOrigins(least: number, most: number): Origins {
    const { levels } = this;
    const top = levels.length - 1;
    const passes = (from: number, to: number): boolean =>
      from < 0 || levels[from] + least >= levels[to] - this.#noise;
    const staysUnder = (from: number, to: number): boolean =>
      from > top || levels[from] + most <= levels[to] + this.#noise;
    const origins = { first: new Int32Array(top + 1), last: new Int32Array(top + 1) };
    for (let to = 0, first = 0, last = -1; to <= top; to++) {
      while (last < top && (to === top || !passes(last + 1, to + 1) || !passes(last, to))) last++;
      while (to > 0 && first <= top && staysUnder(first, to - 1) && staysUnder(first + 1, to)) first++;
      origins.first[to] = first;
      origins.last[to] = last;
    }
    return origins;
  }
}
