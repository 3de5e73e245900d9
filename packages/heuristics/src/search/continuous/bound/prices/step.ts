import type { Origins } from "./stock-grid.ts";

/** How a product stands to a machine between periods. Without its setup, and perhaps in its main family. */
export const NEAR: number = 0;
/** The machine carries its setup. */
export const HELD: number = 1;
/** The machine has been outside its main family since the product last paid for that. */
export const FAR: number = 2;

/** Where a product's state keeps its standing to one machine. */
export interface Memory {
  /** The state is the sum of each standing times its stride. 0 if nothing is kept. */
  stride: number;
  hasFar: boolean;
  /** The states in which it is `NEAR`. */
  nearStates: number[];
}

export function standingIn(state: number, { stride, hasFar }: Memory): number {
  return stride && Math.floor(state / stride) % (hasFar ? 3 : 2);
}

/** A way to take a step. */
export class Move {
  /** Undefined if the level stays as it is. */
  readonly origins: Origins | undefined;
  /** The lowest level that it may lead to. */
  readonly lowest: number;
  /** By standing, the costs of starting and of ending so; `Infinity` where it may not. Only a move without origins ends `FAR`. */
  readonly before: number[] = [Infinity, Infinity, Infinity];
  readonly after: number[] = [Infinity, Infinity, Infinity];
  /** The cost of each unit by which the level rises. */
  perUnit = 0;

  constructor(origins?: Origins, lowest = 0) {
    this.origins = origins;
    this.lowest = lowest;
  }

  from(near: number, held = Infinity, far = Infinity): this {
    this.before[NEAR] = near;
    this.before[HELD] = held;
    this.before[FAR] = far;
    return this;
  }

  to(near: number, held = Infinity, far = Infinity): this {
    this.after[NEAR] = near;
    this.after[HELD] = held;
    this.after[FAR] = far;
    return this;
  }

  at(perUnit: number): void {
    this.perUnit = perUnit;
  }

  isAllowed(): boolean {
    return this.before[NEAR] < Infinity || this.before[HELD] < Infinity || this.before[FAR] < Infinity;
  }
}

/** One decision of a product: what to do in a cell, whether to supply an order, or what to give up. */
export interface Step {
  /** When it changes the stock, which may be beyond the horizon. */
  period: number;
  memory: Memory;
  /** In order of preference. */
  moves: Move[];
  /** Sets the costs of its moves, and keeps `slope` for `take`. */
  setPrices(prices: Float64Array, slope: Float64Array): void;
  /** Told what the best plan does, with the standings before and after. */
  take(move: Move, before: number, after: number, change: number): void;
}
