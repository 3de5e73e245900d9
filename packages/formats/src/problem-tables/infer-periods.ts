import { type Calendar, calendarPeriods, counted, PROBLEM_LIMITS, quoted } from "@lotsmith/core";
import { overLimit } from "../input/input-limits.ts";
import type { Sheet } from "../input/sheet.ts";
import { datesOf, isoDate, parseLabel } from "../tables/dates/time-label.ts";
import type { Reading } from "../tables/reading.ts";
import { headingNameKey } from "./names.ts";
import { gapsIn, orderPeriods, type PeriodOrder, shapeOf } from "./period-order.ts";
import { ADD_CALENDAR, Periods } from "./periods.ts";

const FIX = "list the periods in order in a table named Periods, with a column Period";

/** Where one table lists periods: in its header, or in each product's or order's rows. */
export interface PeriodListing {
  sheet: Sheet;
  isHeader: boolean;
  /** Its heading says that they are due dates. */
  isDue?: boolean;
  sequences: string[][];
}

/** Long tables leave out periods that hold nothing, so they are pooled where their names are of one kind. */
function pooled([first, ...others]: PeriodListing[]): string[][] {
  const shape = shapeOf(first.sequences.find((names) => names.length > 0)![0]);
  const more = others.flatMap(({ sequences }) => sequences);
  const alike = new Set(
    [...new Set(more.flat())].filter((name) => shape.includes("#") && shapeOf(name) === shape),
  );
  return [...first.sequences, ...more.map((names) => names.filter((name) => alike.has(name)))];
}

export function refuseTooManyPeriods(reading: Reading, count: number, place: string): void {
  if (count > PROBLEM_LIMITS.periods)
    reading.stop(place, `the horizon is ${overLimit(PROBLEM_LIMITS.periods, "periods")}`);
}

/** Says where the periods do not follow on, which for dates in rows suggests that they are no periods at all. */
function warnOfGaps(reading: Reading, { sheet, isHeader, isDue }: PeriodListing, found: PeriodOrder): void {
  const [{ order, timeline }, gaps] = [found, gapsIn(found)];
  const isDated = timeline?.pattern.length === 3;
  if (
    isDated &&
    !isHeader &&
    (isDue || (timeline.grain === "day" && (gaps.length > 0 || order.length === 1)))
  ) {
    const first = Math.floor(timeline.days[0]);
    const monday = isoDate(first - ((first + 3) % 7));
    const what = `each distinct date became a period with a full capacity, ${counted(order.length, "period")} in all`;
    return reading.warn(
      sheet.label,
      `these look like due dates, and ${what}; to sum them into weeks, ${ADD_CALENDAR}, holding ${monday} and week`,
    );
  }
  const isWeekend = ([, after]: [string, string]): boolean => {
    const k = order.indexOf(after);
    return (
      timeline?.grain === "day" && isDated && timeline.steps[k - 1] <= 3 && (timeline.days[k] + 3) % 7 === 0
    );
  };
  const [gap, ...more] = gaps.filter((pair) => !isWeekend(pair));
  const others =
    more.length > 0
      ? `, and there ${more.length > 1 ? "are" : "is"} ${counted(more.length, "more gap")}`
      : "";
  if (gap)
    reading.warn(
      sheet.label,
      `${quoted(gap[1])} comes straight after ${quoted(gap[0])}${others}; if a period is missing, ${FIX}`,
    );
}

/** The periods of tables that do not state them: those of the first header that lists any, or else those of the rows. */
export function inferPeriods(reading: Reading, all: PeriodListing[]): string[] {
  const listings = all.filter(({ sequences }) => sequences.some((names) => names.length > 0));
  if (listings.length === 0)
    reading.stop("", `no table names a period; give Demand a column for each, or ${FIX}`);
  const header = listings.find(({ isHeader }) => isHeader);
  const listing = header ?? listings[0];
  const place = listing.sheet.label;
  const [spellings, firsts] = [new Map<string, string>(), new Map<string, string>()];
  const firstSpelling = (name: string): string => {
    if (firsts.has(name)) return firsts.get(name)!;
    const key = headingNameKey(name);
    if (!spellings.has(key)) spellings.set(key, name);
    return firsts.set(name, spellings.get(key)!).get(name)!;
  };
  const sequences = (header?.sequences ?? pooled(listings)).map((names) => names.map(firstSpelling));
  refuseTooManyPeriods(reading, spellings.size, place);
  const names = [...spellings.values()];
  const isDated = parseLabel(names[0]).numbers.length === 3;
  const fix = isDated ? `add the setting Date order, as day first or month first, or ${FIX}` : FIX;
  const found =
    orderPeriods(header ? [names] : sequences, reading.dates.stated) ??
    reading.stop(
      place,
      `the order of the periods is ambiguous (${names.slice(0, 6).map(quoted).join(", ")}); ${fix}`,
    );
  const { order, timeline, hasRival } = found;
  if (header && order.some((id, t) => id !== sequences[0][t]))
    reading.warn(place, `the periods are put in order, from ${quoted(order[0])}; for another order, ${FIX}`);
  if (hasRival)
    reading.warn(
      place,
      `the dates are read ${timeline!.pattern === "DMY" ? "day" : "month"} first, from ${quoted(order[0])} to ${quoted(order.at(-1)!)}; if that is wrong, ${fix}`,
    );
  if (!timeline && order.length > 1 && order.every((name) => datesOf(parseLabel(name)).length > 0))
    reading.warn(
      place,
      `the dates are spelt in several ways, so each is a period, in the order listed; to plan by dates, ${ADD_CALENDAR}`,
    );
  warnOfGaps(reading, listing, found);
  return order;
}

/** The number of periods of a calendar that does not state it: up to the last date in the tables. */
export function inferLength(
  reading: Reading,
  calendar: Calendar,
  listings: PeriodListing[],
  place: string,
): number {
  const dates = new Periods(reading, [calendar.start], calendar);
  let count = 0;
  for (const { sheet, sequences } of listings) {
    for (const name of new Set(sequences.flat())) {
      const spot = dates.find(name, sheet);
      if (typeof spot === "string") reading.stop(sheet.label, spot);
      count = Math.max(count, (spot?.t ?? -1) + 1);
    }
  }
  if (count === 0)
    reading.stop(
      place,
      "no table has a date from the start on; give the number of periods in a column Periods",
    );
  refuseTooManyPeriods(reading, count, place);
  const last = calendarPeriods(calendar, count).at(-1);
  reading.warn(
    place,
    `the horizon runs to the last date in the tables: ${counted(count, calendar.period)}, the last from ${last}; for another length, fill in Periods`,
  );
  return count;
}
