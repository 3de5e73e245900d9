import type { ScheduledLot } from "@lotsmith/core";
import type { Line } from "./line.ts";

/** Puts lots on empty lines, with those of a choice as one, and then the pinned lots that are missing. */
export function takeLots(lines: Line[], lots: ScheduledLot[]): void {
  for (const { machine, period, product, quantity } of lots) {
    const line = lines[machine];
    const { routes, routeOf } = line.machine;
    const route = routeOf[product];
    const position = line.has(period, route) ? line.sequence(period).indexOf(route) : -1;
    const earlier = line.quantity(period, route);
    if (position >= 0) line.remove(period, route);
    line.insert(
      period,
      position < 0 ? line.counts[period] : position,
      route,
      routes[route].pinned[period] || earlier + quantity,
    );
  }
  for (const line of lines)
    line.machine.routes.forEach(({ pinned }, route) =>
      pinned.forEach((quantity, period) => {
        if (quantity > 0 && !line.has(period, route)) line.insert(period, 0, route, quantity);
      }),
    );
}

export function lotsOn(lines: Line[]): ScheduledLot[] {
  const lots: ScheduledLot[] = [];
  lines.forEach((line, machine) =>
    line.counts.forEach((_, period) => {
      for (const route of line.sequence(period))
        lots.push({
          machine,
          period,
          product: line.machine.routes[route].product,
          quantity: line.quantity(period, route),
        });
    }),
  );
  return lots;
}
