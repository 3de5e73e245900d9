// Reads dates, times of day and weekdays as people type them, into the spellings of a problem file.
import { parseDate, quoted, type Weekday, WEEKDAYS } from "@lotsmith/core";
import type { Sheet } from "../../input/sheet.ts";
import type { DateOrder } from "./date-order.ts";
import { isoDate, parseLabel } from "./time-label.ts";
import { weekdayNamed } from "./time-words.ts";

export type DateReading = { iso: string; saysMidnight?: boolean } | { fault: string };

interface DateContext {
  dates: DateOrder;
  warn: (place: string, text: string) => void;
}

/** Days from 1900 to 1970, as a spreadsheet counts them. */
const SERIAL_OF_1970 = 25_569;
/** A spreadsheet's count of days for the years 2009 to 2064, which shows when a date loses its format. */
const SERIAL_DATE = /^[45]\d{4}([.,]\d+)?$/;

const clockText = (minutes: number): string =>
  [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, "0")).join(":");

const dated = (day: number, minutes: number): DateReading => ({
  iso: isoDate(day) + (minutes > 0 ? `T${clockText(minutes)}` : ""),
});

/** Undefined if the text is no date at all. */
export function readDate(text: string, sheet: Sheet, reading: DateContext): DateReading | undefined {
  // Databases and spreadsheets add 00:00 to a plain date.
  const [, dayAlone] = /^(.+\d) +(?:0?0:00(?::00)?(?:\.0+)?|12:00(?::00)? ?am)$/i.exec(text) ?? [];
  const midnight = dayAlone === undefined ? undefined : readDate(dayAlone, sheet, reading);
  if (midnight) return { ...midnight, saysMidnight: true };
  // PostgreSQL leaves the minutes off an offset.
  if (/:\d\d(\.\d+)?[+-]\d\d$/.test(text)) return readDate(`${text}:00`, sheet, reading);
  if (parseDate(text)) return { iso: text.replace(/ (\d\d:\d\d):00$/, " $1").replace(" ", "T") };
  if (SERIAL_DATE.test(text)) {
    reading.warn(sheet.label, "a number such as 46083 is read as a spreadsheet's date, 2026-03-02");
    const minutes = Math.round(1440 * (Number(text.replace(",", ".")) - SERIAL_OF_1970));
    return dated(Math.floor(minutes / 1440), minutes % 1440);
  }
  const label = parseLabel(text);
  const day = reading.dates.dayOf(label, sheet);
  if (typeof day !== "number") return day === undefined ? undefined : { fault: day };
  return dated(day, label.minutes);
}

export const notADate = (text: string): string => `must be a date such as 2026-03-02, not ${quoted(text)}`;

/** From 6, 6:00, 06.00, 6h30, 0600, 10 pm, or a spreadsheet's fraction of a day. */
export function readTimeOfDay(text: string): string | undefined {
  if (/^\d\d:\d\d(:(?!00)\d\d)?$/.test(text)) return text;
  // 0.30 is half past midnight, as 14.30 is half past two.
  if (/^0[.,](\d|25|50|[6-9]\d|\d{3,})$/.test(text))
    return clockText(Math.round(1440 * Number(text.replace(",", "."))));
  const [, hour, minute = "0", half] =
    /^(\d\d?)(?:[:.h]?([0-5]\d))?(?::00)?\s*(?:h|uhr|([ap])\.?m\.?)?$/i.exec(text) ?? [];
  if (hour === undefined || Number(hour) > (half ? 12 : 24)) return undefined;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hour);
  return clockText(60 * hours + Number(minute));
}

const DAY_GROUPS: Record<string, string> = {
  weekday: "Mon-Fri",
  weekend: "Sat-Sun",
  daily: "Mon-Sun",
  all: "Mon-Sun",
  everyday: "Mon-Sun",
};

/** From "Mon-Fri", "Sun to Thu", "Mo, Mi, Fr" or "weekdays". */
export function readWeekdays(text: string): Weekday[] | undefined {
  const group = text.toLowerCase().replace(/\s|s$/g, "");
  const spelt = Object.hasOwn(DAY_GROUPS, group) ? DAY_GROUPS[group] : text;
  const days: Weekday[] = [];
  for (const part of spelt.replace(/\s*[-–—]\s*|\s+(to|bis)\s+/gi, "-").split(/(?:[\s,;/+&]|\band\b)+/)) {
    const ends = part.split("-").map(weekdayNamed);
    const [first, last = first] = ends;
    if (!first || !last || ends.length > 2 || ends.includes(undefined)) return undefined;
    for (let k = 0; k <= (last - first + 7) % 7; k++) days.push(WEEKDAYS[(first - 1 + k) % 7]);
  }
  return days;
}
