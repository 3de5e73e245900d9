import { quoted } from "@lotsmith/core";
import type { Column, Measure } from "./columns.ts";
import type { Reading } from "./reading.ts";
import { type Cells, cellText, type SheetCell } from "../input/cells.ts";
import { columnLetters, type Sheet, type SheetRow } from "../input/sheet.ts";
import { currencyIn, isDash, parseDuration } from "./number-text.ts";
import { unguardName } from "./text-guards.ts";

const YES = /^(y|yes|true|1|x|✓|ja|wahr|oui|vrai|s[ií]|sim)$/i;
const NO = /^(n|no|false|0|-|nein|falsch|non|faux|nee|não)$/i;
export const isYesOrNo = (cell: SheetCell): boolean => YES.test(cellText(cell)) || NO.test(cellText(cell));
export const DASH = /^[-–—]$/;

/** How exports say that a limit is not set. */
export const isNotSet = (cell: SheetCell): boolean =>
  /^([-–—∞]|#?n\.?\/?a\.?|the cell shows the error #N\/A|none|null|no limit|unlimited|tbd)$/i.test(
    cellText(cell),
  );

/** Stands in for a number that could not be read, so that one bad cell causes one message. */
const PLACEHOLDER = 1;

/** A column as found in one sheet. */
export interface Heading {
  index: number;
  text: string;
  unit?: string;
  /** Converts a number from the heading's unit to the problem's. */
  convert?: (value: number) => number;
  /** The same, by the text in the row's Unit column. */
  convertByUnit?: Map<string, (value: number) => number>;
  /** For a heading that is data, as a machine above its rates is: the name that it gives to every row. */
  constant?: string;
  /** What the numbers measure, where the heading is a period or a product. */
  measure?: Measure;
}

/** What the rows of one table share. */
export interface TableFrame {
  reading: Reading;
  sheet: Sheet;
  headings: Map<Column, Heading>;
  /** The column that gives each row its own unit. */
  unitColumn?: Heading;
}

/** A column by its meaning, or by its place where the heading is data, as a period is. */
export type ColumnRef = Column | Heading;

/** The length of a time that is written as one, such as 1:30. */
export function secondsIn(cell: SheetCell): number | undefined {
  if (typeof cell === "string") return parseDuration(cell);
  return typeof cell === "object" && cell.kind === "clock" ? cell.seconds : undefined;
}

/** One row's cells as names, numbers and flags. A cell that is none of these is reported, with its place. */
export class TableRow {
  readonly #frame: TableFrame;
  readonly source: SheetRow;

  constructor(frame: TableFrame, source: SheetRow) {
    this.#frame = frame;
    this.source = source;
  }

  get number(): number {
    return this.source.number;
  }

  get cells(): Cells {
    return this.source.cells;
  }

  get sheet(): Sheet {
    return this.#frame.sheet;
  }

  /** Whether the cell is merged with the one above. */
  continues(column: ColumnRef): boolean {
    return this.source.continued?.includes(this.#heading(column)?.index ?? -1) ?? false;
  }

  #heading(column: ColumnRef): Heading | undefined {
    return "index" in column ? column : this.#frame.headings.get(column);
  }

  place(column?: ColumnRef): string {
    const row = `${this.#frame.sheet.label}, row ${this.number}`;
    if (!column) return row;
    const heading = this.#heading(column);
    if (!heading) return `${row}, ${(column as Column).title}`;
    return `${row}, column ${columnLetters(heading.index)}${heading.text && ` (${heading.text.slice(0, 60)})`}`;
  }

  fail(column: ColumnRef | undefined, cause: string): undefined {
    return this.#frame.reading.fail(this.place(column), cause);
  }

  cell(column: ColumnRef): SheetCell | undefined {
    const heading = this.#heading(column);
    return heading && (heading.constant ?? this.cells.get(heading.index));
  }

  name(column: ColumnRef): string | undefined {
    const cell = this.cell(column);
    if (cell === undefined) return undefined;
    if (typeof cell === "object" && cell.kind === "fault") return this.fail(column, cell.text);
    return unguardName(cellText(cell));
  }

