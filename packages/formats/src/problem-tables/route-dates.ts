import type { Route } from "@lotsmith/core";
import type { Column } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import { isNotSet, type TableRow } from "../tables/table-row.ts";
import type { Periods, Spot } from "./periods.ts";
import { ROUTE_LIMITS } from "./whole-plant-layout.ts";

/** ERP systems write "for ever" as a date in the year 9999, and "since ever" as one of zeros. */
export const isOpenEnd = (text: string): boolean =>
  isNotSet(text) || /^9999\D|\D9999$|^99991231$|^0+(\D0+){2}$/.test(text);

function endIn(row: TableRow, column: Column, periods: Periods): Spot | undefined {
  const text = row.name(column);
  if (text === undefined || (periods.get(text) === undefined && isOpenEnd(text))) return undefined;
  return periods.locate(row, column);
}

/** A calendar keeps the dates. Without one, a date beyond the horizon is no limit, or leaves the route no period. */
export function routeDatesIn(
  reading: Reading,
  row: TableRow,
  periods: Periods,
): Pick<Route, "from" | "to" | "retired"> {
  const [first, last] = [ROUTE_LIMITS.from, ROUTE_LIMITS.to].map((column) => endIn(row, column, periods));
  if (periods.calendar) return { ...(first && { from: first.date }), ...(last && { to: last.date }) };
  if ((first && first.t >= periods.ids.length) || (last && last.t < 0)) {
    reading.warn(row.place(), "its dates lie outside the horizon, so the route is not used");
    return { retired: true };
  }
  const [from, to] = [first, last].map((spot) => spot && periods.ids[spot.t]);
  return { ...(from && { from }), ...(to && { to }) };
}
