import { type Calendar, type Closure, DAY, type Shift } from "./calendar.ts";
import { periodStart } from "./periods.ts";
import { lengthOf, merged, portion, type Span, within, without } from "./spans.ts";
import { type TimeZone, zoneOf } from "./time-zone.ts";
import { midnightOf, parseDate, parseTimeOfDay, type WallTime, weekdayOf } from "./wall-time.ts";

/** One machine's real time in one period. */
export interface PeriodHours {
  whole: Span;
  /** All but the closures. */
  open: Span[];
  /** Its shifts while it is open. For a machine without shifts, all the time that it is open. */
  regular: Span[];
}

export function closureSpan(zone: TimeZone, { from, to }: Closure): Span {
  const [first, last] = [parseDate(from)!, parseDate(to ?? from)!];
  const endsAtTime = to !== undefined && last.hasTime;
  return [
    zone.instantOfWritten(first),
    endsAtTime ? zone.instantOfWritten(last) : zone.instantOf(midnightOf(zone.wallOfWritten(last)) + DAY),
  ];
}

function shiftSpans(zone: TimeZone, shifts: Shift[], first: WallTime, end: WallTime): Span[] {
  const spans: Span[] = [];
  for (const { days, from, to } of shifts) {
    const [starts, ends] = [parseTimeOfDay(from)!, parseTimeOfDay(to)!];
    // The night shift of the day before reaches into the first period.
    for (let day = first - DAY; day < end; day += DAY) {
      if (days && !days.includes(weekdayOf(day))) continue;
      spans.push([zone.instantOf(day + starts), zone.instantOf(day + ends + (ends > starts ? 0 : DAY))]);
    }
  }
  return merged(spans);
}

/** When a machine can work, in each of the calendar's first `count` periods. */
export function hoursOf(
  calendar: Calendar,
  count: number,
  { shifts, closed = [] }: { shifts?: Shift[]; closed?: Closure[] },
): PeriodHours[] {
  const zone = zoneOf(calendar);
  const edges = Array.from({ length: count + 1 }, (_, t) => periodStart(calendar, t));
  const closures = merged([...(calendar.closed ?? []), ...closed].map((stop) => closureSpan(zone, stop)));
  const staffed = shifts && without(shiftSpans(zone, shifts, edges[0], edges[count]), closures);
  return edges.slice(1).map((end, t) => {
    const whole: Span = [zone.instantOf(edges[t]), zone.instantOf(end)];
    const open = without([whole], closures);
    return { whole, open, regular: staffed ? within(staffed, whole) : open };
  });
}

/**
 * Where `length` milliseconds of overtime fall: straight after the period's last shift, and what does not fit
 * there, in the latest free time before it. Never while the machine is closed.
 */
export function overtimeSpans({ whole, open, regular }: PeriodHours, length: number): Span[] {
  if (length <= 0) return [];
  const free = without(open, regular);
  const lastShiftEnds = regular.at(-1)?.[1] ?? whole[0];
  const after = portion(within(free, [lastShiftEnds, whole[1]]), 0, length);
  const earlier = within(free, [whole[0], lastShiftEnds]);
  const room = lengthOf(earlier);
  return [...portion(earlier, room - (length - lengthOf(after)), room), ...after];
}
