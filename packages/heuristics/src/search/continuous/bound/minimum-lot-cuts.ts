import { type Plant, range, sumOf, type Term } from "@lotsmith/core";
import { type Separator, valueOf } from "../../shared/cut-loop.ts";
import { LEAST_VIOLATION, type ProductColumns, scaled } from "./cut.ts";
import { netDemand } from "./net-demand.ts";

/**
 * What a new lot must make beyond the demand up to a later period is still in stock then, unless it went to
 * backlog. Only for products without orders.
 */
export function minimumLotCuts(
  plant: Plant,
  { product, choices, stock, backlog }: ProductColumns,
): Separator {
  const { due, leftover } = netDemand(plant.products[product]);
  const minLots = plant.products[product].machines
    .map((machine) => plant.machines[machine])
    .map(({ routes, routeOf }) => routes[routeOf[product]].minLot);
  const largest = Math.max(0, ...minLots);
  return (values) =>
    range(plant.periods).flatMap((last) => {
      const terms: Term[] = [[stock[last], 1]];
      for (let period = last, used = due[last]; period >= 0 && used < largest; used += due[--period]) {
        const surplus = choices.flatMap((row, m) =>
          sumOf(row[period].entries, -Math.max(0, minLots[m] - used)),
        );
        if (backlog[period - 1] >= 0) surplus.push([backlog[period - 1], 1]);
        if (valueOf(surplus, values) < 0) terms.push(...surplus);
      }
      if (leftover[last] - valueOf(terms, values) <= LEAST_VIOLATION * largest || largest === 0) return [];
      return { terms: scaled(terms, 1 / largest), least: leftover[last] / largest };
    });
}
