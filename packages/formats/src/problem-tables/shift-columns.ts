// Rotas and maintenance lists spread over several columns what Shifts and Closed hold in one.
import { type Weekday, WEEKDAYS } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import { headingKey } from "../tables/columns.ts";
import { readTimeOfDay } from "../tables/dates/date-cells.ts";
import { weekdayNamed } from "../tables/dates/time-words.ts";
import type { TableReader } from "../tables/table-reader.ts";
import type { Heading } from "../tables/table-row.ts";
import { CLOSURE, CLOSURE_TIMES, SHIFT } from "./layout.ts";

/** Where there is no column Days: those that are ticked for each weekday. */
export function weekdayColumns(table: TableReader): [Heading, Weekday][] {
  const found = table.others.flatMap((heading): [Heading, Weekday][] => {
    const day = weekdayNamed(heading.text);
    return day ? [[heading, WEEKDAYS[day - 1]]] : [];
  });
  return table.has(SHIFT.days) || found.length < 2 ? [] : found;
}

/** Beside a column Date, a From and a To that hold times of day are those of that date. */
export function findClosureTimes(table: TableReader): void {
  const holdsTimes = (heading: Heading): boolean =>
    table.sample(heading).every((cell) => readTimeOfDay(cellText(cell)) !== undefined);
  const date = table.others.find(({ text }) => /^(date|day|datum)$/.test(headingKey(text)));
  const [from, to] = [CLOSURE.from, CLOSURE.to].map((column) => table.headings.get(column));
  if (!date || !from || !to || !holdsTimes(from) || !holdsTimes(to)) return;
  table.release(CLOSURE.from);
  table.release(CLOSURE.to);
  table.adopt(CLOSURE.from, date.index);
  table.adopt(CLOSURE_TIMES.from, from.index);
  table.adopt(CLOSURE_TIMES.to, to.index);
}
