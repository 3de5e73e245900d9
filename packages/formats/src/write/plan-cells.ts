import { parseDate } from "@lotsmith/core";
import type { Review } from "../review/review.ts";
import { type Cell, DATE_AND_TIME, type Table } from "../tables/table.ts";

const FIGURE = "#,##0.00";

/** Worked-out figures lose their rounding noise. Quantities are never rounded, so that they read back exactly. */
export const rounded = (value: number): number => Number(value.toFixed(6)) + 0;

const FORMATS: Record<string, string> = { Load: "0%", "Starts at": DATE_AND_TIME, "Ends at": DATE_AND_TIME };

/** With a calendar, a period is the date of its first day. */
export function periodCell({ timeline }: Review, period: string | undefined): Cell {
  const date = timeline && period !== undefined && parseDate(period);
  return date ? new Date(date.wall) : period;
}

export function tableOf(review: Review, name: string, header: string[], rows: () => Cell[][]): Table {
  const formats = header.map((title) => FORMATS[title] ?? FIGURE);
  return { name, header, formats, rows: review.hasPlan ? rows() : [] };
}
