import { type Calendar, quoted } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import type { Measure } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import type { Grain } from "../tables/dates/timeline.ts";
import type { TableReader } from "../tables/table-reader.ts";
import { PRODUCT_NAME } from "./layout.ts";
import type { Periods } from "./periods.ts";
import type { UnitUse } from "./unit-uses.ts";
import {
  amountUnitIn,
  currencyNamed,
  mayBeSameCurrency,
  SCALED,
  sidesOf,
  type TimeUnit,
  timeUnitIn,
  unitOfCode,
} from "./unit-words.ts";
import { BILL } from "./whole-plant-layout.ts";

type Stated = [place: string, text: string];

const isPerTime = (measure: Measure): boolean => measure === "rate" || measure === "moneyPerTime";
const timeUnitOf = (use: UnitUse): TimeUnit | undefined =>
  timeUnitIn(sidesOf(use.unit)[isPerTime(use.measure) ? 1 : 0]);

/** An amount for a day, where the periods are weeks, would be taken for the whole week's. */
function checkSpan(reading: Reading, use: UnitUse, grain: Grain | undefined): void {
  if (!/^(capacity|quantity|money)$/.test(use.measure)) return;
  const [, word] =
    /\b(d|day|shift|wk|week|month|quarter|year)s?\b/.exec(sidesOf(use.unit).slice(1).join(" ")) ?? [];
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
    const names = [PRODUCT_NAME, BILL.product].find((column) => table.has(column));
    if (!unitColumn || !names) continue;
    for (const row of table.body()) {
      const [product, stated] = [row.cell(names), row.cell(unitColumn)];
      const [above] = typeof stated === "string" ? sidesOf(stated) : [""];
      const unit = unitOfCode(above);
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

function inCurrencyColumn(table: TableReader): Stated[] {
  const heading = table.others.find(({ text }) => /^(curr(ency)?|ccy|währung|devise|moneda)$/i.test(text));
  const holdsMoney = [...table.headings.keys()].some(({ measure }) => measure?.startsWith("money"));
  if (!heading || !holdsMoney) return [];
  const firsts = new Map<string | undefined, string>();
  for (const row of table.body())
    if (!firsts.has(row.name(heading))) firsts.set(row.name(heading), row.place(heading));
  return Array.from(firsts, ([text = "", place]) => [place, text]);
}

/** To be called once the cells have been read. */
export function checkCurrencies(reading: Reading, uses: UnitUse[], tables: TableReader[]): void {
  const stated = [
    ...uses.map((use): Stated => [use.place, sidesOf(use.unit)[0]]),
    ...Array.from(reading.currencies, ([sign, place]): Stated => [place, sign]),
    ...tables.flatMap(inCurrencyColumn),
  ];
  checkAgreement(reading, stated, currencyNamed, mayBeSameCurrency);
}

/** Whether something that is no time stands where the unit of time belongs. */
function isNoTime(use: UnitUse): boolean {
  if (/^(quantity|money)$/.test(use.measure) || use.unit === undefined || timeUnitOf(use)) return false;
  const [above, below] = sidesOf(use.unit);
  const word = isPerTime(use.measure) ? below || (use.measure === "rate" ? above : "") : above;
  return /\p{L}/u.test(word) && !/\b(time|periods?)\b/.test(word);
}

function checkUnit(reading: Reading, use: UnitUse): void {
  const [above, below] = sidesOf(use.unit);
  const fail = (cause: string): void => reading.fail(use.place, `the unit ${quoted(use.unit!)} ${cause}`);
  if (SCALED.test(`${above} ${below}`) || (use.measure === "money" && above === "ct"))
    fail("is scaled; give plain amounts, for one unit");
  else if (use.measure === "rate" && timeUnitIn(above)) fail("is a time per unit; name the column Unit time");
  else if (use.measure === "unitTime" && timeUnitIn(below)) fail("is a rate; name the column Rate");
  else if (use.measure === "money" && /year|p\.a/.test(sidesOf(use.unit).join(" ")))
    fail("is by the year; give the cost for one period");
  else if (isNoTime(use)) {
    const fate = use.measure === "capacity" ? "; a capacity is the time that a machine has in a period" : "";
    reading.warn(
      use.place,
      `the unit ${quoted(use.unit!.trim())} is no unit of time that is known, so the numbers are read as they stand${fate}`,
    );
  }
}

/** Amounts and money are never converted, so their stated units must agree. */
function checkAgreement(
  reading: Reading,
  stated: Stated[],
  unitIn: (text: string) => string | undefined,
  isSame: (a: string, b: string) => boolean = Object.is,
): void {
  const units = stated.flatMap(([place, text]) => {
    const unit = unitIn(text);
    return unit ? [{ place, unit }] : [];
  });
  for (const { place, unit } of units) {
    if (isSame(unit, units[0].unit)) continue;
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
    .filter(({ isByRow, isOfMaterials }) => !isByRow && !isOfMaterials)
    .map((use): Stated => [use.place, sidesOf(use.unit)[/quantity|rate/.test(use.measure) ? 0 : 1]]);
  checkAgreement(reading, amounts, amountUnitIn);
  const times = uses.filter(({ measure }) => measure !== "quantity" && measure !== "money");
  convertTimes(reading, times, calendar);
}
