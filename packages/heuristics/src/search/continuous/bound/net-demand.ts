import type { Plant, PlantProduct } from "@lotsmith/core";

const NOISE = 1e-9;

/** A product's demand once its initial stock has met the earliest of it. Both are by period. */
export interface NetDemand {
  due: number[];
  /** Initial stock still unused at the period's end. Only orders can take stock below it. */
  leftover: number[];
}

export function netDemand({ demand, initialNet }: PlantProduct): NetDemand {
  const net: NetDemand = { due: [], leftover: [] };
  let stock = initialNet;
  for (const amount of demand) {
    // A shortage that is only rounding noise would otherwise be charged a whole setup.
    net.due.push(amount - stock > NOISE * Math.max(1, initialNet) ? amount - stock : 0);
    stock = Math.max(0, stock - amount);
    net.leftover.push(stock);
  }
  return net;
}

export function orderedProducts({ orders }: Plant): Set<number> {
  return new Set(orders.flatMap(({ lines }) => lines.map((line) => line.product)));
}
