import { range } from "@lotsmith/core";
import type { Run } from "@lotsmith/heuristics";
import { type Neighborhood, periodsLabel } from "../improving/improver.ts";

const span = (first: number, length: number): number[] => range(length).map((k) => first + k);

function consecutivePeriods(run: Run, length: number): Neighborhood[] {
  return range(run.plant.periods - length + 1).map((first) => {
    const periods = span(first, length);
    return { label: periodsLabel(run, periods), periods };
  });
}

/** One for each order: its window's production, and the orders whose windows lie inside. Like windows share one. */
function orderWindows({ plant: { orders, periodIds } }: Run): Neighborhood[] {
  const byLabel = new Map<string, Neighborhood>();
  return orders.map(({ first, last }) => {
    const label = `orders within ${periodIds[first]} to ${periodIds[last]}`;
    if (!byLabel.has(label)) {
      const inside = range(orders.length).filter((n) => orders[n].first >= first && orders[n].last <= last);
      byLabel.set(label, { label, periods: span(first, last - first + 1), orders: inside });
    }
    return byLabel.get(label)!;
  });
}

/** Soler, section 4.3.2: runs of 2, 3, … M consecutive periods, and then orders, where M = max(3, ⌊T/3⌋). */
export function neighborhoodStructures(run: Run): Neighborhood[][] {
  const { periods } = run.plant;
  const count = Math.max(3, Math.floor(periods / 3));
  const lengths = new Set(span(2, count - 1).map((length) => Math.min(length, periods)));
  const structures = [...Array.from(lengths, (length) => consecutivePeriods(run, length)), orderWindows(run)];
  return structures.filter((structure) => structure.length > 0);
}
