import type { PlantMachine } from "@lotsmith/core";

/** Rules that are priced instead of kept, which leaves each product to plan alone. */
export interface Relaxation {
  readonly list: PriceList;
  /** About how long `at` takes, in units of work. */
  readonly work: number;
  /** A bound on every valid plan, for any prices that `confine` leaves alone. Adds a subgradient to `slope`. */
  at(prices: Float64Array, slope: Float64Array): number;
  /** Adds nearly a subgradient, in less time than `at`, which must have come before. */
  estimateSlope?(prices: Float64Array, slope: Float64Array): void;
  /** Moves prices to where they are allowed, beyond the limits in `list`. */
  confine?(prices: Float64Array): void;
  /** Whether these prices show that there is no valid plan. */
  provesNoPlan?(prices: Float64Array): boolean;
}

/** Some prices that lie together and are alike. */
export interface PriceBlock {
  count: number;
  /** How far one of them may have to move, roughly. */
  size: number;
  /** By how much a plan is usually off the rule that it prices. */
  slope: number;
  /** Default 0. */
  first?: number;
  /** True for the price of an equation, which may be negative. */
  isFree?: boolean;
  /** True for a share of something, which is no amount of money. */
  isShare?: boolean;
}

/** Lays a relaxation's prices out in one array. */
export class PriceList {
  readonly blocks: PriceBlock[] = [];
  length = 0;

  /** Returns the index of the block's first price. */
  add(block: PriceBlock): number {
    this.blocks.push(block);
    this.length += block.count;
    return this.length - block.count;
  }

  firstPrices(): Float64Array {
    const prices = new Float64Array(this.length);
    let at = 0;
    for (const { count, first = 0 } of this.blocks) prices.fill(first, at, (at += count));
    return prices;
  }
}

/** The time that a cell sells at a price: with overtime if that pays. `costs` is 0 to leave costs out. */
export function timeSold(machine: PlantMachine, period: number, price: number, costs = 1): number {
  const pays = price > costs * machine.overtimeCost[period];
  return machine.capacity[period] + (pays ? machine.overtimeLimit[period] : 0);
}

/** What it earns by that. */
export function earnings(machine: PlantMachine, period: number, price: number, costs = 1): number {
  const margin = Math.max(0, price - costs * machine.overtimeCost[period]);
  return price * machine.capacity[period] + margin * machine.overtimeLimit[period];
}
