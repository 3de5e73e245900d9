import { quoted } from "@lotsmith/core";
import type { Measure } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import type { TableReader } from "../tables/table-reader.ts";
import type { Heading } from "../tables/table-row.ts";

/** Numbers of one kind in one table, and the unit that their heading states. */
export interface UnitUse {
  place: string;
  measure: Measure;
  unit: string | undefined;
  headings: Heading[];
}

/** In seconds. A plant's day or shift has no fixed length, so those are never converted. */
const TIME_UNITS: [name: string, seconds: number, spellings: RegExp][] = [
  ["seconds", 1, /\b(s|secs?|seconds?)\b/],
  ["minutes", 60, /\b(mins?|minutes?)\b/],
  ["hours", 3600, /\b(h|hrs?|hours?|std)\b/],
  ["days", NaN, /\b(d|days?)\b/],
  ["shifts", NaN, /\bshifts?\b/],
  ["weeks", NaN, /\b(wks?|weeks?)\b/],
];
type TimeUnit = (typeof TIME_UNITS)[number];

const SCALED = /%|00|\b(thousands?|millions?|k|keur|kusd|cents?)\b/;
const AMOUNT_UNIT = /\b(kg|g|t|lb|l|hl|ml|pallet|case|box|piece)(?:e?s)?\b/;
const CURRENCY = /€|\$|£|¥|\b(eur|usd|gbp|chf|jpy|brl)\b/;
const SYNONYMS: Record<string, string> = { eur: "€", usd: "$", gbp: "£", jpy: "¥" };

const isPerTime = (measure: Measure): boolean => measure === "rate" || measure === "moneyPerTime";
const timeUnitIn = (text: string): TimeUnit | undefined =>
  TIME_UNITS.find(([, , spellings]) => spellings.test(text));

function sides({ unit = "" }: UnitUse): [above: string, below: string] {
  const [above, below = ""] = unit
    .toLowerCase()
    .replaceAll("_", " ")
    .replace(/\bton(ne)?s?\b/, "t")
    .split(/\/|\bper\b/);
  return [above, below];
}

const timeUnitOf = (use: UnitUse): TimeUnit | undefined =>
  timeUnitIn(sides(use)[isPerTime(use.measure) ? 1 : 0]);

/** The unit in a sheet's name or title, as in `Capacity (h)` or `Changeover times in minutes`. */
export function unitInTitles(table: TableReader, ...more: string[]): string | undefined {
  return [...more, table.sheet.name, ...table.titles()]
    .map(
      (text) => /(?:[([]|\bin )(s|sec|seconds|min|mins|minutes|h|hrs|hours|days|shifts)\b/i.exec(text)?.[1],
    )
    .find(Boolean);
}

/** The table's measured columns that hold anything other than zeros. */
export function unitUses(table: TableReader): UnitUse[] {
  return [...table.headings].flatMap(([{ measure }, heading]) => {
    const isUsed = table.sheet.rows.some(
      ({ number, cells }) => number > table.header.number && Number(cells.get(heading.index) ?? 0) !== 0,
    );
    return measure && isUsed
      ? [{ place: table.header.place(heading), measure, unit: heading.unit, headings: [heading] }]
      : [];
  });
}

function checkUnit(reading: Reading, use: UnitUse): void {
  const [above, below] = sides(use);
  const fail = (cause: string): void => reading.fail(use.place, `the unit ${quoted(use.unit!)} ${cause}`);
  if (SCALED.test(`${above} ${below}`)) fail("is scaled; give plain amounts, for one unit");
  else if (use.measure === "rate" && timeUnitIn(above)) fail("is a time per unit; name the column Unit time");
  else if (use.measure === "unitTime" && timeUnitIn(below)) fail("is a rate; name the column Rate");
  else if (use.measure === "money" && /year|annum|\byr\b|p\.a/.test(`${above} ${use.unit}`))
    fail("is by the year; give the cost for one period");
}

/** Amounts and money are never converted, so their stated units must agree. */
function checkAgreement(reading: Reading, stated: [UnitUse, string][], pattern: RegExp): void {
  const units = stated.flatMap(([use, text]) => {
    const match = pattern.exec(text);
    const spelling = match?.[1] ?? match?.[0];
    return spelling ? [{ use, unit: SYNONYMS[spelling] ?? spelling }] : [];
  });
  for (const { use, unit } of units) {
    if (unit === units[0].unit) continue;
    reading.fail(
      use.place,
      `is in ${unit}, and ${units[0].use.place} is in ${units[0].unit}; use one unit for both`,
    );
  }
}

function convertTimes(reading: Reading, uses: UnitUse[]): void {
  const stated = uses.filter(timeUnitOf);
  const reference = stated.find(({ measure }) => measure === "capacity") ?? stated[0];
  if (!reference) return;
  const [baseName, baseSeconds] = timeUnitOf(reference)!;
  const isMixed = stated.some((use) => timeUnitOf(use)![0] !== baseName);
  for (const use of uses) {
    const [name, seconds] = timeUnitOf(use) ?? [];
    // Overtime and a period's capacity go with the capacity that states a unit.
    const followsCapacity = reference.measure === "capacity" && /capacity|moneyPerTime/.test(use.measure);
    if (name === baseName || (!name && followsCapacity)) continue;
    if (!name && !isMixed) {
      reading.warn(
        use.place,
        `states no time unit, so it is taken to be in ${baseName}, like ${reference.place}`,
      );
    } else if (!name) {
      reading.fail(
        use.place,
        "the other times are in different units; add this one's to its heading, such as (h) or (min)",
      );
    } else if (!seconds || !baseSeconds) {
      reading.fail(
        use.place,
        `is in ${name}, which cannot be converted to the ${baseName} of ${reference.place}; use one unit`,
      );
    } else {
      const [times, over] = isPerTime(use.measure) ? [baseSeconds, seconds] : [seconds, baseSeconds];
      for (const heading of use.headings) heading.convert = (value) => (value * times) / over;
      reading.warn(use.place, `is converted from ${name} to ${baseName}`);
    }
  }
}

/** Has every time converted to the unit of the capacities, and reports the units that cannot be reconciled. */
export function reconcileUnits(reading: Reading, uses: UnitUse[]): void {
  for (const use of uses) checkUnit(reading, use);
  const amounts = uses.map((use): [UnitUse, string] => [
    use,
    sides(use)[/quantity|rate/.test(use.measure) ? 0 : 1],
  ]);
  checkAgreement(reading, amounts, AMOUNT_UNIT);
  checkAgreement(
    reading,
    uses.map((use) => [use, sides(use)[0]]),
    CURRENCY,
  );
  convertTimes(
    reading,
    uses.filter(({ measure }) => measure !== "quantity" && measure !== "money"),
  );
}
