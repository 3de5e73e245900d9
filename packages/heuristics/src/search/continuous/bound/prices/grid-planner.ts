import type { PlantProduct } from "@lotsmith/core";
import type { Band } from "./band.ts";
import type { ProductCharges } from "./charges.ts";
import { FAR, HELD, type Move, NEAR, standingIn, type Step } from "./step.ts";
import type { StockGrid } from "./stock-grid.ts";

export interface GridProduct {
  item: PlantProduct;
  charges: ProductCharges;
  grid: StockGrid;
  /** In order of period, with at least one in each. */
  steps: Step[];
  /** The number of states, and the one before the first step. */
  states: number;
  firstState: number;
  band: Band;
}

const endsPeriod = (steps: Step[], index: number, { due }: StockGrid): boolean =>
  steps[index + 1]?.period !== steps[index].period && steps[index].period < due.length;

/** Quicker than `Math.min`, which has to mind NaN and -0. */
const lesser = (a: number, b: number): number => (a < b ? a : b);

/** The cheapest plan of one product, by a dynamic program over its level on a grid and the setups that it holds. */
export class GridPlanner {
  /** The least cost so far, by step, state and level. */
  readonly #cost: Float64Array;
  /** By level: the cost before a move, less the price of the level. */
  readonly #before: Float64Array;
  readonly #queue: Int32Array;
  /** By step, the first and the last level whose costs are known before it. */
  readonly #low: Int32Array;
  readonly #high: Int32Array;

