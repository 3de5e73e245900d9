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

  addAll(values: Iterable<number>, times = 1): this {
    for (const value of values) this.add(value, times);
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

/** By product, the amounts that are asked for. */
export function amountsAsked({ products, machines, orders }: Plant): Magnitudes[] {
  const amounts = products.map(({ demand, safetyStock, initialNet }) =>
    new Magnitudes().addAll(demand).addAll(safetyStock).add(Math.min(0, initialNet)),
  );
  for (const { lines } of orders) for (const { product, quantity } of lines) amounts[product].add(quantity);
  for (const { routes } of machines)
    for (const { product, perPeriod, pinned } of routes) amounts[product].addAll(perPeriod).addAll(pinned);
  return amounts;
}

/** By product, those and the amounts that it can only be made in, or is there in from the start. */
export function amountsHandled(plant: Plant): Magnitudes[] {
  const amounts = amountsAsked(plant);
  plant.products.forEach(({ batchSize, initialNet }, product) =>
    amounts[product].add(batchSize).add(initialNet),
  );
  for (const { routes } of plant.machines)
    for (const { product, minLot } of routes) amounts[product].add(minLot);
  return amounts;
}

/** The times that a model adds up, where a lot of each product is `lot` units. Capacity is only a limit on them. */
export function timesTaken({ machines }: Plant, lot: (product: number) => number): Magnitudes {
  const times = new Magnitudes();
  for (const { routes, changeoverTime } of machines) {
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
  products.forEach(({ holdingCost, backlogCost, shortfallCost }, product) =>
    costs.addAll([holdingCost, backlogCost, shortfallCost], quantity(product)),
  );
  for (const { routes, changeoverCost, overtimeCost } of machines) {
    costs.addAll(overtimeCost, time);
    for (const row of changeoverCost) costs.addAll(row);
    for (const { product, unitCost, setupCost } of routes)
      costs.add(setupCost).add(unitCost, quantity(product));
  }
  for (const { revenue } of orders) costs.addAll(revenue);
  return costs;
}
