import { type Calendar, periodIndexOfDate, quoted } from "@lotsmith/core";
import type { Sheet } from "../input/sheet.ts";
import { readDate } from "../tables/dates/date-cells.ts";
import { datesOf, DAY_MS, isoDate, lettersOf, parseLabel } from "../tables/dates/time-label.ts";
import { dayAfter, type Grain, type Timeline, timelinesOf } from "../tables/dates/timeline.ts";
import type { Reading } from "../tables/reading.ts";
import type { ColumnRef, TableRow } from "../tables/table-row.ts";
import { headingNameKey, Names } from "./names.ts";
import { grainOfNames, orderPeriods, shapeOf } from "./period-order.ts";

export const ADD_CALENDAR = "add a table named Calendar, with the columns Start and Period";

/** Where a name or date falls. A date may lie before the first period or after the last. */
export interface Spot {
  t: number;
  /** For a date: as a problem file spells it. */
  date?: string;
  /** The date is not the period's own name. */
  isInside?: boolean;
}

const dateKeys = (name: string): string[] => datesOf(parseLabel(name)).map(({ day }) => isoDate(day));

/** Dates a fortnight apart, or unevenly, are neither days nor weeks. */
function sureGrain({ grain, days }: Timeline): Grain | undefined {
  const hasStep = (step: number): boolean =>
    days.length === 1 || days.some((day, k) => day - days[k - 1] === step);
  return (grain === "day" && !hasStep(1)) || (grain === "week" && !hasStep(7)) ? undefined : grain;
}

/** The horizon: each period's index by its name, in any case, or by any date that it holds, in any spelling. */
export class Periods extends Names<number> {
  readonly ids: string[];
  readonly calendar: Calendar | undefined;
  /** How long a period is, where anything says. */
  readonly grain: Grain | undefined;
  readonly #reading: Reading;
  /** Without a calendar, where the names are dates: the day on which each period starts, and the day after the last. */
  readonly #starts: number[] | undefined;
  readonly #found = new Map<Sheet, Map<string, Spot | string | undefined>>();

  constructor(reading: Reading, ids: string[], calendar?: Calendar) {
    super("period", headingNameKey);
    this.#reading = reading;
    this.ids = ids;
    this.calendar = calendar;
    ids.forEach((id, t) => this.add(id, t));
    const timeline = calendar ? undefined : this.#timeline();
    this.grain = calendar?.period ?? (timeline ? sureGrain(timeline) : grainOfNames(ids));
    if (!timeline?.pattern.includes("Y") || !timeline.days.every(Number.isInteger)) return;
    const { days, grain } = timeline;
    const lastStep = days.at(-1)! - days.at(-2)!;
    const isEvenlySpaced = timeline.missing === 0 && /day|week/.test(grain) && lastStep > 0;
    const starts = [...days, isEvenlySpaced ? days.at(-1)! + lastStep : dayAfter(days.at(-1)!, grain)];
    this.#starts = this.#namesEnds ? starts.map((day) => day - 6) : starts;
  }

