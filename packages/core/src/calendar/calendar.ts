export const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"] as const;
export type Weekday = (typeof WEEKDAYS)[number];

/** Working hours that come back every week. One that ends no later than it starts ends on the next day. */
export interface Shift {
  /** The days on which it starts. Default: every day. */
  days?: Weekday[];
  /** Local times, such as "06:00". */
  from: string;
  to: string;
}

/** A holiday or a stop for maintenance. Each end is a whole day, or a time such as 2026-04-03T14:00. */
export interface Closure {
  from: string;
  /** Default: the end of the day of `from`. */
  to?: string;
  /** A label for people. */
  reason?: string;
}

/** Ties the periods to real dates. */
export interface Calendar {
  /** The first day, such as 2026-03-02. */
  start: string;
  period: "day" | "week" | "month";
  /** Such as Europe/Berlin. Default UTC, which has no change of clocks. */
  timeZone?: string;
  /** The unit of every time in the problem. Default `hour`. */
  timeUnit?: "hour" | "minute" | "second";
  /** Closes every machine. */
  closed?: Closure[];
}

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** The milliseconds in one unit of the problem's time. */
export function unitLength({ timeUnit = "hour" }: Calendar): number {
  return { hour: HOUR, minute: MINUTE, second: SECOND }[timeUnit];
}
