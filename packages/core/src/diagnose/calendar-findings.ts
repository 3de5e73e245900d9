import { unitLength } from "../calendar/calendar.ts";
import { periodIndexOfDate } from "../calendar/periods.ts";
import { lengthOf } from "../calendar/spans.ts";
import { datedWindow, machineHours, plainProblem } from "../problem/plain-problem.ts";
import { periodIds, type Problem, valueAt } from "../problem/problem.ts";
import type { Finding } from "./findings.ts";

/** What the calendar moves, leaves out or cannot hold. */
export function calendarFindings(problem: Problem): Finding[] {
  const { calendar, orders = [], pinnedLots = [] } = problem;
  if (!calendar) return [];
  const { length } = periodIds(problem);
  const ordersWhere = (test: (first: number, last: number, required: boolean) => boolean): string[] =>
    orders
      .filter((order) => test(...datedWindow(calendar, order), order.required ?? false))
      .map(({ id }) => id);
  const hours = machineHours(problem);
  const overfull = plainProblem(problem).machines.filter(({ capacity, overtime }, m) =>
    hours[m].some(({ open }, t) => {
      const stated = valueAt(capacity, t) + valueAt(overtime?.limit, t);
      return stated > (lengthOf(open) / unitLength(calendar)) * (1 + 1e-9);
    }),
  );
  return [
    [
      "These orders were due before the calendar starts, and count as due in its first period",
      ordersWhere((_, last) => last < 0),
    ],
    ["These orders open after the last period, and are left out", ordersWhere((first) => first >= length)],
    [
      "These required orders are due after the last period, and are planned by its end",
      ordersWhere((first, last, required) => required && first < length && last >= length),
    ],
    [
      "These pinned lots are after the last period, and are left out",
      pinnedLots
        .filter(({ period }) => periodIndexOfDate(calendar, period)! >= length)
        .map(({ product, machine, period }) => `${product} on ${machine} (${period})`),
    ],
    [
      `These machines have more ${calendar.timeUnit ?? "hour"}s than some period lasts, so their lots' dates may be too close (give shifts, or check the calendar's time unit)`,
      overfull.map(({ id }) => id),
    ],
  ];
}
