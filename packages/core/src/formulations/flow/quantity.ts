import type { ModelBuilder } from "../../model/model-builder.ts";
import type { Plant } from "../../problem/plant.ts";
import { mostThatFits, mostUseful } from "../parts/useful-amounts.ts";

/** How much a machine makes of a product in a period: `unit` times the column, which counts batches if any. */
export interface Quantity {
  column: number;
  unit: number;
  /** In units of the product. */
  most: number;
}

export interface Place {
  machine: number;
  period: number;
  product: number;
}

/**
 * Adds a quantity of at least `least`. Its limit is what fits the period and can be of use: more than that
 * is made only where minimum lots force it, and they force `forced` at most.
 */
export function addQuantity(
  builder: ModelBuilder,
  plant: Plant,
  place: Place,
  { least = 0, forced }: { least?: number; forced: number },
): Quantity {
  const { period, product } = place;
  const machine = plant.machines[place.machine];
  const { unitCost, pinned } = machine.routes[machine.routeOf[product]];
  const { batchSize } = plant.products[product];
  const useful = pinned[period] || Math.max(forced, mostUseful(plant, product, period));
  const fits = mostThatFits(machine, period, machine.routeOf[product]);
  const lower = Math.max(least, pinned[period]);
  if (!batchSize) {
    const most = Math.min(useful, fits);
    const column = builder.continuous({ kind: "make", ...place }, { cost: unitCost, lower, upper: most });
    return { column, unit: 1, most };
  }
  const up = (amount: number): number => Math.max(0, Math.ceil(amount / batchSize - 1e-7));
  const down = (amount: number): number => Math.floor(amount / batchSize + 1e-7);
  const upper = Math.min(pinned[period] ? down(useful) : up(useful), down(fits));
  const options = { cost: unitCost * batchSize, lower: up(lower), upper };
  const column = builder.integer({ kind: "batches", ...place }, options);
  return { column, unit: batchSize, most: upper * batchSize };
}
