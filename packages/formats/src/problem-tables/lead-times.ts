// A lead time is in whole periods, and item masters give it in days or weeks.
import { quoted } from "@lotsmith/core";
import { cellText, type SheetCell } from "../input/cells.ts";
import type { Grain } from "../tables/dates/timeline.ts";
import { parseNumberText } from "../tables/number-text.ts";
import type { Reading } from "../tables/reading.ts";
import { type Heading, isNotSet, type TableRow } from "../tables/table-row.ts";
import type { Periods } from "./periods.ts";
import { sidesOf } from "./unit-words.ts";
import { MATERIAL } from "./whole-plant-layout.ts";

const COLUMN = MATERIAL.leadTime;
const DAYS: Record<Grain, number> = { day: 1, week: 7, month: 30, quarter: 90 };

/** Each with its length in days. */
const UNITS: [name: string, days: number, spellings: RegExp][] = [
  ["periods", NaN, /\b(periods?|perioden?|buckets?)\b/],
  ["working days", 7 / 5, /\b((work(ing)?|business) ?days?|wd|arbeitstage?)\b/],
  ["days", DAYS.day, /\b(d|days?)\b/],
  ["weeks", DAYS.week, /\b(w|wks?|weeks?)\b/],
  ["months", DAYS.month, /\bmonths?\b/],
  ["hours", 1 / 24, /\b(h|hrs?|hours?)\b/],
];
type Unit = (typeof UNITS)[number];

function unitIn(text: string): Unit | undefined {
  const words = sidesOf(text.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=time)(?=\p{L})/gu, " ")).join(" ");
  return UNITS.find(([, , spellings]) => spellings.test(words));
}

/** A cell such as "2 weeks" has a unit of its own. */
function partsOf(cell: SheetCell): [number: string, unit: Unit | undefined] {
  const [, number, word] = /^([\d.,]{1,20}) ?(\p{L}[\p{L} ]{0,20})$/u.exec(cellText(cell)) ?? [];
  const unit = word === undefined ? undefined : unitIn(word);
  return unit ? [number, unit] : [cellText(cell), undefined];
}

/** Why a column of these cells cannot be taken for lead times; undefined if it can. */
export function doubtAboutLeadTimes(
  heading: Heading,
  cells: SheetCell[],
  { grain, ids }: Periods,
  hasBill: boolean,
): string | undefined {
  const numbers = cells.map(partsOf).filter(([number]) => parseNumberText(number));
  if (numbers.length === 0) return `it holds no numbers, only text such as ${quoted(cellText(cells[0]))}`;
  const stated = unitIn(`${heading.text} ${heading.unit ?? ""}`);
  const fix = `to have it read, give it in periods, under the heading ${quoted("Lead time (periods)")}`;
  if (!stated && heading.unit) return `its unit ${quoted(heading.unit)} is not known; ${fix}`;
  const dated = numbers.map(([, unit]) => unit ?? stated).find((unit) => unit && unit[0] !== "periods");
  if (dated && !grain) return `it is in ${dated[0]}, and nothing says how long a period is; ${fix}`;
  const [odd] =
    numbers.find(([number, unit]) => !unit && !(/^-?\d+$/.test(number) && Number(number) < ids.length)) ?? [];
  if (stated || hasBill || odd === undefined) return undefined;
  return `it states no unit, and ${odd} is no whole number of periods inside the horizon; add (periods), (days) or (weeks) to its heading`;
}

/** In whole periods. One in other units is rounded up, so that nothing is counted on before it is there. */
export function leadTimeIn(
  reading: Reading,
  row: TableRow,
  heading: Heading,
  { grain }: Periods,
): number | undefined {
  const cell = row.cell(COLUMN);
  if (cell === undefined || isNotSet(cell)) return undefined;
  const [number, own] = partsOf(cell);
  const value = own ? reading.numberIn(row.sheet, number) : row.amount(COLUMN)!;
  if (typeof value === "string") return row.fail(COLUMN, value);
  const [name, days] = own ?? unitIn(`${heading.text} ${heading.unit ?? ""}`) ?? [];
  const place = `${row.sheet.label}, column ${quoted(heading.text)}`;
  if (!name && value > 0)
    reading.warn(
      place,
      "states no unit, so it is read as whole periods; add (periods), (days) or (weeks) to its heading",
    );
  if (!days)
    return Number.isInteger(value)
      ? value
      : row.fail(COLUMN, `must be a whole number of periods, not ${value}`);
  if (!grain)
    return row.fail(COLUMN, `is in ${name}, and nothing says how long a period is; give it in periods`);
  const exact = (value * days) / DAYS[grain];
  const whole = Math.ceil(exact - 1e-9) + 0;
  if (days !== DAYS[grain] || whole !== value)
    reading.warn(place, `is converted from ${name} to periods of a ${grain}, and rounded up to whole ones`);
  return whole;
}
