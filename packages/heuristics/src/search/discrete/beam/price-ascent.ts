import { ACTION, sum } from "@lotsmith/core";
import { BEAMS } from "../../tuning/discrete.ts";
import { type MachinePlanner, PRICED_ACTIONS } from "./machine-planner.ts";
import type { Relaxation } from "./relaxation.ts";

export interface Pricing {
  prices: Float64Array;
  bound: number;
}

export interface AscentRequest {
  /** Default: all prices 0. */
  from?: Pricing;
  steps: number;
  /** The cost of the best plan, which sets the scale of the steps. */
  objective?: number;
}

/** Without a plan to go by: a changeover in every period, and a lot of each product in stock. */
function guessedGap({ machines, products, plant }: Relaxation): number {
  const changeovers = machines.map(({ network: { cost } }) => sum(cost) / cost.length || 0);
  const holding = products.map(({ levels }, p) => plant.products[p].holdingCost * levels.unit);
  return plant.periods * (sum(changeovers) + sum(holding)) || 1;
}

/**
 * Moves each price along its own slope, and all lots of a period along the sum of theirs. The second part is the
 * price of the period itself: on a busy machine it must grow far beyond the rest, which plain steps never reach.
 */
function movePrices(
  { firstPrice, endPrice }: MachinePlanner,
  prices: Float64Array,
  direction: Float64Array,
  periods: number,
  step: number,
): void {
  const routeStride = periods * PRICED_ACTIONS;
  for (let first = firstPrice; first < firstPrice + routeStride; first += PRICED_ACTIONS) {
    let crowding = 0;
    for (let k = first; k < endPrice; k += routeStride) {
      crowding += direction[k + ACTION.start] + direction[k + ACTION.continue];
    }
    for (let k = first; k < endPrice; k += routeStride) {
      prices[k + ACTION.start] += step * (direction[k + ACTION.start] + crowding);
      prices[k + ACTION.continue] += step * (direction[k + ACTION.continue] + crowding);
      prices[k + ACTION.wait] += step * direction[k + ACTION.wait];
    }
  }
}

/** Raises the bound by subgradient steps that shrink geometrically, and returns the best prices met. */
export function ascend(
  relaxation: Relaxation,
  { from, steps, objective }: AscentRequest,
  shouldStop: () => boolean,
): Pricing {
  const { periods } = relaxation.plant;
  const [prices, slope, direction] = [0, 1, 2].map(() => new Float64Array(relaxation.priceCount));
  const unpriced = relaxation.evaluate(prices);
  if (from) prices.set(from.prices);
  const best = { prices: prices.slice(), bound: from?.bound ?? unpriced };
  const gap =
    objective === undefined
      ? guessedGap(relaxation)
      : Math.sqrt(Math.max(0, (objective - unpriced) * (objective - best.bound)));
  for (let done = 0; done < steps && best.bound < (objective ?? Infinity) && !shouldStop(); done++) {
    const bound = relaxation.evaluate(prices, slope);
    if (bound > best.bound) {
      best.bound = bound;
      best.prices.set(prices);
    }
    for (let k = 0; k < slope.length; k++) direction[k] += (1 - BEAMS.momentum) * (slope[k] - direction[k]);
    const step =
      ((BEAMS.firstStep * gap) / (periods * relaxation.machines.length)) * BEAMS.lastStep ** (done / steps);
    for (const machine of relaxation.machines) movePrices(machine, prices, direction, periods, step);
  }
  return best;
}
