import { type Plant, sum, timeAvailable } from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import { LotSizingBound, type Prices } from "./lot-sizing-bound.ts";

/** The share of each new subgradient in the direction: an average zigzags less (the volume algorithm). */
const FRESHNESS = 0.02;
/** Each step aims to raise the bound by a share of it, which grows after a success and shrinks after a failure. */
const FIRST_AIM = 0.02;
const GROWTH = 1.3;
const SHRINKAGE = 0.95;
const LEAST_AIM = 1e-6;
const LEAST_STEEPNESS = 1e-9;
const STEPS_PER_REPORT = 25;

const PARTS = ["time", "first"] as const;

function withoutCosts(plant: Plant): Plant {
  const zero = (cost: number): number => (cost < Infinity ? 0 : cost);
  return {
    ...plant,
    products: plant.products.map((item) => ({
      ...item,
      holdingCost: 0,
      backlogCost: zero(item.backlogCost),
    })),
    orders: plant.orders.map((order) => ({ ...order, revenue: order.revenue.map(zero) })),
    machines: plant.machines.map((machine) => ({
      ...machine,
      overtimeCost: machine.overtimeCost.map(zero),
      changeoverCost: machine.changeoverCost.map((row) => row.map(zero)),
      routes: machine.routes.map((route) => ({ ...route, unitCost: 0, setupCost: 0 })),
    })),
  };
}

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
    direction[part].map((old, slot) => old + FRESHNESS * (overuse[part][slot] - old));
  return { time: blended("time"), first: blended("first") };
}

/**
 * Searches for prices that make `LotSizingBound` high, for at most `steps` steps, and proves bounds on the way.
 * Returns the best: `Infinity` if the plant has no valid plan.
 */
export function raisePrices(context: TaskContext, steps: number, shouldStop: () => boolean): number {
  const { plant } = context;
  const [relaxation, costless] = [new LotSizingBound(plant), new LotSizingBound(withoutCosts(plant))];
  // Measured in these, both kinds of overuse are shares of what a period has.
  const units: Prices = {
    time: new Float64Array(plant.machines.flatMap((m) => m.capacity.map((_, t) => timeAvailable(m, t) || 1))),
    first: new Float64Array(plant.machines.length * plant.periods).fill(1),
  };
  let prices: Prices = { time: units.time.map(() => 0), first: units.first.map(() => 0) };
  let { bound: best, overuse: direction } = relaxation.at(prices);
  const scale = Math.max(1, Math.abs(best));
  let aim = FIRST_AIM;
  for (let step = 0; step < steps && aim > LEAST_AIM && !shouldStop(); step++) {
    if (step % STEPS_PER_REPORT === 0) {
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
    aim = bound > best ? Math.min(1, aim * GROWTH) : aim * SHRINKAGE;
    if (bound > best) [best, prices] = [bound, trial];
  }
  context.proveBound(best);
  return best;
}
