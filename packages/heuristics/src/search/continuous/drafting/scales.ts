import { amountNeeded, type Plant, type PlantMachine, sum } from "@lotsmith/core";
import { DRAFTS } from "../../tuning/drafts.ts";

/** The sizes by which a draft sets its prices. */
export interface Scales {
  /** About what a lot costs, whatever its size. */
  lotCost: number;
  /** For a changeover that is not allowed. */
  forbidden: number;
  /** By product: for a unit and period, where it must not be late. */
  neverLate: number[];
  /** By machine: how fast the price of time rises with the excess. */
  stiffness: number[];
  /** By machine: a mean price of its time at which products are not yet left behind. */
  overloadPrices: number[];
}

/** A price that stands for "never", in usual costs. */
const NEVER = 100;

const median = (values: number[]): number => Float64Array.from(values).sort()[values.length >> 1] ?? 0;

/** By route: its setup, and a middling changeover into it. A sample of the changeovers tells that well enough. */
function lotCosts({ routes, changeoverCost }: PlantMachine): number[] {
  const stride = Math.ceil(routes.length / 40);
  return routes.map(({ setupCost }, to) => {
    const costs = changeoverCost
      .filter((_, from) => from % stride === 0 && from !== to)
      .map((row) => row[to]);
    return setupCost + median(costs.filter(Number.isFinite));
  });
}

/** The mean price of time on an overloaded machine. It leaves behind what costs least for its time, on average for half the horizon. */
function overloadPrice({ products, periods }: Plant, { routes }: PlantMachine): number {
  const prices = routes.flatMap(({ product, unitTime }) => {
    const { backlogCost, losable, lostSaleCost } = products[product];
    const unmet = losable.some((most) => most > 0) ? lostSaleCost : (backlogCost * periods) / 2;
    return unitTime > 0 && unmet < Infinity ? unmet / unitTime : [];
  });
  return (
    Float64Array.from(prices).sort()[Math.floor(prices.length * DRAFTS.overload.shareBehind)] ?? Infinity
  );
}

export function scalesOf(plant: Plant): Scales {
  const { products, machines, periods } = plant;
  const perPeriod = products.map((_, product) => amountNeeded(plant, product, 0) / periods);
  const keeping = median(
    products.map(({ holdingCost }, p) => holdingCost * perPeriod[p]).filter((cost) => cost > 0),
  );
  const lotCost = median(machines.flatMap(lotCosts).filter((cost) => cost > 0)) || keeping || 1;
  const revenue = plant.orders.reduce((most, order) => Math.max(most, ...order.revenue), 0);
  const dearest = Math.max(lotCost, keeping, revenue);
  return {
    lotCost,
    forbidden: NEVER * dearest,
    neverLate: products.map(
      ({ backlogCost }, p) =>
        (NEVER * dearest) / (perPeriod[p] || 1) + (backlogCost < Infinity ? backlogCost : 0),
    ),
    stiffness: machines.map(({ capacity }) => {
      const period = sum(capacity) / periods || 1;
      return (DRAFTS.stiffness * Math.max(lotCost, keeping)) / period ** 2;
    }),
    overloadPrices: machines.map((machine) => DRAFTS.overload.ofPrice * overloadPrice(plant, machine)),
  };
}
