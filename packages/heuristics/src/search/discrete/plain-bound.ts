import { type Plant, sum } from "@lotsmith/core";

/** The least that the units of a product cost to make; 0 if it cannot be made. */
function cheapestUnit({ products, machines }: Plant, product: number): number {
  const costs = products[product].machines.map((machine) => {
    const { unitCost, setupCost, perPeriod } = machines[machine].routes[machines[machine].routeOf[product]];
    return unitCost + (setupCost / Math.max(...perPeriod) || 0);
  });
  const least = Math.min(...costs);
  return least < Infinity ? least : 0;
}

/**
 * A bound that takes no time, until there is a better one: each unit of demand is made at its lowest
 * price or stays late to the end, and each order earns the most that it can.
 */
export function plainBound(plant: Plant): number {
  const supply = plant.products.map(({ demand, initialNet, backlogCost }, product) => {
    return Math.max(0, sum(demand) - initialNet) * Math.min(backlogCost, cheapestUnit(plant, product));
  });
  return sum(supply) - sum(plant.orders.map(({ revenue }) => Math.max(...revenue)));
}
