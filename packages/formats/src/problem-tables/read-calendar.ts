import {
  type Calendar,
  type Closure,
  isTimeZone,
  type Machine,
  quoted,
  type Shift,
  type Weekday,
} from "@lotsmith/core";
import { cellText, type SheetCell } from "../input/cells.ts";
import type { Sheet } from "../input/sheet.ts";
import { type Column, headingKey } from "../tables/columns.ts";
import {
  type DateReading,
  notADate,
  readDate,
  readTimeOfDay,
  readWeekdays,
} from "../tables/dates/date-cells.ts";
import { DAY_MS, isoDate } from "../tables/dates/time-label.ts";
import { columnsNamedIn, matcherFor } from "../tables/header.ts";
import type { Reading } from "../tables/reading.ts";
import type { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import { ANY_PRODUCT, CALENDAR, CLOSURE, CLOSURE_TIMES, NO_SHIFTS, SHIFT } from "./layout.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { weekdayColumns } from "./shift-columns.ts";

const PERIOD_WORDS = {
  day: /^1?(days?|daily)$/,
  week: /^1?(weeks?|weekly)$/,
  month: /^1?(months?|monthly)$/,
};
const UNIT_WORDS = {
  hour: /^(h|hrs?|hours?)$/,
  minute: /^(mins?|minutes?)$/,
  second: /^(s|secs?|seconds?)$/,
};

function wordAmong<Word extends string>(words: Record<Word, RegExp>, text: string): Word | undefined {
  return (Object.keys(words) as Word[]).find((word) => words[word].test(headingKey(text)));
}

/** A calendar's one row under its header, also where it was typed as a name and a value in each row. */
export function asCalendarTable(sheet: Sheet): Sheet | undefined {
  const columns = Object.values(CALENDAR);
  const isWhole = (candidate: Sheet): boolean =>
    [CALENDAR.start, CALENDAR.period].every((column) => columnsNamedIn(candidate, columns).has(column));
  const statesPeriod = sheet.rows.some(({ cells }) =>
    [...cells.values()].some((cell) => wordAmong(PERIOD_WORDS, cellText(cell))),
  );
  // A longer table of periods and their starts is the user's own.
  if (isWhole(sheet)) return sheet.rows.length <= 2 || statesPeriod ? sheet : undefined;
  const match = matcherFor(sheet, columns);
  const pairs = sheet.rows
    .map(({ cells }) => [...cells.values()])
    .filter(([name, value]) => value !== undefined && match(cellText(name)));
  const turned = [0, 1].map((k) => ({
    number: k + 1,
    cells: new Map<number, SheetCell>(pairs.map((pair, column) => [column, pair[k]])),
  }));
  const table = { ...sheet, label: `${sheet.label} (turned on its side)`, rows: turned };
  return isWhole(table) ? table : undefined;
}

/** With `wantsTime`, 00:00 after a date is a time, and not the way in which a plain date was saved. */
function dateIn(reading: Reading, row: TableRow, column: Column, wantsTime = false): string | undefined {
  const text = row.name(column);
  if (text === undefined) return undefined;
  const date: DateReading = readDate(text, row.sheet, reading) ?? { fault: notADate(text) };
  if ("fault" in date) return row.fail(column, date.fault);
  return wantsTime && date.saysMidnight ? `${date.iso}T00:00` : date.iso;
}

/** Every date depends on the calendar, so a fault in it ends the reading. */
export function readCalendar({ reading, origins }: PlantDraft, table: TableReader): [Calendar, TableRow] {
  const [row, second] = table.rows();
  if (!row || second) reading.stop(table.sheet.label, "needs exactly one row under its header");
  const word = <Word extends string>(column: Column, words: Record<Word, RegExp>): Word | undefined => {
    const text = row.name(column);
    if (text === undefined) return undefined;
    return (
      wordAmong(words, text) ??
      row.fail(column, `must be one of ${Object.keys(words).join(", ")}, not ${quoted(text)}`)
    );
  };
  const [start, period] = [dateIn(reading, row, CALENDAR.start), word(CALENDAR.period, PERIOD_WORDS)];
  const [timeZone, timeUnit] = [row.name(CALENDAR.timeZone), word(CALENDAR.timeUnit, UNIT_WORDS)];
  for (const column of [CALENDAR.start, CALENDAR.period])
    if (row.cell(column) === undefined) row.fail(column, "is blank");
  if (start?.includes("T"))
    row.fail(CALENDAR.start, "must be a date without a time, as periods begin at midnight");
  if (timeZone && !isTimeZone(timeZone))
    row.fail(CALENDAR.timeZone, `unknown time zone ${quoted(timeZone)}; give one such as Europe/Berlin`);
  reading.stopIfFailed();
  const calendar = {
    start: start!,
    period: period!,
    ...(timeZone && { timeZone }),
    ...(timeUnit && { timeUnit }),
  };
  return [origins.noteRow(calendar, row, CALENDAR), row];
}

/** Null for all machines, and undefined for an unknown one. */
export function machineIn(
  { machineNames }: PlantDraft,
  row: TableRow,
  column: Column,
): Machine | null | undefined {
  const name = row.name(column);
  if (name === undefined || (!machineNames.get(name) && ANY_PRODUCT.includes(name.toLowerCase())))
    return null;
  return machineNames.in(row, column);
}

function timeOfDayIn(row: TableRow, column: Column): string | undefined {
  const text = row.name(column) ?? "";
  return readTimeOfDay(text) ?? row.fail(column, `must be a time of day such as 06:00, not ${quoted(text)}`);
}

function shiftIn(row: TableRow, ticked: Weekday[] | undefined): Shift | undefined {
  const [from, to] = [SHIFT.from, SHIFT.to].map((column) => timeOfDayIn(row, column));
  const text = row.name(SHIFT.days);
  const days = text === undefined ? ticked : readWeekdays(text);
  if (text !== undefined && !days)
    row.fail(SHIFT.days, `must be days such as Mon-Fri or Mon, Wed, not ${quoted(text)}`);
  return from && to ? { ...(days && { days }), from, to } : undefined;
}

/** A row without a machine is for each machine that has no capacity. */
export function readShifts(draft: PlantDraft, table: TableReader, rows: TableRow[]): void {
  const weekdays = weekdayColumns(table);
  for (const row of rows) {
    const own = machineIn(draft, row, SHIFT.machine);
    const ticked =
      weekdays.length > 0
        ? weekdays.flatMap(([heading, day]) => (row.flag(heading) ? [day] : []))
        : undefined;
    const isOff = row.name(SHIFT.days)?.toLowerCase() === NO_SHIFTS || ticked?.length === 0;
    const shift = isOff ? undefined : shiftIn(row, ticked);
    const machines =
      own === null ? draft.machines.filter(({ capacity }) => capacity === undefined) : own ? [own] : [];
    if (own === null && machines.length < draft.machines.length)
      draft.reading.warn(row.place(), "names no machine, so it does not apply to those that have a capacity");
    for (const machine of machines) {
      machine.shifts ??= [];
      if (shift) machine.shifts.push(draft.origins.noteRow({ ...shift }, row, SHIFT));
    }
  }
}

/** Joins dates with the times of day in columns of their own. On one date, an end before the start is the next day's. */
function withTimes(row: TableRow, first?: string, last?: string): [from?: string, to?: string] {
  const [start, end] = Object.values(CLOSURE_TIMES).map((column) =>
    row.cell(column) === undefined ? undefined : timeOfDayIn(row, column),
  );
  if (first === undefined) return [];
  const from = start ? `${first.slice(0, 10)}T${start}` : first;
  if (!end) return [from, last];
  const isNextDay = end === "24:00" || (last === undefined && end <= (start ?? "00:00"));
  const day = Date.parse((last ?? first).slice(0, 10)) / DAY_MS + Number(isNextDay);
  return [from, `${isoDate(day)}T${end.replace("24:00", "00:00")}`];
}

export function readClosures(draft: PlantDraft, calendar: Calendar, rows: TableRow[]): void {
  for (const row of rows) {
    const machine = machineIn(draft, row, CLOSURE.machine);
    const first = dateIn(draft.reading, row, CLOSURE.from);
    const [from, to] = withTimes(row, first, dateIn(draft.reading, row, CLOSURE.to, first?.includes("T")));
    const reason = row.name(CLOSURE.reason);
    if (row.cell(CLOSURE.from) === undefined) row.fail(CLOSURE.from, "is blank, and needs a date");
    if (from === undefined || machine === undefined) continue;
    const closure: Closure = { from, ...(to && { to }), ...(reason && { reason }) };
    ((machine ?? calendar).closed ??= []).push(draft.origins.noteRow(closure, row, CLOSURE));
  }
}
