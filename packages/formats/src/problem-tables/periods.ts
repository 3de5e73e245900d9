import { PROBLEM_LIMITS, quoted } from "@lotsmith/core";
import { overLimit } from "../input/input-limits.ts";
import type { Reading } from "../tables/reading.ts";
import { headingNameKey, Names } from "./names.ts";
import { datesOf, firstGap, orderPeriods, shapeOf } from "./period-order.ts";

const FIX = "list the periods in order in a table named Periods, with a column Period";

/** The horizon: each period's index by its name, in any case, or by its date, in any spelling. */
export class Periods extends Names<number> {
  readonly ids: string[];

  constructor(ids: string[]) {
    super("period", (name) => [headingNameKey(name), ...datesOf(name)]);
    this.ids = ids;
    ids.forEach((id, t) => this.add(id, t));
  }

  override unknown(name: string): string {
    const span = `the periods are ${quoted(this.ids[0])} to ${quoted(this.ids.at(-1)!)}`;
    return `${super.unknown(name)} (${span})`;
  }
}

/** Where one table lists periods: in its header, or in each product's or order's rows. */
export interface PeriodListing {
  place: string;
  isHeader: boolean;
  sequences: string[][];
}

/** Long tables leave out periods that hold nothing, so they are pooled where their names are of one kind. */
function pooled([first, ...others]: PeriodListing[]): string[][] {
  const shape = shapeOf(first.sequences.flat()[0]);
  const more = others.flatMap(({ sequences }) => sequences);
  return [
    ...first.sequences,
    ...more.map((names) => names.filter((name) => shape.includes("#") && shapeOf(name) === shape)),
  ];
}

export function refuseTooManyPeriods(reading: Reading, count: number, place: string): void {
  if (count > PROBLEM_LIMITS.periods)
    reading.stop(place, `the horizon is ${overLimit(PROBLEM_LIMITS.periods, "periods")}`);
}

/** The periods of tables that do not state them: those of the first header that lists any, or else those of the rows. */
export function inferPeriods(reading: Reading, all: PeriodListing[]): string[] {
  const listings = all.filter(({ sequences }) => sequences.some((names) => names.length > 0));
  if (listings.length === 0)
    reading.stop("", `no table names a period; give Demand a column for each, or ${FIX}`);
  const header = listings.find(({ isHeader }) => isHeader);
  const { place } = header ?? listings[0];
  const spellings = new Map<string, string>();
  const firstSpelling = (name: string): string => {
    const key = headingNameKey(name);
    return spellings.get(key) ?? (spellings.set(key, name), name);
  };
  const sequences = (header?.sequences ?? pooled(listings)).map((names) => names.map(firstSpelling));
  refuseTooManyPeriods(reading, spellings.size, place);
  const order =
    orderPeriods(header ? [[...spellings.values()]] : sequences) ??
    reading.stop(
      place,
      `the order of the periods is ambiguous (${[...spellings.values()].slice(0, 6).map(quoted).join(", ")}); ${FIX}`,
    );
  if (header && order.some((id, t) => id !== sequences[0][t]))
    reading.warn(place, `the periods are put in order, from ${quoted(order[0])}; for another order, ${FIX}`);
  const gap = header ? undefined : firstGap(order);
  if (gap)
    reading.warn(
      place,
      `${quoted(gap[1])} comes straight after ${quoted(gap[0])}; if a period is missing, ${FIX}`,
    );
  return order;
}