  constructor(products: GridProduct[]) {
    const most = (size: (product: GridProduct) => number): number =>
      products.reduce((largest, product) => Math.max(largest, size(product)), 0);
    this.#cost = new Float64Array(
      most(({ steps, states, grid }) => (steps.length + 1) * states * grid.levels.length),
    );
    this.#before = new Float64Array(most(({ grid }) => grid.levels.length));
    this.#queue = new Int32Array(this.#before.length);
    this.#low = new Int32Array(most(({ steps }) => steps.length + 1));
    this.#high = new Int32Array(this.#low.length);
  }

  /**
   * Returns the least cost and takes its steps. `rent` is by period, for a unit of room, and `room` gains what it uses.
   * A rough plan keeps to the product's band, so its cost is no bound.
   */
  plan(product: GridProduct, rent: Float64Array, room: Float64Array, isRough: boolean): number {
    const { grid, steps, states, band } = product;
    const count = grid.levels.length;
    const layer = states * count;
    const [cost, low, high] = [this.#cost, this.#low, this.#high];
    low[0] = high[0] = grid.start;
    this.#clear(product, 0);
    cost[product.firstState * count + grid.start] = 0;
    for (let index = 0; index < steps.length; index++) {
      const { memory, moves, period } = steps[index];
      low[index + 1] = isRough ? band.lowest(index) : 0;
      high[index + 1] = isRough ? band.highest(index) : count - 1;
      this.#clear(product, index + 1);
      for (const move of moves) {
        if (!move.isAllowed()) continue;
        for (const state of memory.nearStates) {
          const from = index * layer + state * count;
          if (move.origins) this.#change(move, grid.levels, index, from, memory.stride * count, layer);
          else this.#keep(move, index, from, memory.stride * count, layer);
        }
      }
      if (endsPeriod(steps, index, grid)) this.#chargeStock(product, period, rent[period], index + 1);
    }
    let [least, best] = [Infinity, 0];
    for (let state = 0, last = steps.length; state < states; state++)
      for (let level = low[last], at = state * count + level; level <= high[last]; level++, at++) {
        if (cost[last * layer + at] >= least) continue;
        least = cost[last * layer + at];
        best = at;
      }
    if (least < Infinity) this.#trace(product, Math.floor(best / count), best % count, room);
    return least;
  }

  #clear({ grid, states }: GridProduct, layer: number): void {
    for (let state = 0; state < states; state++) {
      const at = (layer * states + state) * grid.levels.length;
      for (let level = this.#low[layer], end = this.#high[layer]; level <= end; level++)
        this.#cost[at + level] = Infinity;
    }
  }

  /** `from` is where the costs of `NEAR` begin. Each other standing is `held` further, and the next step `layer`. */
  #keep(move: Move, index: number, from: number, held: number, layer: number): void {
    const {
      before: { [NEAR]: fromNear, [HELD]: fromHeld, [FAR]: fromFar },
      after,
    } = move;
    const cost = this.#cost;
    const end = from + Math.min(this.#high[index], this.#high[index + 1]);
    const far = fromFar < Infinity ? FAR * held : 0;
    for (let ending = NEAR, to = layer; ending <= FAR; ending++, to += held) {
      const toEnd = after[ending];
      if (toEnd === Infinity) continue;
      for (let at = from + Math.max(this.#low[index], this.#low[index + 1]); at <= end; at++) {
        const least = lesser(
          lesser(cost[at] + fromNear, cost[at + held] + fromHeld),
          cost[at + far] + fromFar,
        );
        cost[at + to] = lesser(cost[at + to], least + toEnd);
      }
    }
  }

  /** As `keep`. A queue holds the origins that may yet be the cheapest, in rising order of level and of cost. */
  #change(move: Move, levels: Float64Array, index: number, from: number, held: number, layer: number): void {
    const { [NEAR]: fromNear, [HELD]: fromHeld, [FAR]: fromFar } = move.before;
    const { [NEAR]: toNear, [HELD]: toHeld } = move.after;
    const { perUnit } = move;
    const far = fromFar < Infinity ? FAR * held : 0;
    const { first, last } = move.origins!;
    const cost = this.#cost;
    const before = this.#before;
    const queue = this.#queue;
    const lastOrigin = this.#high[index];
    const lastLevel = this.#high[index + 1];
    let next = this.#low[index];
    for (
      let level = Math.max(move.lowest, this.#low[index + 1]), head = 0, tail = 0;
      level <= lastLevel;
      level++
    ) {
      for (const end = Math.min(last[level], lastOrigin); next <= end; next++) {
        const at = from + next;
        const least = lesser(
          lesser(cost[at] + fromNear, cost[at + held] + fromHeld),
          cost[at + far] + fromFar,
        );
        const value = least - perUnit * levels[next];
        while (tail > head && before[tail - 1] >= value) tail--;
        before[tail] = value;
        queue[tail++] = next;
      }
      while (head < tail && queue[head] < first[level]) head++;
      if (head === tail) continue;
      const least = before[head] + perUnit * levels[level];
      const to = from + layer + level;
      if (least + toNear < cost[to]) cost[to] = least + toNear;
      if (least + toHeld < cost[to + held]) cost[to + held] = least + toHeld;
    }
  }

  #chargeStock(
    { item, charges, grid, states }: GridProduct,
    period: number,
    rent: number,
    layer: number,
  ): void {
    const { levels, due, firstOnTime, lastInRoom } = grid;
    const perLate = charges.perLate[period];
    const holding = item.holdingCost + rent * item.room;
    const safety = item.safetyStock[period];
    const at = layer * states * levels.length;
    for (let level = this.#low[layer]; level <= this.#high[layer]; level++) {
      const net = levels[level] - due[period];
      let charge =
        level < firstOnTime[period] ? -net * perLate : level > lastInRoom[period] ? Infinity : net * holding;
      if (safety > 0 && net < safety) charge += (safety - net) * item.shortfallCost;
      for (let state = 0; state < states; state++) this.#cost[at + state * levels.length + level] += charge;
    }
  }

  /** Goes back from the end, and finds again the move that gave each cost. */
  #trace(
    { item, charges, grid, steps, states, band }: GridProduct,
    state: number,
    level: number,
    room: Float64Array,
  ): void {
    const { levels } = grid;
    const cost = this.#cost;
    for (let index = steps.length - 1; index >= 0; index--) {
      const step = steps[index];
      const { stride } = step.memory;
      band.note(index, level);
      if (endsPeriod(steps, index, grid)) {
        const net = levels[level] - grid.due[step.period];
        if (net > 0) room[step.period] += item.room * net;
        else charges.late[step.period] -= net;
      }
      const remembered = standingIn(state, step.memory);
      const from = (index * states + state - remembered * stride) * levels.length;
      const held = stride * levels.length;
      let [least, best, origin, before, after] = [Infinity, step.moves[0], level, NEAR, NEAR];
      for (const move of step.moves) {
        const ending = stride ? remembered : move.after[HELD] < move.after[NEAR] ? HELD : NEAR;
        if (level < move.lowest || move.after[ending] === Infinity) continue;
        const first = Math.max(this.#low[index], move.origins?.first[level] ?? level);
        const last = Math.min(this.#high[index], move.origins?.last[level] ?? level);
        for (let starting = NEAR; starting <= FAR; starting++) {
          const fixed = move.before[starting] + move.after[ending];
          for (let k = first; k <= last && fixed < Infinity; k++) {
            const total =
              cost[from + starting * held + k] + fixed + move.perUnit * (levels[level] - levels[k]);
            if (total >= least) continue;
            least = total;
            best = move;
            origin = k;
            before = starting;
            after = ending;
          }
        }
      }
      step.take(best, before, after, levels[level] - levels[origin]);
      state += (before - remembered) * stride;
      level = origin;
    }
  }
}
