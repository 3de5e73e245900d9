import type { Calendar, Closure } from "../calendar/calendar.ts";
import { calendarPeriods, periodStart } from "../calendar/periods.ts";
import { zoneOf } from "../calendar/time-zone.ts";
import { dayText } from "../calendar/wall-time.ts";
import { closureSpan } from "../calendar/working-time.ts";
import { InputError } from "../errors.ts";

/** The closures that are not over once `count` periods have passed; undefined for none. */
export function closuresAfter(
  calendar: Calendar,
  closed: Closure[] | undefined,
  count: number,
): Closure[] | undefined {
  const zone = zoneOf(calendar);
  const now = zone.instantOf(periodStart(calendar, count));
  const ahead = closed?.filter((closure) => closureSpan(zone, closure)[1] > now);
  return ahead?.length ? ahead : undefined;
}

/** The calendar of `periods` periods, once the first `count` have passed. */
export function calendarAfter(calendar: Calendar, periods: number, count: number): Calendar {
  const { closed: all, ...rest } = calendar;
  const closed = closuresAfter(calendar, all, count);
  const next = { ...rest, start: dayText(periodStart(calendar, count)), ...(closed && { closed }) };
  if (
    calendarPeriods(next, periods - count + 1).join() ===
    calendarPeriods(calendar, periods + 1)
      .slice(count)
      .join()
  )
    return next;
  throw new InputError(
    `cannot roll to ${next.start}: the later months begin on day ${calendar.start.slice(8)}, which this one lacks; roll one period more`,
  );
}