  requiredName(column: ColumnRef): string | undefined {
    return this.cell(column) === undefined
      ? this.fail(column, "is blank, and needs a name")
      : this.name(column);
  }

  /** A number that is not negative, in the problem's units. */
  amount(column: ColumnRef): number | undefined {
    const cell = this.cell(column);
    if (cell === undefined || ("kind" in column && column.mayBeOwn && isNotSet(cell))) return undefined;
    const seconds = /^(time|capacity|unitTime)$/.test(column.measure ?? "") ? secondsIn(cell) : undefined;
    const value = seconds === undefined ? this.#numberIn(cell, column) : this.#duration(seconds, column);
    if (typeof value === "number" && value >= 0)
      return seconds === undefined ? this.#converted(value, column) : value;
    const advice = "kind" in column && column.whenNegative ? `; ${column.whenNegative}` : "";
    this.fail(column, typeof value === "string" ? value : `must not be negative, but is ${value}${advice}`);
    return PLACEHOLDER;
  }

  requiredAmount(column: ColumnRef): number {
    return this.amount(column) ?? this.fail(column, "is blank, and needs a number") ?? PLACEHOLDER;
  }

  #converted(value: number, column: ColumnRef): number {
    const [{ convert, convertByUnit }, { unitColumn }] = [this.#heading(column)!, this.#frame];
    const unit = convertByUnit && this.cell(unitColumn!);
    return ((unit && convertByUnit.get(cellText(unit))) || convert)?.(value) ?? value;
  }

  /** A length of time such as 1:30, in the problem's unit. */
  #duration(seconds: number, column: ColumnRef): number | string {
    const [{ reading, sheet }, cell, { unit = "" }] = [
      this.#frame,
      this.cell(column)!,
      this.#heading(column)!,
    ];
    if (typeof cell === "string" && /^\d+:\d+$/.test(cell) && /^(m|s)/i.test(unit))
      return `${quoted(cell)} may be hours and minutes, or minutes and seconds; write it as 0:01:30, or as a plain number`;
    const { name, seconds: length } = reading.timeUnit ?? { name: "hours", seconds: 3600 };
    if (!length) return `${quoted(cellText(cell))} cannot be converted to ${name}; type a plain number`;
    if (!reading.timeUnit)
      reading.warn(
        sheet.label,
        "a time such as 1:30 is read as 1.5 hours, so all other times must be in hours too",
      );
    return seconds / length;
  }

  #numberIn(cell: SheetCell, column: ColumnRef): number | string {
    if (typeof cell === "number") return cell;
    if (typeof cell === "boolean") return `${cell} is not a number`;
    if (typeof cell === "object") {
      if (cell.kind === "padded") return cell.value;
      if (cell.kind === "label") return cell.reason;
      return cell.kind === "fault"
        ? cell.text
        : `is formatted as a date or time (${cell.text}); type a plain number`;
    }
    if (isDash(cell))
      return "kind" in column && column.blankIsSpecial
        ? "a dash is ambiguous here; write 0, or leave it blank"
        : 0;
    const { reading, sheet } = this.#frame;
    const [value, currency] = [reading.numberIn(sheet, cell), currencyIn(cell)];
    if (currency && typeof value === "number" && !reading.currencies.has(currency))
      reading.currencies.set(currency, this.place(column));
    return value;
  }

  flag(column: ColumnRef): boolean | undefined {
    const text = this.name(column);
    if (text === undefined) return undefined;
    return (
      YES.test(text) || (NO.test(text) ? false : this.fail(column, `must be yes or no, not ${quoted(text)}`))
    );
  }

  /** The filled cells among `columns`, each read by its kind, under the same keys. */
  fields(columns: Record<string, Column>): Record<string, string | number | boolean> {
    const fields: Record<string, string | number | boolean> = {};
    for (const [key, column] of Object.entries(columns)) {
      const value = column.kind === "number" ? this.amount(column) : this[column.kind](column);
      if (value !== undefined) fields[key] = value;
    }
    return fields;
  }
}
