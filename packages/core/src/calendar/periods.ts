import { type Calendar, DAY } from "./calendar.ts";
import { zoneOf } from "./time-zone.ts";
import { dayText, parseDate, type WallTime } from "./wall-time.ts";

/** The midnight at which a period begins. The index may lie outside the horizon. */
export function periodStart({ start, period }: Calendar, index: number): WallTime {
  const first = new Date(`${start}T00:00Z`);
  if (period !== "month") return first.getTime() + index * (period === "week" ? 7 : 1) * DAY;
  const [year, month] = [first.getUTCFullYear(), first.getUTCMonth() + index];
  // A month that lacks the start's day begins on its last.
  return Math.min(Date.UTC(year, month, first.getUTCDate()), Date.UTC(year, month + 1, 0));
}

/** The names of a calendar's first `count` periods: their first days. */
export function calendarPeriods(calendar: Calendar, count: number): string[] {
  return Array.from({ length: count }, (_, t) => dayText(periodStart(calendar, t)));
}

/**
 * The index of the period that holds an ISO date, with or without a time: negative before the start, and with no
 * upper limit. Undefined if the text is no such date.
 */
export function periodIndexOfDate(calendar: Calendar, text: string): number | undefined {
  const date = parseDate(text);
  if (!date) return undefined;
  const wall = zoneOf(calendar).wallOfWritten(date);
  const meanDays = { day: 1, week: 7, month: 365.2425 / 12 }[calendar.period];
  let index = Math.floor((wall - periodStart(calendar, 0)) / (meanDays * DAY));
  while (periodStart(calendar, index) > wall) index--;
  while (periodStart(calendar, index + 1) <= wall) index++;
  return index;
}
