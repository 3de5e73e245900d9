import { DAY, HOUR, MINUTE, SECOND, type Weekday, WEEKDAYS } from "./calendar.ts";

/** What the clock on the wall reads, as milliseconds since it read 1970-01-01 00:00. Its days are all equally long. */
export type WallTime = number;

export interface WrittenDate {
  wall: WallTime;
  hasTime: boolean;
  /** Milliseconds ahead of UTC, where the text says. */
  offset?: number;
}

const DATE =
  /^([12]\d{3}-\d\d-\d\d)(?:[T ](\d\d?:\d\d(?::\d\d)?)(?:\.\d+)?(?:(Z)|([+-])(\d\d):?([0-5]\d))?)?$/;

/** Milliseconds after midnight, for a time from 00:00 to 24:00. */
export function parseTimeOfDay(text: string): number | undefined {
  const match = /^(\d\d?):([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (!match) return undefined;
  const time = Number(match[1]) * HOUR + Number(match[2]) * MINUTE + Number(match[3] ?? 0) * SECOND;
  return time <= DAY ? time : undefined;
}

/** Reads an ISO 8601 date, with or without a time and an offset. */
export function parseDate(text: string): WrittenDate | undefined {
  const [, day, clock, utc, sign, hours, minutes] = DATE.exec(text) ?? [];
  const midnight = Date.parse(`${day}T00:00Z`);
  const time = clock === undefined ? 0 : parseTimeOfDay(clock);
  // `Date` would take 30 February for a day in March.
  if (Number.isNaN(midnight) || dayText(midnight) !== day || time === undefined) return undefined;
  const offset = sign ? Number(`${sign}1`) * (Number(hours) * HOUR + Number(minutes) * MINUTE) : undefined;
  return { wall: midnight + time, hasTime: clock !== undefined, offset: utc ? 0 : offset };
}

export const midnightOf = (wall: WallTime): WallTime => Math.floor(wall / DAY) * DAY;

export const weekdayOf = (wall: WallTime): Weekday => WEEKDAYS[(new Date(wall).getUTCDay() + 6) % 7];

/** Such as 2026-03-02. */
export const dayText = (wall: WallTime): string => new Date(wall).toISOString().slice(0, 10);

/** Such as "Mon 2 Mar 06:00", to the nearest minute. */
export function momentText(wall: WallTime): string {
  const [weekday, day, month, , time] = new Date(Math.round(wall / MINUTE) * MINUTE)
    .toUTCString()
    .split(/,? /);
  return `${weekday} ${Number(day)} ${month} ${time.slice(0, 5)}`;
}
