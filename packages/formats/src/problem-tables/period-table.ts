import { type PerPeriod, quoted } from "@lotsmith/core";
import { splitUnit } from "../tables/columns.ts";
import { parseNumberText } from "../tables/number-text.ts";
import type { Reading } from "../tables/reading.ts";
import type { Sheet } from "../input/sheet.ts";
import { findHeader, isRemarkHeading, TableReader } from "../tables/table-reader.ts";
import { DASH, type Heading, type TableRow } from "../tables/table-row.ts";
import { PERIOD_NAME, type PeriodLayout } from "./layout.ts";
import { looksLikePeriod, shapeOf } from "./period-order.ts";
import type { PeriodListing, Periods } from "./periods.ts";
import { unitInTitles, type UnitUse, unitUses } from "./units.ts";

/** The numbers that a table gives one product, machine, route or order, by period. */
export interface Series {
  row: TableRow;
  values: Map<number, number>;
}

const SAMPLED_ROWS = 200;

const nameIn = ({ text }: Heading): string => splitUnit(text)[0];

/** A table of values by period: wide, with a column for each period, or long, with a row for each. */
export class PeriodTable {
  readonly #layout: PeriodLayout;
  readonly #table: TableReader;
  readonly #isLong: boolean;
  readonly #rows: TableRow[];
  /** Wide only: by column, its heading and period. */
  readonly #columns = new Map<number, [Heading, number]>();

  constructor(
    reading: Reading,
    sheet: Sheet,
    layout: PeriodLayout,
    stated: Periods | undefined,
    isName: (text: string) => boolean,
  ) {
    const longColumns = [...layout.keys, PERIOD_NAME, layout.value];
    const long = new TableReader(reading, sheet, longColumns, findHeader(sheet, longColumns));
    const [period, value] = [PERIOD_NAME, layout.value].map((column) => long.headings.get(column));
    const isLabel = (heading?: Heading): boolean =>
      heading !== undefined && stated?.get(heading.text) === undefined;
    const listsPeriods = long.others.some((heading) => !isLabel(heading) || looksLikePeriod(heading.text));
    this.#layout = layout;
    this.#isLong = isLabel(period) || (isLabel(value) && !listsPeriods);
    this.#table = this.#isLong ? long.checkHeader() : new TableReader(reading, sheet, layout.keys);
    this.#rows = layout.keys.every((key) => this.#table.has(key)) ? this.#table.rows(isName) : [];
  }

