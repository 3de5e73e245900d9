import { parseLabel } from "../tables/dates/time-label.ts";
import type { TableReader } from "../tables/table-reader.ts";
import type { Heading, TableRow } from "../tables/table-row.ts";
import { PERIOD_NAME } from "./layout.ts";
import { orderPeriods } from "./period-order.ts";
import type { Periods } from "./periods.ts";

/** A long table's column of years, where the periods' own names do not tell them apart, order them or date them. */
export function yearColumn(
  table: TableReader,
  rows: TableRow[],
  stated: Periods | undefined,
): Heading | undefined {
  const years = table.others.find(({ text }) => /^(year|yr|jahr|année|año)$/i.test(text));
  if (!years) return undefined;
  const yearOf = new Map<string | undefined, string | undefined>();
  const comesBack = (row: TableRow): boolean => {
    const [period, year] = [row.name(PERIOD_NAME), row.name(years)];
    return (yearOf.get(period) ?? yearOf.set(period, year).get(period)) !== year;
  };
  if (rows.some(comesBack)) return years;
  const names = [...yearOf.keys()].filter((name) => name !== undefined);
  if (names.some((name) => /\d{3}/.test(name) || parseLabel(name).numbers.length !== 1)) return undefined;
  if (stated) return stated.calendar && years;
  if (new Set(yearOf.values()).size < 2) return undefined;
  const order = orderPeriods([names])?.order.map((name) => Number(yearOf.get(name)));
  return !order || order.some((year, k) => year < order[k - 1]) ? years : undefined;
}
