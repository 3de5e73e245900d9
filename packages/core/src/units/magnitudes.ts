import { billOf } from "../problem/bill-of-materials.ts";
import type { Plant } from "../problem/plant.ts";

/** The sizes of some numbers. Zeros and infinities have none, and are passed over. */
export class Magnitudes {
  least = Infinity;
  most = 0;

  add(value: number, times = 1): this {
    const size = Math.abs(value) * times;
    if (size > 0 && size < this.least) this.least = size;
    if (size < Infinity && size > this.most) this.most = size;
    return this;
  }

  addAll(values: ArrayLike<number>, times = 1): this {
    for (let k = 0; k < values.length; k++) this.add(values[k], times);
    return this;
  }

  get isEmpty(): boolean {
    return this.most === 0;
  }

  /** Halfway between the extremes on a log scale, which leaves both as near to 1 as they can be. */
  get middle(): number {
    return Math.sqrt(this.least * this.most);
  }

  get span(): number {
    return this.isEmpty ? 1 : this.most / this.least;
  }
}

/** Adds to each component what its parents' amounts take of it. */
function withComponents({ products }: Plant, amounts: Magnitudes[]): Magnitudes[] {
  for (const parent of billOf(products).parentsFirst)
    for (const { product, quantity } of products[parent].components)
      amounts[product].add(amounts[parent].least, quantity).add(amounts[parent].most, quantity);
  return amounts;
}

/** By product, the amounts that are asked for. */
export function amountsAsked(plant: Plant): Magnitudes[] {
  const { products, machines, orders } = plant;
  const amounts = products.map(({ demand, losable, safetyStock, initialNet }) =>
    new Magnitudes().addAll(demand).addAll(losable).addAll(safetyStock).add(Math.min(0, initialNet)),
  );
  for (const { lines } of orders) for (const { product, quantity } of lines) amounts[product].add(quantity);
  for (const { routes } of machines)
    for (const { product, perPeriod, pinned } of routes) amounts[product].addAll(perPeriod).addAll(pinned);
  return withComponents(plant, amounts);
}

/** By product, those and the amounts that it can only be made in, or is there in from the start. */
export function amountsHandled(plant: Plant): Magnitudes[] {
  const amounts = amountsAsked(plant);
  plant.products.forEach(({ batchSize, initialNet }, product) =>
    amounts[product].add(batchSize).add(initialNet),
  );
  for (const { routes } of plant.machines)
    for (const { product, minLot, maxLot } of routes)
      amounts[product].add(minLot).add(maxLot < amounts[product].most ? maxLot : 0);
  // A product that nobody wants may still be made, to use up its components.
  for (const parent of billOf(plant.products).parentsFirst.toReversed())
    for (const { product, quantity } of amounts[parent].isEmpty ? plant.products[parent].components : [])
      amounts[parent].add(amounts[product].most / quantity);
  return withComponents(plant, amounts);
}

/** The times that a model adds up, where a lot of each product is `lot` units. Capacity is only a limit on them. */
export function timesTaken({ machines }: Plant, lot: (product: number) => number): Magnitudes {
  const times = new Magnitudes();
  for (const { routes, changeoverTime, startUpTime } of machines) {
    times.addAll(startUpTime);
    for (const row of changeoverTime) times.addAll(row);
    for (const { product, unitTime, setupTime } of routes) times.add(setupTime).add(unitTime, lot(product));
  }
  return times;
}

/** The objective's coefficients, where one unit is `quantity` of each product and `time` of time. */
export function costsPaid(
  { products, machines, orders }: Plant,
  quantity: (product: number) => number,
  time: number,
): Magnitudes {
  const costs = new Magnitudes();
  products.forEach(({ holdingCost, backlogCost, shortfallCost, lostSaleCost }, product) =>
    costs.addAll([holdingCost, backlogCost, shortfallCost, lostSaleCost], quantity(product)),
  );
  for (const { routes, changeoverCost, startUpCost, overtimeCost } of machines) {
    costs.addAll(overtimeCost, time).addAll(startUpCost);
    for (const row of changeoverCost) costs.addAll(row);
    for (const { product, unitCost, setupCost } of routes)
      costs.add(setupCost).add(unitCost, quantity(product));
  }
  for (const { revenue } of orders) costs.addAll(revenue);
  return costs;
}
