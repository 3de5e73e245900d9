import { type Plant, type Schedule, type ScheduledLot, sum } from "@lotsmith/core";

export interface Settled {
  /** Lots that keep their quantity. */
  lots: ScheduledLot[];
  /** Deliveries that keep their period. */
  deliveries: Schedule["deliveries"];
  /** Of the current schedule, as `[product][period]`. */
  netStock: number[][];
}

/**
 * Cuts the stock side of a plant down to `products`, which must include those of `freeOrders`. Settled lots count
 * against demand, settled deliveries become required orders, and other products keep their warehouse room.
 * Products are numbered as in `products`, and the free orders come first.
 */
export function partOfPlant(whole: Plant, products: number[], freeOrders: number[], settled: Settled): Plant {
  const position = new Map(products.map((product, k) => [product, k]));
  const demands = products.map((product) => [...whole.products[product].demand]);
  for (const { product, period, quantity } of settled.lots)
    if (position.has(product)) demands[position.get(product)!][period] -= quantity;
  const narrowed = (order: number): Plant["orders"][number] => ({
    ...whole.orders[order],
    lines: whole.orders[order].lines
      .filter((line) => position.has(line.product))
      .map((line) => ({ ...line, product: position.get(line.product)! })),
  });
  const delivered = settled.deliveries
    .map(({ order, period }) => ({
      ...narrowed(order),
      first: period,
      last: period,
      revenue: [0],
      required: true,
    }))
    .filter(({ lines }) => lines.length > 0);
  const others = settled.netStock.filter((_, product) => !position.has(product));
  return {
    ...whole,
    products: products.map((product, k) => ({ ...whole.products[product], demand: demands[k] })),
    orders: [...freeOrders.map(narrowed), ...delivered],
    warehouseCapacity: whole.warehouseCapacity.map((room, period) =>
      Math.max(0, room - sum(others.map((net) => Math.max(0, net[period])))),
    ),
  };
}
