import { range, sum } from "../../numbers.ts";
import type { Plant } from "../../problem/plant.ts";

const cache = new WeakMap<Plant, number[][]>();

function amountsNeeded(plant: Plant): number[][] {
  const orderedUntil = plant.products.map(() => new Float64Array(plant.periods));
  for (const { lines, last } of plant.orders)
    for (const { product, quantity } of lines) orderedUntil[product][last] += quantity;
  return plant.products.map(({ demand, initialNet, safetyStock, backlogCost }, product) => {
    const due = demand.map((amount, period) => amount + orderedUntil[product][period]);
    const total = sum(due) - initialNet;
    return range(plant.periods).map((period) => {
      const mayOwe = backlogCost < Infinity && (initialNet < 0 || sum(demand) > 0);
      const mayBeBehind = mayOwe || period === 0;
      const open = mayBeBehind ? total : Math.min(total, sum(due.slice(period)));
      return Math.max(0, open + Math.max(...safetyStock.slice(period)));
    });
  });
}

/** An amount that alone meets all of a product's demand, orders and safety stock from a period on. */
export function amountNeeded(plant: Plant, product: number, period: number): number {
  if (!cache.has(plant)) cache.set(plant, amountsNeeded(plant));
  return cache.get(plant)![product][period];
}
