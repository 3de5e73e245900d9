import { amountNeeded, clamp, type Plant, sum } from "@lotsmith/core";

/** About what it costs to keep a unit of warehouse room filled. Where holding is free, a small share of a lot's cost. */
export function usualRent(plant: Plant): number {
  const { products, machines, periods } = plant;
  const holding = sum(products.map(({ holdingCost, room }) => holdingCost / room)) / products.length;
  if (holding > 0) return holding;
  const lotCosts = machines.flatMap(({ routes, changeoverCost }) =>
    routes.map(({ setupCost }, to) => setupCost + changeoverCost.at(to - 1)![to]),
  );
  const roomInAPeriod =
    sum(products.map(({ room }, product) => room * amountNeeded(plant, product, 0))) / periods;
  return (0.01 * sum(lotCosts.filter(Number.isFinite)) || 1) / (roomInAPeriod || 1);
}

/**
 * Raises the rent where the warehouse overflows and lowers it where there is room. Stock falls about as the square
 * root of the cost of keeping it, so a `step` of 1 goes half way.
 */
export function adjustedRent(
  { warehouseCapacity }: Plant,
  rent: ArrayLike<number>,
  stored: ArrayLike<number>,
  usual: number,
  step = 1,
): number[] {
  return warehouseCapacity.map((room, period) => {
    if (room === Infinity || stored[period] <= 0) return 0;
    return Math.max(0, (usual + rent[period]) * clamp(stored[period] / room, 0.5, 2) ** step - usual);
  });
}
