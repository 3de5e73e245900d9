import type { Plant, PlantProduct } from "@lotsmith/core";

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
    net.due.push(Math.max(0, amount - stock));
    stock = Math.max(0, stock - amount);
    net.leftover.push(stock);
  }
  return net;
}

export function orderedProducts({ orders }: Plant): Set<number> {
  return new Set(orders.flatMap(({ lines }) => lines.map((line) => line.product)));
}
