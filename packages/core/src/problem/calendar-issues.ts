import type { Calendar, Closure, Shift } from "../calendar/calendar.ts";
import { calendarPeriods, periodStart } from "../calendar/periods.ts";
import { isTimeZone, zoneOf } from "../calendar/time-zone.ts";
import { parseDate, parseTimeOfDay } from "../calendar/wall-time.ts";
import { closureSpan } from "../calendar/working-time.ts";
import type { InputIssue } from "../errors.ts";
import { nearName, quoted } from "../validation/near-name.ts";
import { issueAt, type Path } from "../validation/schema-issues.ts";
import type { Problem } from "./problem.ts";

type Fault = [path: Path, cause: string];

const CONTINUOUS_ONLY = "applies only in continuous time";

export const notADate = (text: string): string =>
  `must be a date such as 2026-04-03, or a time such as 2026-04-03T14:00, not ${quoted(text)}`;

function unknownZone(id: string): string {
  const zones = Intl.supportedValuesOf("timeZone");
  const near =
    zones.find((zone) => zone.toLowerCase().endsWith(`/${id.toLowerCase()}`)) ?? nearName(id, zones);
  return `unknown time zone ${quoted(id)}; ${near ? `did you mean ${quoted(near)}?` : "give one such as Europe/Berlin"}`;
}

function horizonFaults(calendar: Calendar, periods: Problem["periods"]): Fault[] {
  const { start, timeZone } = calendar;
  if (parseDate(start)?.hasTime !== false)
    return [[["calendar", "start"], `must be a date such as 2026-03-02, not ${quoted(start)}`]];
  if (timeZone !== undefined && !isTimeZone(timeZone))
    return [[["calendar", "timeZone"], unknownZone(timeZone)]];
  const count = typeof periods === "number" ? periods : periods.length;
  if (periodStart(calendar, count) >= Date.UTC(3000, 0))
    return [[["periods"], "must end before the year 3000"]];
  if (typeof periods === "number") return [];
  const names = calendarPeriods(calendar, count);
  const t = periods.findIndex((name, k) => name !== names[k]);
  if (t < 0) return [];
  const cause = `the calendar names this period ${names[t]}, not ${quoted(periods[t])}; give the number of periods, ${count}`;
  return [[["periods", t], cause]];
}

function closureFaults(calendar: Calendar, closure: Closure, path: Path): Fault[] {
  const unread = (["from", "to"] as const).flatMap((end): Fault[] => {
    const text = closure[end];
    return text === undefined || parseDate(text) ? [] : [[[...path, end], notADate(text)]];
  });
  if (unread.length > 0 || closure.to === undefined) return unread;
  const [from, to] = closureSpan(zoneOf(calendar), closure);
  // The hour that the clocks skip is empty, and no mistake.
  const isInOrder = from < to || (from === to && parseDate(closure.from)!.wall < parseDate(closure.to)!.wall);
  return isInOrder
    ? []
    : [[[...path, "to"], `${quoted(closure.to)} is not after the start, ${quoted(closure.from)}`]];
}

function shiftFaults(shift: Shift, path: Path): Fault[] {
  return (["from", "to"] as const)
    .filter((end) => parseTimeOfDay(shift[end]) === undefined)
    .map((end) => [[...path, end], `must be a time of day from 00:00 to 24:00, not ${quoted(shift[end])}`]);
}

function faultsOf({ calendar, periods, machines, timeModel }: Problem): Fault[] {
  const everyUse = (cause: string): Fault[] =>
    machines.flatMap((machine, m) =>
      (["shifts", "closed"] as const)
        .filter((field) => machine[field])
        .map((field): Fault => [["machines", m, field], cause]),
    );
  if (!calendar) return everyUse("needs a calendar, such as calendar: { start: 2026-03-02, period: week }");
  const horizon = horizonFaults(calendar, periods);
  if (horizon.length > 0) return horizon;
  if (timeModel === "discrete")
    return [
      ...everyUse(CONTINUOUS_ONLY),
      ...(calendar.closed ? [[["calendar", "closed"], CONTINUOUS_ONLY] as Fault] : []),
    ];
  const closures = (list: Closure[] | undefined, ...owner: Path): Fault[] =>
    list?.flatMap((closure, k) => closureFaults(calendar, closure, [...owner, "closed", k])) ?? [];
  const faults = closures(calendar.closed, "calendar");
  machines.forEach(({ shifts, closed, capacity }, m) => {
    if (shifts && capacity !== undefined)
      faults.push([
        ["machines", m, "capacity"],
        "follows from the shifts; give shifts or a capacity, not both",
      ]);
    shifts?.forEach((shift, k) => faults.push(...shiftFaults(shift, ["machines", m, "shifts", k])));
    faults.push(...closures(closed, "machines", m));
  });
  return faults;
}

/** What is wrong with a well-shaped problem's calendar, shifts and closures. */
export function calendarIssues(problem: Problem): InputIssue[] {
  return faultsOf(problem).map(([path, cause]) => issueAt(problem, path, cause));
}
