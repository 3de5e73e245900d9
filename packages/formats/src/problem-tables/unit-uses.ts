// Collects the units that tables state: in headings, in titles, and row by row in a Unit column.
import { quoted } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import type { Column, Measure } from "../tables/columns.ts";
import type { TableReader } from "../tables/table-reader.ts";
import { type Heading, secondsIn } from "../tables/table-row.ts";
import { sidesOf, timeUnitIn } from "./unit-words.ts";

/** Numbers of one kind in one table, and the unit that is stated for them. */
export interface UnitUse {
  place: string;
  measure: Measure;
  unit: string | undefined;
  headings: Heading[];
  /** The unit is that of the rows whose Unit column has this text. */
  isByRow?: boolean;
  /** Bought materials may be counted in another unit than what is made of them. */
  isOfMaterials?: boolean;
}

const TITLE_UNIT =
  /(?:[([]|\bin )((?:s|sec|seconds|min|mins|minutes|h|hrs|hours|days|shifts|stunden|minuten|sekunden|heures|horas|minutos)\b(?:(?: ?\/ ?| per )\w+)?|\w+(?: ?\/ ?| per )(?:day|shift|week|month|year)\b|(?:kg|t|tonnes|tons|litres|liters|hl|pallets|cases|pieces)(?=[)\]]|$))/i;
const UNIT_AS_TITLE =
  /^(?:\w+ )?((?:hours|minutes|shifts|days|units|cases|pieces)(?: ?\/ ?| per )(?:day|shift|week|month))$/i;
const TITLE_SCALE =
  /(?:[([]|\bin |\b[x×] ?)\s*\p{Sc}?(?:['’]?000['’]?s?|1[,.' ]?000|thousands?|millions?|tsd|tausend|mio|milliers|t(?:stk|eur|€)|k(?:eur|usd|€|\$| units| pcs))(?![\d\p{L}])|['’]000/iu;
const THOUSAND_UNITS = /[x×] ?1[,.' ]?000|000s? ?(units|pcs|pieces|cases)/i;
/** A Unit column may also hold a pack size, such as 500 ml, which says nothing about the numbers. */
const SCALE_OR_SPAN =
  /^['’]?(1[,.' ]?)?000s?$|000s? ?(units|pcs|pieces|cases)|^(thousand|million)s?\b|(\/ ?| per )(day|week|month)/i;
const MOST_ROW_UNITS = 200;
const FOOTNOTE_ROWS = 5;
const SPEAKS_OF_SCALE = "speaks of a scale, and the numbers are read as they stand";

/** The unit in a sheet's name or title, as in `Capacity (h)` or `Changeover times in minutes`. */
export function unitInTitles(table: TableReader, ...more: string[]): string | undefined {
  return [...more, table.sheet.name, ...table.titles()]
    .map((text) => TITLE_UNIT.exec(text)?.[1] ?? UNIT_AS_TITLE.exec(text)?.[1])
    .find(Boolean);
}

/** A scale above a table of one kind of number is a fault. Above others it may be about any column, or none. */
export function checkTitleScale(table: TableReader, holdsOneKind: boolean): void {
  const corner = [...table.headings].flatMap(([{ isKey }, { text }]) => (isKey ? [text] : []));
  const title = [table.sheet.name, ...table.titles(), ...corner].find((text) => TITLE_SCALE.test(text));
  const { reading, sheet } = table;
  for (const { number, cells } of sheet.rows.slice(-FOOTNOTE_ROWS)) {
    const [note, more] = Array.from(cells.values(), cellText);
    if (number > table.header.number && more === undefined && TITLE_SCALE.test(note))
      reading.warn(`${sheet.label}, row ${number}`, `the note ${quoted(note)} ${SPEAKS_OF_SCALE}`);
  }
  const running = [sheet.name, ...table.titles()].find((text) =>
    /\b(cumulat|kumul|running total)/i.test(text),
  );
  if (holdsOneKind && running !== undefined)
    reading.warn(
      sheet.label,
      `the title ${quoted(running)} speaks of running totals, and each number is read as its own period's`,
    );
  if (title === undefined) return;
  // A bare 1000 may be a plant's number, or a bottle's size.
  if (holdsOneKind && (!/1[,.' ]?000/.test(title) || THOUSAND_UNITS.test(title)))
    reading.fail(
      sheet.label,
      `the title ${quoted(title)} says that the numbers are scaled; give plain amounts, for one unit`,
    );
  else reading.warn(sheet.label, `the title ${quoted(title)} ${SPEAKS_OF_SCALE}`);
}

/** Splits a use by the rows' own units, where the table has a column of units that suit its numbers. */
export function rowUnitUses(table: TableReader, use: UnitUse): UnitUse[] {
  const { unitColumn } = table;
  if (!unitColumn || use.measure === "money" || use.measure === "moneyPerTime") return [use];
  const uses = new Map<string, UnitUse>();
  let hasPlainRows = false;
  for (const row of table.body()) {
    if (use.headings.length === 1 && row.cell(use.headings[0]) === undefined) continue;
    const unit = cellText(row.cell(unitColumn) ?? "");
    const suits = use.measure === "quantity" ? SCALE_OR_SPAN.test(unit) : sidesOf(unit).some(timeUnitIn);
    if (!suits) hasPlainRows = true;
    else if (!uses.has(unit) && uses.size < MOST_ROW_UNITS)
      uses.set(unit, { ...use, place: row.place(unitColumn), unit, isByRow: true });
  }
  if (use.unit === undefined || use.measure === "quantity")
    return [...(hasPlainRows || use.unit ? [use] : []), ...uses.values()];
  if (uses.size > 0)
    table.reading.warn(
      use.place,
      `is read in its heading's unit, ${quoted(use.unit)}, whatever the column ${unitColumn.text} says`,
    );
  return [use];
}

/** Zeros and times such as 1:30 are the same in any unit. */
export function needsUnit(table: TableReader, headings: Heading[]): boolean {
  for (const row of table.body()) {
    for (const heading of headings) {
      const cell = row.cell(heading) ?? 0;
      if (Number(cell) !== 0 && secondsIn(cell) === undefined) return true;
    }
  }
  return false;
}

/** The table's measured columns. The unit in its title is that of `main`, unless its heading has one. */
export function unitUses(table: TableReader, main?: Column): UnitUse[] {
  return [...table.headings].flatMap(([column, heading]) => {
    if (!column.measure || !needsUnit(table, [heading])) return [];
    const unit = heading.unit ?? (column === main ? unitInTitles(table) : undefined);
    return rowUnitUses(table, {
      place: table.header.place(heading),
      measure: column.measure,
      unit,
      headings: [heading],
    });
  });
}
