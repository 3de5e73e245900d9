import type { Plant } from "../../problem/plant.ts";

const cache = new WeakMap<Plant, Float64Array[]>();

function amountsNeeded(plant: Plant): Float64Array[] {
  const orderedUntil = plant.products.map(() => new Float64Array(plant.periods));
  for (const { lines, last } of plant.orders)
    for (const { product, quantity } of lines) orderedUntil[product][last] += quantity;
  return plant.products.map(({ demand, initialNet, safetyStock, backlogCost }, product) => {
    const due = demand.map((amount, period) => amount + orderedUntil[product][period]);
    let owed = -initialNet;
    const total = due.reduce((most, amount) => Math.max(most, (owed += amount)), -Infinity);
    const mayOwe = backlogCost < Infinity && (initialNet < 0 || demand.some((amount) => amount > 0));
    const needed = new Float64Array(plant.periods);
    for (let period = plant.periods - 1, later = 0, safety = 0; period >= 0; period--) {
      // Demand is negative in a part of a plant, where lots around it supply the product. That cannot cover earlier needs.
      later = Math.max(0, later + due[period]);
      safety = Math.max(safety, safetyStock[period]);
      needed[period] = Math.max(0, (mayOwe || period === 0 ? total : Math.min(total, later)) + safety);
    }
    return needed;
  });
}

/** An amount that alone meets all of a product's demand, orders and safety stock from a period on. */
export function amountNeeded(plant: Plant, product: number, period: number): number {
  if (!cache.has(plant)) cache.set(plant, amountsNeeded(plant));
  return cache.get(plant)![product][period];
}
