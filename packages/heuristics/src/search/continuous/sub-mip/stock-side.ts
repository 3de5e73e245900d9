import { addStockBalance, type Made, type ModelBuilder, type Plant, type Schedule } from "@lotsmith/core";
import { partOfPlant, type Selection, type Surroundings } from "../parts/part-of-plant.ts";

/** The stock balance of some products and orders. It takes and gives the whole plant's numbers only. */
export interface StockSide {
  /** Columns by period, for one of its products. */
  stockOf(product: number): { stock: number[]; backlog: number[] };
  /** Columns by period of the window; none for an order that is not free. */
  deliveryOf(order: number): number[];
  encode(deliveries: Schedule["deliveries"], values: Float64Array): void;
  /** The deliveries of the free orders. */
  decode(values: ArrayLike<number>): Schedule["deliveries"];
}

export function addStockSide(
  builder: ModelBuilder,
  whole: Plant,
  { products, orders, made }: Omit<Selection, "machines"> & { made: Made },
  around: Surroundings,
): StockSide {
  const part = partOfPlant(whole, { products, orders, machines: [] }, around);
  const balance = addStockBalance(builder, part, (own, period) => made(products[own], period));
  const ownProduct = new Map(products.map((product, own) => [product, own]));
  const columnsOfOrder = new Map(orders.map((order, own) => [order, balance.deliver[own]]));
  return {
    stockOf(product) {
      const own = ownProduct.get(product)!;
      return { stock: balance.stock[own], backlog: balance.backlog[own] };
    },
    deliveryOf: (order) => columnsOfOrder.get(order) ?? [],
    encode(deliveries, values) {
      // The orders that were settled around the part come after the free ones, with one column each.
      balance.deliver.forEach((columns, own) =>
        columns.forEach((column) => (values[column] = Number(own >= orders.length))),
      );
      for (const { order, period } of deliveries) {
        const columns = columnsOfOrder.get(order);
        if (columns) values[columns[period - whole.orders[order].first]] = 1;
      }
    },
    decode: (values) =>
      balance
        .decodeDeliveries(values)
        .flatMap(({ order: own, period }) => (own < orders.length ? { order: orders[own], period } : [])),
  };
}
