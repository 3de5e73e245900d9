import { counted, formatNumber, type PerPeriod, quoted } from "@lotsmith/core";
import type { Sheet } from "../input/sheet.ts";
import { RANK, splitUnit } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import type { TableAccount } from "../tables/table-account.ts";
import { isRemarkHeading, TableReader } from "../tables/table-reader.ts";
import { type ColumnRef, type Heading, isNotSet, TableRow } from "../tables/table-row.ts";
import { isSubtotalLabel, isTotalsLabel } from "../tables/text-guards.ts";
import type { PeriodListing } from "./infer-periods.ts";
import { PERIOD_NAME, PERIOD_TABLES, type PeriodLayout, type PeriodTableName } from "./layout.ts";
import { isSurelyPeriod, nameIn, periodsInHeader } from "./period-columns.ts";
import { looksLikePeriod } from "./period-order.ts";
import type { Periods, Spot } from "./periods.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { needsUnit, rowUnitUses, unitInTitles, type UnitUse, unitUses } from "./unit-uses.ts";
import { yearColumn } from "./year-column.ts";

/** The numbers that a table gives one product, machine, route or order, by period. */
export interface Series {
  row: TableRow;
  values: Record<number, number>;
  /** That of the latest number, to notice a row that is there twice. */
  lastDate?: string;
}

/** Numbers that were not simply put in their place. */
interface Tally {
  place: string;
  count: number;
  total: number;
}

/** Long, if a column names the periods, or one holds the values and no heading looks like a period. */
function isLong(table: TableReader, { value }: PeriodLayout, stated: Periods | undefined): boolean {
  const isLabel = (heading?: Heading): heading is Heading =>
    heading !== undefined && stated?.get(heading.text) === undefined;
  const [period, values] = [table.headings.get(PERIOD_NAME), table.headings.get(value)];
  if (isLabel(period) && (table.rankOf(period) > RANK.synonym || isLabel(values))) return true;
  const listsPeriods = table.others.some((heading) => !isLabel(heading) || looksLikePeriod(heading.text));
  return (isLabel(period) || isLabel(values)) && !listsPeriods;
}

export const followsHorizon = (name: PeriodTableName): boolean => "followsHorizon" in PERIOD_TABLES[name];

/** A table of values by period: wide, with a column for each period, or long, with a row for each. */
export class PeriodTable {
  readonly name: PeriodTableName;
  readonly table: TableReader;
  readonly #layout: PeriodLayout;
  readonly #reading: Reading;
  readonly #isLong: boolean;
  #rows: TableRow[] = [];
  /** Long only: the column of years, where it is needed. */
  #years: Heading | undefined;
  /** Where the periods run down the side: the products or machines across. */
  #owners: Heading[] = [];
  /** Wide only: by column, its heading and period. */
  readonly #columns = new Map<number, [Heading, Spot]>();
  readonly #tallies = new Map<string, Tally>();

  private constructor(reading: Reading, sheet: Sheet, name: PeriodTableName, stated: Periods | undefined) {
    const layout: PeriodLayout = PERIOD_TABLES[name];
    const long = new TableReader(reading, sheet, [...layout.keys, PERIOD_NAME, layout.value]);
    this.name = name;
    this.#layout = layout;
    this.#reading = reading;
    this.#isLong = isLong(long, layout, stated);
    this.table = this.#isLong ? long : new TableReader(reading, sheet, layout.keys);
  }

