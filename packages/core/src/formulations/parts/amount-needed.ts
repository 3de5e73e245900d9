import { billOf } from "../../problem/bill-of-materials.ts";
import { onceFor } from "../../problem/once-for.ts";
import type { Plant, PlantProduct } from "../../problem/plant.ts";

/** By product and period, what orders would take: those whose windows open then, and those whose windows are still open. */
const ordered = onceFor(
  ({ products, periods, orders }: Plant): Record<"opening" | "open", Float64Array>[] => {
    const amounts = products.map(() => ({
      opening: new Float64Array(periods),
      open: new Float64Array(periods),
    }));
    for (const { lines, first, last } of orders) {
      for (const { product, quantity } of lines) {
        amounts[product].opening[first] += quantity;
        for (let period = first + 1; period <= last; period++) amounts[product].open[period] += quantity;
      }
    }
    return amounts;
  },
);

/**
 * By period, an amount in stock then that alone meets all of a product's later demand, orders, safety stock and use as
 * a component. `madeFrom` gives the most that a parent makes from a period on.
 */
export function neededOnArrival(
  plant: Plant,
  product: number,
  madeFrom: (parent: number, period: number) => number,
): Float64Array {
  const { demand, initialNet, safetyStock, backlogCost }: PlantProduct = plant.products[product];
  const parents = billOf(plant.products).usedIn[product];
  const usedFrom = (period: number): number =>
    parents.reduce((used, parent) => used + parent.quantity * madeFrom(parent.product, period), 0);
  const { opening, open } = ordered(plant)[product];
  const due = demand.map((amount, period) => amount + opening[period]);
  let owed = -initialNet;
  const total = usedFrom(0) + due.reduce((most, amount) => Math.max(most, (owed += amount)), -Infinity);
  const mayOwe = backlogCost < Infinity && (initialNet < 0 || demand.some((amount) => amount > 0));
  const needed = new Float64Array(plant.periods);
  for (let period = plant.periods - 1, later = 0, safety = 0; period >= 0; period--) {
    // Demand is negative where more is received than is due. That cannot cover earlier needs.
    later = Math.max(0, later + due[period]);
    safety = Math.max(safety, safetyStock[period]);
    needed[period] = Math.max(
      0,
      (mayOwe || period === 0 ? total : Math.min(total, later + open[period] + usedFrom(period))) + safety,
    );
  }
  return needed;
}

const amountsNeeded = onceFor((plant: Plant): Float64Array[] => {
  const needed: Float64Array[] = new Array(plant.products.length);
  for (const product of billOf(plant.products).parentsFirst)
    needed[product] = neededOnArrival(plant, product, (parent, period) => needed[parent][period]);
  return needed;
});

/**
 * An amount that alone meets all of a product's demand, orders and safety stock from a period on, and what its parents
 * need for theirs. Where there are components, it can pay to make more: `mostUseful` is the limit.
 */
export function amountNeeded(plant: Plant, product: number, period: number): number {
  return amountsNeeded(plant)[product][period];
}
