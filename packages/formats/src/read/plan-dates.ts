// A spreadsheet saves 2026-03-16 as 16.03.2026 or 3/16/2026, and planners type dates so too.
import { parseDate, periodIds, type Problem } from "@lotsmith/core";
import { readDate } from "../tables/dates/date-cells.ts";
import { datesOf, isoDate, parseLabel } from "../tables/dates/time-label.ts";
import type { Reading } from "../tables/reading.ts";
import type { ColumnRef, TableRow } from "../tables/table-row.ts";

export type PeriodReader = (row: TableRow, column: ColumnRef, text: string) => string;

/** Spells the dates in a schedule as a problem whose periods are dates does. Other text stays as it is. */
export function periodReader(reading: Reading, problem: Problem | undefined): PeriodReader {
  const periods = new Set(problem && periodIds(problem));
  const [first = ""] = periods;
  return (row, column, text) => {
    if (periods.has(text) || !parseDate(first) || parseDate(text)) return text;
    const date = readDate(text, row.sheet, reading);
    if (!date || "iso" in date) return date?.iso ?? text;
    const dates = datesOf(parseLabel(text)).map(({ day }) => isoDate(day));
    const [period, rival] = dates.filter((day) => periods.has(day));
    if (period !== undefined && rival === undefined) return period;
    return row.fail(column, `may be ${dates.join(" or ")}; write it as one of these`) ?? text;
  };
}
