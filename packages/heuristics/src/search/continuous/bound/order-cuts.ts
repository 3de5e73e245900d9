import { type Plant, range, sum, sumOf, type Term } from "@lotsmith/core";
import { type Separator, valueOf } from "../../shared/cut-loop.ts";
import { LEAST_VIOLATION, merged, type ProductColumns, scaled, startUp } from "./cut.ts";
import type { Amount } from "./needs.ts";
import type { Outlet } from "./sales.ts";

/**
 * What is sold before the product's first setup from some period on can have arrived comes from the stock then, and from
 * receipts. For a component, those are the sales and the stock of all that it goes into.
 */
export function orderCuts(plant: Plant, { product, choices }: ProductColumns, outlets: Outlet[]): Separator {
  const { leadTime } = plant.products[product];
  const quantities = outlets.flatMap(({ sales, quantity }) => sales.map((sale) => quantity * sale.quantity));
  const total = sum(quantities);
  if (total === 0) return () => [];
  /** By period of arrival, the setups that count as an interval begins with it, and as one goes on. */
  const [opening, later] = [true, false].map((opens) =>
    range(plant.periods).map((period) =>
      choices.flatMap((row) => {
        const choice = row[period - leadTime];
        return !choice ? [] : opens || period === leadTime ? sumOf([choice.setup]) : startUp(choice);
      }),
    ),
  );

  return (values) => {
    const worth = ({ terms, constant }: Amount): number => constant + valueOf(terms, values);
    const begun = later.map((terms) => valueOf(terms, values));
    return range(plant.periods).flatMap((from) => {
      let setups = 0;
      const setupsBy = begun.map((value, k) =>
        k < from ? 0 : (setups += k === from ? valueOf(opening[k], values) : value),
      );
      const terms: Term[] = [];
      let least = 0;
      const add = (amount: Amount, factor: number): void => {
        terms.push(...scaled(amount.terms, factor));
        least -= factor * amount.constant;
      };
      for (const { sales, quantity, ahead, supplyFrom } of outlets) {
        if (from + ahead >= plant.periods) continue;
        add(supplyFrom(from + ahead), quantity);
        for (const sale of sales) {
          const first = Math.max(0, from + ahead - sale.first);
          let [last, most] = [-1, 1e-9];
          for (let k = first, sold = 0; k < sale.sold.length; k++) {
            sold += worth(sale.sold[k]);
            const unsupplied = sold - setupsBy[sale.first + k - ahead];
            if (unsupplied > most) [last, most] = [k, unsupplied];
          }
          if (last < 0) continue;
          const size = quantity * sale.quantity;
          terms.push(
            ...scaled([opening[from], ...later.slice(from + 1, sale.first + last - ahead + 1)].flat(), size),
          );
          for (const share of sale.sold.slice(first, last + 1)) add(share, -size);
        }
      }
      if (least - valueOf(terms, values) <= (LEAST_VIOLATION * total) / quantities.length) return [];
      return { terms: scaled(merged(terms), 1 / total), least: least / total };
    });
  };
}
