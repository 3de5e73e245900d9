import { compilePlant, sum, timeAvailable, withoutCosts } from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import { PRICE_STEPS } from "../../tuning/bound.ts";
import { LotSizingBound, type Prices } from "./lot-sizing-bound.ts";

const LEAST_STEEPNESS = 1e-9;

const PARTS = ["time", "first"] as const;

/** The prices a step up `direction` that should gain `gain`, or undefined at the top. */
function stepFrom(prices: Prices, direction: Prices, units: Prices, gain: number): Prices | undefined {
  const slope = (part: keyof Prices, slot: number): number =>
    prices[part][slot] > 0 || direction[part][slot] > 0 ? direction[part][slot] / units[part][slot] : 0;
  const steepness = sum(PARTS.map((part) => sum(units[part].map((_, slot) => slope(part, slot) ** 2))));
  if (steepness < LEAST_STEEPNESS) return undefined;
  const moved = (part: keyof Prices): Float64Array =>
    prices[part].map((price, slot) =>
      Math.max(0, price + (gain * slope(part, slot)) / steepness / units[part][slot]),
    );
  return { time: moved("time"), first: moved("first") };
}

function blend(direction: Prices, overuse: Prices): Prices {
  const blended = (part: keyof Prices): Float64Array =>
    direction[part].map((old, slot) => old + PRICE_STEPS.freshness * (overuse[part][slot] - old));
  return { time: blended("time"), first: blended("first") };
}

/**
 * Searches for prices that make `LotSizingBound` high, for at most `steps` steps, and proves bounds on the way.
 * Returns the best: `Infinity` if the plant has no valid plan.
 */
export function raisePrices(context: TaskContext, steps: number, shouldStop: () => boolean): number {
  const { plant } = context;
  const [relaxation, costless] = [
    new LotSizingBound(plant),
    new LotSizingBound(compilePlant(withoutCosts(plant.problem))),
  ];
  // Measured in these, both kinds of overuse are shares of what a period has.
  const units: Prices = {
    time: new Float64Array(plant.machines.flatMap((m) => m.capacity.map((_, t) => timeAvailable(m, t) || 1))),
    first: new Float64Array(plant.machines.length * plant.periods).fill(1),
  };
  let prices: Prices = { time: units.time.map(() => 0), first: units.first.map(() => 0) };
  let { bound: best, overuse: direction } = relaxation.at(prices);
  const scale = Math.max(1, Math.abs(best));
  let aim = PRICE_STEPS.firstAim;
  for (let step = 0; step < steps && aim > PRICE_STEPS.leastAim && !shouldStop(); step++) {
    if (step % PRICE_STEPS.stepsPerReport === 0) {
      // Without costs any plan would cost 0, so a bound clearly above 0 shows that there is none.
      const worth = sum(
        PARTS.map((part) => sum(prices[part].map((price, slot) => price * units[part][slot]))),
      );
      if (costless.at(prices).bound > 1e-4 * worth) return Infinity;
      context.proveBound(best);
    }
    const trial = stepFrom(prices, direction, units, aim * Math.max(scale, Math.abs(best)));
    if (!trial) break;
    const { bound, overuse } = relaxation.at(trial);
    direction = blend(direction, overuse);
    aim = bound > best ? Math.min(1, aim * PRICE_STEPS.growth) : aim * PRICE_STEPS.shrinkage;
    if (bound > best) [best, prices] = [bound, trial];
  }
  context.proveBound(best);
  return best;
}