  static async open(
    draft: PlantDraft,
    sheet: Sheet,
    name: PeriodTableName,
    stated: Periods | undefined,
  ): Promise<PeriodTable> {
    const opened = new PeriodTable(draft.reading, sheet, name, stated);
    const { table } = opened;
    draft.findNames(table, opened.#layout.keys);
    if (opened.#isLong && (await opened.#turn(draft, stated))) return opened;
    if (opened.#layout.keys.every((key) => table.has(key)))
      await draft.reading.pace.each(table.eachRow({ isName: draft.isKnown }), (row) =>
        opened.#add(row, stated),
      );
    if (opened.#isLong) {
      opened.#years = yearColumn(table, opened.#rows, stated);
      if (opened.#years) table.placed.set(opened.#years.index, "the year of the period");
      table.checkHeader(table.others.filter((heading) => heading !== opened.#years));
    }
    return opened;
  }

  /** Takes a table with its periods down the side and its products or machines across, if this is one. */
  async #turn(draft: PlantDraft, stated: Periods | undefined): Promise<boolean> {
    const [
      { table },
      {
        keys: [key, second],
        value,
      },
    ] = [this, this.#layout];
    const owners =
      second || table.has(key) ? [] : table.others.filter((heading) => draft.isKnown(heading.text));
    if (owners.length === 0 || !table.has(PERIOD_NAME)) return false;
    this.#owners = owners;
    const frames = owners.map((heading) => table.frameOf(heading, key, value));
    for (const { index } of owners) table.placed.set(index, `a ${key.title.toLowerCase()}`);
    for (const heading of table.others.filter(
      (other) => !owners.includes(other) && !isRemarkHeading(other.text),
    ))
      table.header.fail(heading, `is no ${key.title.toLowerCase()}, as the other headings are`);
    await this.#reading.pace.each(table.eachRow(), ({ source }) =>
      frames.forEach(
        (frame, k) => source.cells.has(owners[k].index) && this.#add(new TableRow(frame, source), stated),
      ),
    );
    return true;
  }

  #add(row: TableRow, stated: Periods | undefined): void {
    const period = this.#isLong ? row.cell(PERIOD_NAME) : undefined;
    const isTotal = typeof period === "string" && (isTotalsLabel(period) || isSubtotalLabel(period));
    if (isTotal && stated?.get(period) === undefined)
      this.#reading.warn(row.place(), "is taken for a totals row, and is ignored");
    else this.#rows.push(row);
  }

  #periodIn(row: TableRow): string | undefined {
    const name = row.name(PERIOD_NAME);
    if (name === undefined || !this.#years) return name;
    const isWeek = /^\d+$/.test(name) && /w/i.test(this.table.headings.get(PERIOD_NAME)!.text);
    return `${isWeek ? "W" : ""}${name} ${row.name(this.#years) ?? ""}`;
  }

  async listing(): Promise<PeriodListing> {
    const { sheet, headings } = this.table;
    if (!this.#isLong) return { sheet, isHeader: true, sequences: [periodsInHeader(this.table)] };
    const byOwner = new Map<string | undefined, string[]>();
    await this.#reading.pace.each(this.#rows, (row) => {
      const [owner, period] = [row.name(this.#layout.keys[0]), this.#periodIn(row)];
      if (!byOwner.has(owner)) byOwner.set(owner, []);
      if (period !== undefined) byOwner.get(owner)!.push(period);
    });
    const isDue = /due|deliver|ship|termin/i.test(headings.get(PERIOD_NAME)?.text ?? "");
    return { sheet, isHeader: false, isDue, sequences: [...byOwner.values()] };
  }

  /** Whether the heading is a period's, or was reported. */
  #bindColumn(heading: Heading, periods: Periods, seen: Map<number, Spot>): boolean {
    const { header, sheet, placed } = this.table;
    const spot = periods.find(heading.text, sheet) ?? periods.find(nameIn(heading), sheet);
    if (typeof spot !== "object") {
      const isPeriod = spot !== undefined || isSurelyPeriod(this.table, heading);
      if (isPeriod) header.fail(heading, spot ?? periods.unknown(heading.text));
      // A heading that shows an error may have been a period's.
      return isPeriod || header.name(heading) === undefined;
    }
    const [earlier, outside] = [seen.get(spot.t), periods.outside(spot)];
    if (earlier && !outside && !(this.#layout.addsUp && earlier.date !== spot.date))
      header.fail(heading, `the period ${quoted(periods.ids[spot.t])} has two columns`);
    seen.set(spot.t, spot);
    this.#columns.set(heading.index, [Object.assign(heading, { measure: this.#layout.value.measure }), spot]);
    placed.set(heading.index, outside ? `a date ${outside}` : "a period");
    return true;
  }

  /** Matches a wide table's columns to the periods, and returns the units that it uses. */
  bind(periods: Periods): UnitUse[] {
    const [place, measure] = [this.table.sheet.label, this.#layout.value.measure!];
    if (this.#owners.length > 0)
      return [{ place, measure, unit: unitInTitles(this.table), headings: this.#owners }];
    if (this.#isLong) return unitUses(this.table, this.#layout.value);
    const { others, header, sheet } = this.table;
    const seen = new Map<number, Spot>();
    const unused = others.filter((heading) => !this.#bindColumn(heading, periods, seen));
    if (sheet.rows.length > 0) this.table.checkHeader(unused);
    const absent = periods.ids.find((_, t) => !seen.has(t));
    if (
      absent !== undefined &&
      this.#layout.blank === 0 &&
      !followsHorizon(this.name) &&
      this.#rows.length > 0
    ) {
      const gap = `there is no column for the period ${quoted(absent)}`;
      if (periods.calendar && this.#layout.addsUp && seen.size > 0)
        this.#reading.warn(header.place(), `${gap}, so nothing is due in it`);
      else header.fail(undefined, gap);
    }
    return this.#rows.length === 0 ? [] : this.#wideUnitUses(periods);
  }

  #wideUnitUses(periods: Periods): UnitUse[] {
    const titleUnit = unitInTitles(this.table);
    const uses = new Map<string | undefined, UnitUse>();
    for (const [heading] of this.#columns.values()) {
      const unit =
        (periods.get(heading.text) === undefined ? splitUnit(heading.text)[1] : undefined) ?? titleUnit;
      const place = this.table.header.place(heading);
      if (!uses.has(unit))
        uses.set(unit, { place, measure: this.#layout.value.measure!, unit, headings: [] });
      uses.get(unit)!.headings.push(heading);
    }
    return [...uses.values()].flatMap((use) =>
      use.unit || needsUnit(this.table, use.headings) ? rowUnitUses(this.table, use) : [],
    );
  }

  /** Adds its numbers to `byOwner`. `ownerOf` finds what a row is about, and reports it when it cannot. */
  async read<Owner>(
    periods: Periods,
    ownerOf: (row: TableRow) => Owner | undefined,
    byOwner: Map<Owner, Series>,
  ): Promise<void> {
    await this.#reading.pace.each(this.#rows, (row) => {
      const owner = ownerOf(row);
      const earlier = owner && byOwner.get(owner);
      const series = earlier ?? { row, values: {} };
      if (this.#isLong) {
        const spot = periods.locate(row, PERIOD_NAME, this.#periodIn(row));
        this.#put(row, this.#layout.value, spot, series, periods);
      } else if (earlier && !this.#layout.addsUp) {
        row.fail(this.#layout.keys.at(-1), `is listed twice, first in row ${earlier.row.number}`);
      } else {
        for (const index of row.cells.keys()) {
          const [heading, spot] = this.#columns.get(index) ?? [];
          if (heading) this.#put(row, heading, spot, series, periods);
        }
      }
      if (owner) byOwner.set(owner, series);
    });
    for (const [fate, { place, count, total }] of this.#tallies) {
      const more =
        count > 1
          ? ` (${counted(count, "such number")}, ${formatNumber(total)} in all)`
          : ` (${formatNumber(total)})`;
      this.#reading.warn(place, fate + more);
    }
  }

  #tally(fate: string, row: TableRow, column: ColumnRef, value: number): void {
    const tally = this.#tallies.get(fate) ?? { place: row.place(column), count: 0, total: 0 };
    this.#tallies.set(fate, Object.assign(tally, { count: tally.count + 1, total: tally.total + value }));
  }

  #put(row: TableRow, column: ColumnRef, spot: Spot | undefined, series: Series, periods: Periods): void {
    const { values } = series;
    const value =
      this.#layout.value.mayBeOwn && isNotSet(row.cell(column) ?? "") ? undefined : row.amount(column);
    if (value === undefined && this.#layout.addsUp && this.table.isComplete())
      this.#reading.warn(row.place(column), "is blank, so nothing is due");
    if (!spot || value === undefined) return;
    const { addsUp, keys } = this.#layout;
    // An order's window may reach past a calendar's horizon.
    const outside = this.name === "Revenue" && periods.calendar ? undefined : periods.outside(spot);
    const isOverdue = this.name === "Demand" && spot.t < 0;
    if (outside && (value > 0 || !addsUp))
      this.#tally(
        `is ${outside}, and ${isOverdue ? "counts as due in it" : "is left out"}`,
        row,
        column,
        value,
      );
    if (outside && !isOverdue) return;
    const t = isOverdue ? 0 : spot.t;
    const isSameDate = spot.date !== undefined && series.lastDate === spot.date;
    series.lastDate = spot.date;
    if (values[t] === undefined) return void (values[t] = value);
    const owner = keys.at(-1)!.title.toLowerCase();
    if (!addsUp)
      return row.fail(PERIOD_NAME, `this ${owner} and period are listed twice; put the total in one row`);
    if (row.continues(column))
      return this.#tally("is merged with the number above, and counts once", row, column, value);
    // Dates are expected to share their periods.
    if (value > 0 && !outside && (isSameDate || (!periods.calendar && !spot.isInside)))
      this.#tally(
        `repeats a ${owner} and ${periods.calendar || spot.isInside ? "date" : "period"}, and is added to the earlier number`,
        row,
        column,
        value,
      );
    values[t] = Number((values[t] + value).toPrecision(15));
  }

  /** A value for each period from `first` to `last`. Blanks take `single`, the number in the owner's own table. */
  filled(
    { row, values }: Series,
    single: PerPeriod | undefined,
    periods: Periods,
    first = 0,
    last = periods.ids.length - 1,
  ): PerPeriod {
    if (single !== undefined && Object.keys(values).length === 0) return single;
    const fallback = (single as number | undefined) ?? this.#layout.blank;
    const numbers = Array.from(
      { length: Math.max(0, last - first + 1) },
      (_, k) => values[first + k] ?? fallback,
    );
    const blank = fallback === undefined ? numbers.findIndex((value) => value === undefined) : -1;
    if (blank < 0) return numbers;
    const id = periods.ids[first + blank];
    const fix =
      this.name === "Max stock"
        ? "give one, or a Max stock in Products for the blanks"
        : "write 0 if there is none";
    row.fail(
      undefined,
      `has no number for ${id ? `the period ${quoted(id)}` : "a period outside the horizon"}; ${fix}`,
    );
    return numbers.map((value) => value ?? 0);
  }

  account(): TableAccount {
    return this.table.account(
      `${this.name}, ${this.#isLong ? "with a row" : "with a column"} for each period`,
    );
  }
}
