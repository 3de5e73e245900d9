// A plan's tables of lost sales, bought materials and resources.
import type { Problem } from "@lotsmith/core";
import { boughtProducts, materialsOf } from "../review/materials.ts";
import { type Review, utilisation } from "../review/review.ts";
import { mayLoseSales, resourceLoads } from "../review/service.ts";
import type { Table } from "../tables/table.ts";
import { periodCell, rounded, tableOf } from "./plan-cells.ts";

function lostSalesTable(review: Review): Table {
  const prices = new Map(review.problem.products.map(({ id, lostSaleCost = 0 }) => [id, lostSaleCost]));
  return tableOf(review, "Lost sales", ["Product", "Period", "Quantity", "Cost"], () =>
    review.lostSales.map(({ product, period, quantity }) => [
      product,
      periodCell(review, period),
      quantity,
      rounded(quantity * prices.get(product)!),
    ]),
  );
}

/** Only the periods in which something happens. */
function materialsTable(review: Review): Table {
  return tableOf(
    review,
    "Materials",
    ["Material", "Period", "Receipts", "Used", "Stock", "More needed"],
    () =>
      materialsOf(review).flatMap(({ id, received, used, stock, wanting }) =>
        review.periods.flatMap((period, t) => {
          const [gained, spent, left, more] = [received, used, stock, wanting].map((amounts) =>
            rounded(amounts[t]),
          );
          return gained || spent || more ? [[id, periodCell(review, period), gained, spent, left, more]] : [];
        }),
      ),
  );
}

function resourcesTable(review: Review): Table {
  return tableOf(review, "Resources", ["Resource", "Period", "Capacity", "Used", "Free", "Load"], () =>
    resourceLoads(review).flatMap(({ id, load }) =>
      load.map((cell, t) => {
        const [{ capacity, production: used }, share] = [cell, utilisation([cell])];
        return [
          id,
          periodCell(review, review.periods[t]),
          ...[capacity, used, capacity - used].map(rounded),
          share && rounded(share),
        ];
      }),
    ),
  );
}

/** Those that a problem has, or without one all, by the name of each one's CSV file. */
export function wholePlantTables(problem?: Problem): Record<string, (review: Review) => Table> {
  return {
    ...((!problem || mayLoseSales(problem)) && { "lost-sales": lostSalesTable }),
    ...((!problem || boughtProducts(problem).length > 0) && { materials: materialsTable }),
    ...((!problem || (problem.resources ?? []).length > 0) && { resources: resourcesTable }),
  };
}
