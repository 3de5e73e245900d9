import { quoted } from "@lotsmith/core";
import type { Column } from "./columns.ts";
import type { Reading } from "./reading.ts";
import { cellText, columnLetters, type Sheet, type SheetCell, type SheetRow } from "../input/sheet.ts";
import { unguardName } from "./text-guards.ts";

const YES = /^(y|yes|true|1|x|✓|ja|wahr|oui|vrai|s[ií]|sim)$/i;
const NO = /^(n|no|false|0|-|nein|falsch|non|faux|nee|não)$/i;
export const DASH = /^[-–—]$/;

/** Stands in for a number that could not be read, so that one bad cell causes one message. */
const PLACEHOLDER = 1;

/** A column as found in one sheet. */
export interface Heading {
  index: number;
  text: string;
  unit?: string;
  /** Converts a number from the heading's unit to the problem's. */
  convert?: (value: number) => number;
}

/** What the rows of one table share. */
export interface TableFrame {
  reading: Reading;
  sheet: Sheet;
  headings: Map<Column, Heading>;
}

/** A column by its meaning, or by its place where the heading is data, as a period is. */
export type ColumnRef = Column | Heading;

/** One row's cells as names, numbers and flags. A cell that is none of these is reported, with its place. */
export class TableRow {
  readonly number: number;
  readonly cells: ReadonlyMap<number, SheetCell>;
  readonly #frame: TableFrame;

  constructor(frame: TableFrame, { number, cells }: SheetRow) {
    this.#frame = frame;
    this.number = number;
    this.cells = cells;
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
    return this.cells.get(this.#heading(column)?.index ?? -1);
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
    if (cell === undefined) return undefined;
    const value = this.#numberIn(cell, "kind" in column && column.blankIsSpecial === true);
    if (typeof value === "number" && value >= 0) return this.#heading(column)?.convert?.(value) ?? value;
    this.fail(column, typeof value === "string" ? value : `must not be negative, but is ${value}`);
    return PLACEHOLDER;
  }

  requiredAmount(column: ColumnRef): number {
    return this.amount(column) ?? this.fail(column, "is blank, and needs a number") ?? PLACEHOLDER;
  }

  #numberIn(cell: SheetCell, blankIsSpecial: boolean): number | string {
    if (typeof cell === "number") return cell;
    if (typeof cell === "boolean") return `${cell} is not a number`;
    if (typeof cell === "object") {
      if (cell.kind === "date") return `is formatted as a date or time (${cell.text}); type a plain number`;
      return cell.kind === "padded" ? cell.value : cell.text;
    }
    // Accounting formats show zero as a dash.
    if (DASH.test(cell)) return blankIsSpecial ? "a dash is ambiguous here; write 0, or leave it blank" : 0;
    return this.#frame.reading.numberIn(this.#frame.sheet, cell);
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
