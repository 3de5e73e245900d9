import { type Plant, type ProductAmount, range } from "@lotsmith/core";

/** An order, or one period's demand for one product, which may be served late or never. */
export interface Buyer {
  lines: ProductAmount[];
  first: number;
  /** Of serving it in each period from `first`. */
  costs: number[];
  /** Of not serving it; `Infinity` if it must be. */
  refusal: number;
}

/** Initial stock or a receipt. */
export interface Supply extends ProductAmount {
  period: number;
}

/**
 * A plan's stock and backlog cost what they would if each unit that arrives went to the earliest buyer that still lacks
 * it. So any way of matching the two is a relaxation. The orders come first, as in the plant.
 */
export function buyersAndSupplies({ orders, products, periods }: Plant): [Buyer[], Supply[]] {
  const buyers = orders.map(({ lines, first, revenue, required }): Buyer => ({
    lines,
    first,
    costs: revenue.map((amount) => -amount),
    refusal: required ? Infinity : 0,
  }));
  const supplies: Supply[] = [];
  products.forEach(({ demand, losable, initialNet, backlogCost, lostSaleCost }, product) => {
    for (const period of range(periods)) {
      const net = demand[period] - (period === 0 ? initialNet : 0);
      const quantity = Math.max(net, losable[period]);
      if (quantity > net) supplies.push({ product, period, quantity: quantity - net });
      if (quantity === 0) continue;
      const wait = backlogCost < Infinity ? periods - period : 1;
      buyers.push({
        lines: [{ product, quantity }],
        first: period,
        costs: range(wait).map((late) => (late > 0 ? late * backlogCost * quantity : 0)),
        refusal: quantity * Math.min(wait * backlogCost, losable[period] > 0 ? lostSaleCost : Infinity),
      });
    }
  });
  return [buyers, supplies];
}
