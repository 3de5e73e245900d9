import { amountNeeded, billOf, type Plant, sum } from "@lotsmith/core";

/** By product, more than any plan needs to make: for demand, for parents' smallest lots, or to use up components. */
export function ampleAmounts(plant: Plant): number[] {
  const { products, machines, orders } = plant;
  const { parentsFirst } = billOf(products);
  const amounts = products.map(({ batchSize }, p) => amountNeeded(plant, p, 0) + batchSize);
  for (const { lines } of orders) for (const { product, quantity } of lines) amounts[product] += quantity;
  for (const { routes } of machines)
    for (const { product, minLot, pinned } of routes) amounts[product] += minLot + sum(pinned);
  const onHand = products.map(
    ({ initialNet, demand }) => Math.max(0, initialNet) + sum(demand.map((due) => Math.max(0, -due))),
  );
  for (const p of parentsFirst) {
    const { components } = products[p];
    amounts[p] += Math.max(0, ...components.map(({ product, quantity }) => onHand[product] / quantity));
    for (const { product, quantity } of components) amounts[product] += quantity * amounts[p];
  }
  return amounts;
}

/** Enough time to make, in one period, all that could be asked of all machines. */
export function ampleTime(plant: Plant): number {
  const amounts = ampleAmounts(plant);
  const times = plant.machines.flatMap(({ routes, changeoverTime, startUpTime, changeoverDone }) =>
    routes.map(({ product, unitTime, maxLot, setupTime }, r) => {
      const lots = 1 + (maxLot > 0 ? amounts[product] / maxLot : 0);
      const changeovers = Math.max(...changeoverTime[r]) + startUpTime[r] + changeoverDone;
      return amounts[product] * unitTime + lots * setupTime + changeovers;
    }),
  );
  return 2 * sum(times) + 1;
}