  listing(): PeriodListing {
    const place = this.#table.sheet.label;
    if (!this.#isLong) return { place, isHeader: true, sequences: [this.#periodsInHeader()] };
    const byOwner = new Map<string | undefined, string[]>();
    for (const row of this.#rows) {
      const [owner, period] = [row.name(this.#layout.keys[0]), row.name(PERIOD_NAME)];
      if (!byOwner.has(owner)) byOwner.set(owner, []);
      if (period !== undefined) byOwner.get(owner)!.push(period);
    }
    return { place, isHeader: false, sequences: [...byOwner.values()] };
  }

  #holdsOnlyWords(heading: Heading): boolean {
    const cells = this.#rows.slice(0, SAMPLED_ROWS).flatMap((row) => row.cell(heading) ?? []);
    return (
      cells.length > 0 &&
      cells.every((cell) => typeof cell === "string" && !DASH.test(cell) && !parseNumberText(cell))
    );
  }

  /** Tells periods from extra columns, such as a description, a price or a total. */
  #periodsInHeader(): string[] {
    const { others, header } = this.#table;
    const candidates = others.filter((heading) => !isRemarkHeading(nameIn(heading)));
    const numeric = new Set(candidates.filter((heading) => !this.#holdsOnlyWords(heading)));
    const numbered = [...numeric].filter((heading) => looksLikePeriod(nameIn(heading)));
    const isNumbered = numbered.length >= Math.min(2, Math.max(1, numeric.size / 2));
    const commonShape = isNumbered ? shapeOf(nameIn(numbered[numbered.length >> 1])) : undefined;
    const periods = candidates.filter((heading) =>
      isNumbered ? shapeOf(nameIn(heading)) === commonShape : numeric.has(heading),
    );
    for (const heading of isNumbered ? numbered : []) {
      if (shapeOf(nameIn(heading)) === commonShape) continue;
      header.fail(
        heading,
        "is named unlike the other periods; remove it, or list the periods in a table named Periods",
      );
      periods.push(heading);
    }
    const names = periods.map(nameIn);
    return new Set(names).size === names.length ? names : periods.map(({ text }) => text);
  }

  /** Matches a wide table's columns to the periods, and returns the units that it uses. */
  bind(periods: Periods): UnitUse[] {
    if (this.#isLong) return unitUses(this.#table);
    const { others, header, sheet } = this.#table;
    const seen = new Set<number>();
    const unused = others.filter((heading) => {
      const t = periods.get(heading.text) ?? periods.get(nameIn(heading));
      if (t === undefined) {
        const isPeriod = looksLikePeriod(nameIn(heading)) && !this.#holdsOnlyWords(heading);
        if (isPeriod) header.fail(heading, periods.unknown(heading.text));
        // A heading that shows an error may have been a period's.
        return !isPeriod && header.name(heading) !== undefined;
      }
      if (seen.has(t)) header.fail(heading, `the period ${quoted(periods.ids[t])} has two columns`);
      seen.add(t);
      this.#columns.set(heading.index, [heading, t]);
      return false;
    });
    if (sheet.rows.length > 0) this.#table.checkHeader(unused);
    const absent = periods.ids.find((_, t) => !seen.has(t));
    if (absent !== undefined && this.#layout.blank === 0 && this.#rows.length > 0)
      header.fail(undefined, `there is no column for the period ${quoted(absent)}`);
    return this.#rows.length === 0 ? [] : this.#wideUnitUses(periods);
  }

  #wideUnitUses(periods: Periods): UnitUse[] {
    const titleUnit = unitInTitles(this.#table);
    const uses = new Map<string | undefined, UnitUse>();
    for (const [heading] of this.#columns.values()) {
      const unit =
        (periods.get(heading.text) === undefined ? splitUnit(heading.text)[1] : undefined) ?? titleUnit;
      const place = this.#table.header.place(heading);
      if (!uses.has(unit))
        uses.set(unit, { place, measure: this.#layout.value.measure!, unit, headings: [] });
      uses.get(unit)!.headings.push(heading);
    }
    return [...uses.values()];
  }

  /** `ownerOf` finds what a row is about, and reports it when it cannot. */
  series<Owner>(periods: Periods, ownerOf: (row: TableRow) => Owner | undefined): Map<Owner, Series> {
    const byOwner = new Map<Owner, Series>();
    for (const row of this.#rows) {
      const owner = ownerOf(row);
      const earlier = owner && byOwner.get(owner);
      const series = earlier ?? { row, values: new Map<number, number>() };
      if (this.#isLong) this.#readLongRow(row, periods, series);
      else this.#readWideRow(row, series);
      if (earlier && !this.#isLong)
        row.fail(this.#layout.keys.at(-1), `is listed twice, first in row ${earlier.row.number}`);
      if (owner) byOwner.set(owner, series);
    }
    return byOwner;
  }

  #readLongRow(row: TableRow, periods: Periods, { values }: Series): void {
    const [t, value] = [periods.in(row, PERIOD_NAME), row.amount(this.#layout.value)];
    if (t === undefined || value === undefined) return;
    const owner = this.#layout.keys.at(-1)!.title.toLowerCase();
    if (values.has(t))
      row.fail(PERIOD_NAME, `this ${owner} and period are listed twice; put the total in one row`);
    values.set(t, value);
  }

  #readWideRow(row: TableRow, { values }: Series): void {
    for (const index of row.cells.keys()) {
      const [heading, t] = this.#columns.get(index) ?? [];
      if (heading) values.set(t!, row.amount(heading)!);
    }
  }

  /** A value for each period from `first` to `last`. Blanks take `single`, the number in the owner's own table. */
  filled(
    { row, values }: Series,
    single: PerPeriod | undefined,
    periods: Periods,
    first = 0,
    last = periods.ids.length - 1,
  ): PerPeriod {
    if (values.size === 0 && single !== undefined) return single;
    const fallback = (single as number | undefined) ?? this.#layout.blank;
    const ids = periods.ids.slice(first, last + 1);
    const blank = fallback === undefined ? ids.find((_, k) => !values.has(first + k)) : undefined;
    if (blank !== undefined)
      row.fail(undefined, `has no number for the period ${quoted(blank)}; write 0 if there is none`);
    return ids.map((_, k) => values.get(first + k) ?? fallback ?? 0);
  }
}
