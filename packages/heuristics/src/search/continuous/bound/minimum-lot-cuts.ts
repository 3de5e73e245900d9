import { type Plant, range, sumOf, type Term } from "@lotsmith/core";
import { type Separator, valueOf } from "../../shared/cut-loop.ts";
import { LEAST_VIOLATION, merged, type ProductColumns, scaled } from "./cut.ts";
import { covering, type Echelons } from "./needs.ts";

/**
 * What a new lot must make beyond the needs up to a later period is still in echelon stock then, unless it went to
 * backlog or its run has yet to make it. Only for products that no order takes.
 */
export function minimumLotCuts(
  plant: Plant,
  { product, choices, owed }: ProductColumns,
  echelons: Echelons,
): Separator {
  const { machines, leadTime } = plant.products[product];
  const minLots = machines
    .map((machine) => plant.machines[machine])
    .map(({ routes, routeOf }) => routes[routeOf[product]].minLot);
  const largest = Math.max(0, ...minLots);
  if (largest === 0) return () => [];
  const { least, late, lost } = echelons.netNeeds(product);
  const arrived = echelons.arrived(product);
  return (values) =>
    range(plant.periods)
      .slice(leadTime)
      .flatMap((last) => {
        const terms: Term[] = [
          ...arrived[last].terms,
          ...lost[last],
          ...sumOf(owed?.[last - leadTime] ?? []),
        ];
        const counted = [late[last]];
        for (let period = last; period >= leadTime; period--) {
          const used = least[last] - (least[period - 1] ?? 0);
          if (used >= largest) break;
          const surplus = choices.flatMap((row, m) =>
            sumOf(row[period - leadTime].entries, -Math.max(0, minLots[m] - used)),
          );
          const wasLate = late[period - 1] ?? [];
          if (valueOf(surplus, values) + valueOf(wasLate, values) >= 0) continue;
          terms.push(...surplus);
          counted.push(wasLate);
        }
        if (counted.length === 1) return [];
        terms.push(...covering(counted));
        const leftover = least[last] - arrived[last].constant;
        if (leftover - valueOf(terms, values) <= LEAST_VIOLATION * largest) return [];
        return { terms: scaled(merged(terms), 1 / largest), least: leftover / largest };
      });
}
