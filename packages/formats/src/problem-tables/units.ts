import { type Calendar, quoted } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import type { Measure } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import type { Grain } from "../tables/dates/timeline.ts";
import type { TableReader } from "../tables/table-reader.ts";
import { PRODUCT_NAME } from "./layout.ts";
import type { Periods } from "./periods.ts";
import type { UnitUse } from "./unit-uses.ts";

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
type Stated = [place: string, text: string];

const SCALED = /%|00|\b(thousands?|millions?|k|keur|kusd|cents?)\b/;
const AMOUNT_UNIT = /\b(kg|g|t|lb|l|hl|ml|pallet|case|box|piece)(?:e?s)?\b/;
const CURRENCY = /\p{Sc}|\b(eur|usd|gbp|chf|jpy|brl)\b/u;
const SYNONYMS: Record<string, string> = { eur: "€", usd: "$", gbp: "£", jpy: "¥" };

const isPerTime = (measure: Measure): boolean => measure === "rate" || measure === "moneyPerTime";
const timeUnitIn = (text: string): TimeUnit | undefined =>
  TIME_UNITS.find(([, , spellings]) => spellings.test(text));

function sides({ unit = "" }: Pick<UnitUse, "unit">): [above: string, below: string, ...more: string[]] {
  const [above, below = "", ...more] = unit
    .toLowerCase()
    .replaceAll("_", " ")
    .replace(/\bton(ne)?s?\b/, "t")
    .split(/\/|\bper\b/);
  return [above, below, ...more];
}

const timeUnitOf = (use: UnitUse): TimeUnit | undefined =>
  timeUnitIn(sides(use)[isPerTime(use.measure) ? 1 : 0]);

/** An amount for a day, where the periods are weeks, would be taken for the whole week's. */
function checkSpan(reading: Reading, use: UnitUse, grain: Grain | undefined): void {
  if (!/^(capacity|quantity|money)$/.test(use.measure)) return;
  const [, word] = /\b(d|day|shift|wk|week|month|quarter|year)s?\b/.exec(sides(use).slice(1).join(" ")) ?? [];
  const span = word === "d" ? "day" : word === "wk" ? "week" : word;
  if (span === undefined || span === grain || (span === "year" && use.measure === "money")) return;
  const stated = `the unit ${quoted(use.unit!.trim())} is for a ${span}`;
  if (grain && use.measure === "capacity")
    reading.fail(
      use.place,
      `${stated}, and a period is a ${grain}; give the time for a whole period, or use a calendar with shifts`,
    );
  else
    reading.warn(
      use.place,
      `${stated}, and the numbers are read as those of one whole period${grain ? `, a ${grain}` : ""}`,
    );
}

/** Products may be counted in different units, but each in only one. */
export function checkProductUnits(tables: TableReader[]): void {
  const firsts = new Map<string, { unit: string; place: string }>();
  for (const table of tables) {
    const { unitColumn } = table;
    if (!unitColumn || !table.has(PRODUCT_NAME)) continue;
    for (const row of table.body()) {
      const [product, stated] = [row.cell(PRODUCT_NAME), row.cell(unitColumn)];
      const [above] = typeof stated === "string" ? sides({ unit: stated }) : [""];
      const unit = /^(pcs?|ea|each|units?|stk?)$/.test(above) ? "piece" : AMOUNT_UNIT.exec(above)?.[1];
      if (product === undefined || unit === undefined) continue;
      const first = firsts.get(cellText(product));
      if (!first) firsts.set(cellText(product), { unit, place: row.place() });
      else if (first.unit !== unit)
        row.fail(
          unitColumn,
          `is in ${unit}, and the same product is in ${first.unit} in ${first.place}; use one unit for both`,
        );
    }
  }
}

/** To be called once the cells have been read. */
export function checkCurrencies(reading: Reading, uses: UnitUse[]): void {
  const inCells = Array.from(reading.currencies, ([sign, place]): Stated => [place, sign.toLowerCase()]);
  checkAgreement(reading, [...uses.map((use): Stated => [use.place, sides(use)[0]]), ...inCells], CURRENCY);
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
function checkAgreement(reading: Reading, stated: Stated[], pattern: RegExp): void {
  const units = stated.flatMap(([place, text]) => {
    const match = pattern.exec(text);
    const spelling = match?.[1] ?? match?.[0];
    return spelling ? [{ place, unit: SYNONYMS[spelling] ?? spelling }] : [];
  });
  for (const { place, unit } of units) {
    if (unit === units[0].unit) continue;
    reading.fail(place, `is in ${unit}, and ${units[0].place} is in ${units[0].unit}; use one unit for both`);
  }
}

/** The use whose unit all times are converted to: the calendar's, or else that of the capacities. */
function referenceAmong(stated: UnitUse[], calendar: Calendar | undefined): UnitUse | undefined {
  if (calendar)
    return { place: "the calendar", measure: "time", unit: calendar.timeUnit ?? "hour", headings: [] };
  const weight = (use: UnitUse): number =>
    (use.measure === "capacity" ? 4 : 0) + (use.isByRow ? Number(timeUnitOf(use)![0] === "hours") : 2);
  return stated.toSorted((a, b) => weight(b) - weight(a))[0];
}

function convertTimes(reading: Reading, uses: UnitUse[], calendar: Calendar | undefined): void {
  const stated = uses.filter(timeUnitOf);
  const reference = referenceAmong(stated, calendar);
  if (!reference) return;
  const [baseName, baseSeconds] = timeUnitOf(reference)!;
  reading.timeUnit = { name: baseName, seconds: baseSeconds };
  const others = stated.filter((use) => timeUnitOf(use)![0] !== baseName);
  const isMixed = !calendar && others.some(({ isByRow }) => !isByRow);
  for (const use of uses) {
    const [name, seconds] = timeUnitOf(use) ?? [];
    // Overtime and a period's capacity go with the capacity that states a unit.
    const followsCapacity = reference.measure === "capacity" && /capacity|moneyPerTime/.test(use.measure);
    if (name === baseName || (!name && (followsCapacity || (calendar && others.length === 0)))) continue;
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
      const convert = (value: number): number => (value * times) / over;
      for (const heading of use.headings) {
        if (use.isByRow) (heading.convertByUnit ??= new Map()).set(use.unit!, convert);
        else heading.convert = convert;
      }
      reading.warn(
        use.place,
        `${use.isByRow ? "each row with this unit " : ""}is converted from ${name} to ${baseName}`,
      );
    }
  }
}

/** Has every time converted to the unit of the capacities, and reports the units that cannot be reconciled. */
export function reconcileUnits(reading: Reading, uses: UnitUse[], { grain, calendar }: Periods): void {
  for (const use of uses) {
    checkUnit(reading, use);
    checkSpan(reading, use, grain);
  }
  const amounts = uses
    .filter(({ isByRow }) => !isByRow)
    .map((use): Stated => [use.place, sides(use)[/quantity|rate/.test(use.measure) ? 0 : 1]]);
  checkAgreement(reading, amounts, AMOUNT_UNIT);
  const times = uses.filter(({ measure }) => measure !== "quantity" && measure !== "money");
  convertTimes(reading, times, calendar);
}
