import { billOf, onceFor, type Plant, type PlantProduct } from "@lotsmith/core";

const NOISE = 1e-9;

/** A product's demand once its initial stock and receipts have met the earliest that they can. All are by period. */
export interface NetDemand {
  due: number[];
  /** What is still unused of them at the period's end. Only orders can take stock below it. */
  leftover: number[];
  /** The last period up to this one with nothing left over, or -1. All that is due so far was due by then. */
  lastShort: number[];
}

export function netDemand({ demand, initialNet }: Pick<PlantProduct, "demand" | "initialNet">): NetDemand {
  const net: NetDemand = { due: [], leftover: [], lastShort: [] };
  let [stock, most, lastShort] = [initialNet, Math.max(1, initialNet), -1];
  demand.forEach((amount, period) => {
    // A shortage that is only rounding noise would otherwise be charged a whole setup.
    net.due.push(amount - stock > NOISE * most ? amount - stock : 0);
    stock = Math.max(0, stock - amount);
    most = Math.max(most, stock);
    if (stock === 0) lastShort = period;
    net.leftover.push(stock);
    net.lastShort.push(lastShort);
  });
  return net;
}

/** By product, as `netDemand`, with what its parents need for their own net demand, a lead time ahead. */
export const echelonDemand = onceFor(({ products }: Plant): NetDemand[] => {
  const { parentsFirst, usedIn } = billOf(products);
  const nets: NetDemand[] = new Array(products.length);
  for (const product of parentsFirst) {
    const demand = [...products[product].demand];
    for (const { product: parent, quantity } of usedIn[product])
      nets[parent].due.forEach((due, period) => {
        demand[Math.max(0, period - products[parent].leadTime)] += quantity * due;
      });
    nets[product] = netDemand({ demand, initialNet: products[product].initialNet });
  }
  return nets;
});

export function orderedProducts({ orders }: Plant): Set<number> {
  return new Set(orders.flatMap(({ lines }) => lines.map((line) => line.product)));
}

/** By product, whether it passes a test, or goes into one that does. */
export function goesInto({ products }: Plant, passes: (product: number) => boolean): boolean[] {
  const { parentsFirst, usedIn } = billOf(products);
  const found = products.map(() => false);
  for (const product of parentsFirst)
    found[product] = passes(product) || usedIn[product].some((parent) => found[parent.product]);
  return found;
}
