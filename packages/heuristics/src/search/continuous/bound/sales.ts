import { billOf, type Plant, sumOf, type Term } from "@lotsmith/core";
import type { ProductColumns } from "./cut.ts";
import type { Amount } from "./needs.ts";
import { goesInto, orderedProducts } from "./net-demand.ts";

/** A quantity that a plan may sell once, or not: an order's line, or a period's demand that may be lost. */
export interface Sale {
  quantity: number;
  first: number;
  /** By period from `first`, the share of it that is sold then. */
  sold: Amount[];
}

/** One product that another goes into, or that product itself. */
export interface Outlet {
  /** How much of the other is in a unit, and by how many periods the other's arrival precedes its own. */
  quantity: number;
  ahead: number;
  sales: Sale[];
  /** The most that it has for them from a period on, without a lot arriving: stock, and receipts that demand leaves. */
  supplyFrom(period: number): Amount;
}

function ownOutlet(plant: Plant, { product, stock, lost = [] }: ProductColumns, deliver: number[][]): Outlet {
  const { demand, losable, initialNet } = plant.products[product];
  const share = (terms: Term[], constant = 0): Amount => ({ terms, constant });
  const lines = plant.orders.flatMap(({ lines, first }, order) =>
    lines
      .filter((line) => line.product === product && deliver[order].length > 0)
      .map(({ quantity }) => ({
        quantity,
        first,
        sold: deliver[order].map((column) => share([[column, 1]])),
      })),
  );
  const demands = lost.flatMap((column, first) =>
    column < 0 ? [] : { quantity: losable[first], first, sold: [share([[column, -1 / losable[first]]], 1)] },
  );
  const received = new Float64Array(plant.periods + 1);
  for (let period = plant.periods - 1; period >= 0; period--)
    received[period] = Math.max(0, received[period + 1] + losable[period] - demand[period]);
  return {
    quantity: 1,
    ahead: 0,
    sales: [...lines, ...demands],
    supplyFrom: (period) =>
      share(
        sumOf(period > 0 ? [stock[period - 1]] : []),
        received[period] + (period > 0 ? 0 : Math.max(0, initialNet)),
      ),
  };
}

/** For a product, the outlets on every path from it to a sale. `products` must have the parents of each. */
export function salesOf(
  plant: Plant,
  products: ProductColumns[],
  deliver: number[][],
): (product: number) => Outlet[] {
  const { parentsFirst, usedIn } = billOf(plant.products);
  const ordered = orderedProducts(plant);
  const isSold = goesInto(
    plant,
    (product) => ordered.has(product) || plant.products[product].losable.some(Boolean),
  );
  const columnsOf = new Map(products.map((columns) => [columns.product, columns]));
  const outlets = new Map<number, Outlet[]>();
  for (const product of parentsFirst.filter((each) => isSold[each] && columnsOf.has(each))) {
    const all = [ownOutlet(plant, columnsOf.get(product)!, deliver)];
    for (const parent of usedIn[product])
      for (const outlet of outlets.get(parent.product) ?? []) {
        const ahead = outlet.ahead + plant.products[parent.product].leadTime;
        const same = all.find((other) => other.sales === outlet.sales && other.ahead === ahead);
        if (same) same.quantity += outlet.quantity * parent.quantity;
        else all.push({ ...outlet, ahead, quantity: outlet.quantity * parent.quantity });
      }
    outlets.set(product, all);
  }
  return (product) => outlets.get(product) ?? [];
}