  /** As in "W/E 08/03/2026". */
  get #namesEnds(): boolean {
    return /^(we|(week|wk)end(ing)?)$/.test(lettersOf(parseLabel(this.ids[0])));
  }

  #timeline(): Timeline | undefined {
    const timeline = orderPeriods([this.ids], this.#reading.dates.stated)?.timeline;
    // A single date does not say how long its period is.
    if (!timeline || (this.ids.length === 1 && timeline.pattern.includes("D"))) return undefined;
    return timeline.order.every((id, t) => id === this.ids[t]) ? timeline : undefined;
  }

  override unknown(name: string): string {
    const span = `the periods are ${quoted(this.ids[0])} to ${quoted(this.ids.at(-1)!)}`;
    if (this.calendar)
      return `unknown period ${quoted(name)}; with a calendar, give a date such as ${this.ids[0]}`;
    // The date that is spelt most alike need not be the nearest.
    if (dateKeys(name).length > 0)
      return `unknown period ${quoted(name)} (${span}); to plan by dates, ${ADD_CALENDAR}`;
    return `${super.unknown(name)} (${span})`;
  }

  /** Whether it is named as the periods are, as W9 is beside W1. */
  isLikeOne(text: string): boolean {
    return shapeOf(text).includes("#") && shapeOf(text) === shapeOf(this.ids[0]);
  }

  /** The one period whose name is the same date. */
  #spelt(text: string): Spot | undefined {
    const keys = dateKeys(text);
    const same =
      keys.length > 0 ? this.ids.filter((id) => dateKeys(id).some((key) => keys.includes(key))) : [];
    return same.length === 1 ? { t: this.get(same[0])! } : undefined;
  }

  /** Under a calendar, Mar-26 names a month and 2026-W12 a week. */
  #firstDayOf(text: string): string | undefined {
    const timeline = timelinesOf([parseLabel(text)]).find(
      ({ pattern, grain }) => pattern.includes("Y") && grain === this.grain,
    );
    return timeline && isoDate(timeline.days[0]);
  }

  #search(text: string, sheet: Sheet): Spot | string | undefined {
    const [named, { calendar }, starts] = [this.get(text), this, this.#starts];
    if (named !== undefined) return { t: named, date: calendar && this.ids[named] };
    const read =
      calendar || (starts && dateKeys(text).length > 0) ? readDate(text, sheet, this.#reading) : undefined;
    if (read && "fault" in read) return (calendar ? undefined : this.#spelt(text)) ?? read.fault;
    const date = read?.iso ?? (calendar && this.#firstDayOf(text));
    if (date === undefined) return calendar ? undefined : this.#spelt(text);
    if (calendar) {
      const t = periodIndexOfDate(calendar, date);
      return t === undefined ? undefined : { t, date, isInside: date !== this.ids[t] };
    }
    const day = Date.parse(date.slice(0, 10)) / DAY_MS;
    const t = starts!.findLastIndex((start) => start <= day);
    return { t, date, isInside: day !== starts![t] || t === this.ids.length };
  }

  /** A spot, or why a date is open; undefined if the text is neither a period nor a date. */
  find(text: string, sheet: Sheet): Spot | string | undefined {
    if (!this.#found.has(sheet)) this.#found.set(sheet, new Map());
    const found = this.#found.get(sheet)!;
    if (found.has(text)) return found.get(text);
    const spot = this.#search(text, sheet);
    found.set(text, spot);
    if (typeof spot === "object" && spot.isInside && !this.calendar)
      this.#reading.warn(
        sheet.label,
        `each date counts in the period that holds it, and a period ${this.#namesEnds ? "ends" : "starts"} on the day that names it`,
      );
    return spot;
  }

  /** Where a cell falls. A blank or unknown one is reported. */
  locate(row: TableRow, column: ColumnRef, text = row.requiredName(column)): Spot | undefined {
    if (text === undefined) return undefined;
    const spot = this.find(text, row.sheet) ?? this.unknown(text);
    return typeof spot === "string" ? row.fail(column, spot) : spot;
  }

  /** Such as "before the first period, 2026-03-02"; undefined inside the horizon. */
  outside({ t }: Spot): string | undefined {
    if (t < 0) return `before the first period, ${this.ids[0]}`;
    return t >= this.ids.length ? `after the last period, ${this.ids.at(-1)}` : undefined;
  }

  /** What a problem file says for a cell. With a calendar that is the date itself, which outlasts a change of horizon. */
  nameIn(row: TableRow, column: ColumnRef): string | undefined {
    const spot = this.locate(row, column);
    if (!spot || this.calendar) return spot?.date;
    const outside = this.outside(spot);
    return outside ? row.fail(column, `${spot.date} is ${outside}`) : this.ids[spot.t];
  }
}
