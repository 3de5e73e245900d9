// Tells a table's rows of data from what people and programs put among them: totals, notes and repeated headers.
import { counted, quoted, sum } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import { columnLetters, type SheetRow } from "../input/sheet.ts";
import type { Column } from "./columns.ts";
import type { Header } from "./header.ts";
import { type TableFrame, TableRow } from "./table-row.ts";
import { isSubtotalLabel, isTotalsLabel } from "./text-guards.ts";

export interface RowRules {
  /** Rescues a product or machine that really is called Total. */
  isName?: (text: string) => boolean;
  /** The table introduces its names, so one that is not known yet is no sign of a subtotal. Default: no `isName`. */
  definesNames?: boolean;
}

const LONGEST_NOTES = 200;

const firstText = ({ cells }: SheetRow): string => {
  const [cell] = cells.values();
  return cellText(cell);
};
const isLoneText = (row: SheetRow): boolean => row.cells.size === 1 && /\p{L}/u.test(firstText(row));
const isRuledLine = (row: SheetRow): boolean =>
  /^[-=_]{3}/.test(firstText(row)) &&
  [...row.cells.values()].every((cell) => /^[-=_]+$/.test(cellText(cell)));
const isSentence = (row: SheetRow): boolean =>
  isLoneText(row) && /\s.*\s|:/.test(firstText(row).slice(0, 100));

export class DataRows {
  readonly #frame: TableFrame;
  readonly #header: Header;
  readonly #unheaded: ReadonlySet<number>;
  /** The columns of names that every row of data fills. */
  readonly #names: Column[];
  readonly #isName: (text: string) => boolean;
  readonly #definesNames: boolean;

  constructor(frame: TableFrame, header: Header, unheaded: ReadonlySet<number>, rules: RowRules) {
    this.#frame = frame;
    this.#header = header;
    this.#unheaded = unheaded;
    this.#names = [...frame.headings.keys()].filter(({ required, kind }) => required && kind === "name");
    this.#isName = rules.isName ?? (() => false);
    this.#definesNames = rules.definesNames ?? !rules.isName;
  }

  *[Symbol.iterator](): Generator<TableRow> {
    const { sheet, reading } = this.#frame;
    const end = this.#startOfNotes();
    for (let k = this.#header.end; k < end; k++) {
      const row = new TableRow(this.#frame, sheet.rows[k]);
      const other = this.#otherKindOf(row);
      if (other) reading.warn(row.place(), `is taken for ${other}, and is ignored`);
      else {
        this.#checkWidth(row, k === sheet.rows.length - 1);
        yield row;
      }
    }
    if (end === sheet.rows.length) return;
    const [first, last] = [sheet.rows[end].number, sheet.rows.at(-1)!.number];
    if (first === last)
      reading.warn(`${sheet.label}, row ${first}`, "is taken for a footnote, and is ignored");
    else reading.warn(`${sheet.label}, rows ${first} to ${last}`, "are taken for notes, and are ignored");
  }

  #otherKindOf(row: TableRow): string | undefined {
    const filled: string[] = [];
    for (const column of this.#names)
      if (row.cell(column) !== undefined) filled.push(cellText(row.cell(column)!));
    const label = filled[0] ?? firstText(row.source);
    const isComplete = filled.length === this.#names.length;
    if (this.#repeatsHeader(row) && !this.#isName(label)) return "the header again";
    if (isRuledLine(row.source) && !this.#isName(label)) return "a ruled line";
    if (isComplete && (filled.length > 1 || this.#isName(label))) return undefined;
    const isSubtotal = (text: string): boolean => !this.#isName(text) && isSubtotalLabel(text);
    if (isTotalsLabel(label) || (isSubtotal(label) && !(isComplete && this.#definesNames)))
      return "a totals row";
    if (label === "(blank)" && row.cells.size === 1) return "a pivot table's empty group";
    return filled.length === 0 && this.#sumsAllAbove(row) ? "a totals row" : undefined;
  }

  /** A last row without a name, whose numbers are the sums of their columns. */
  #sumsAllAbove({ source }: TableRow): boolean {
    const { rows } = this.#frame.sheet;
    if (source !== rows.at(-1) || this.#names.length === 0) return false;
    const { index } = this.#frame.headings.get(this.#names[0])!;
    const above = rows
      .slice(this.#header.end, -1)
      .filter(({ cells }) => this.#isName(cellText(cells.get(index) ?? "")));
    return (
      above.length > 1 &&
      [...source.cells].every(([column, cell]) => {
        const total = sum(above.map(({ cells }) => Number(cells.get(column) ?? 0)));
        return Math.abs(total - Number(cell)) <= 1e-9 * total;
      })
    );
  }

  #repeatsHeader({ cells }: TableRow): boolean {
    const header = this.#frame.sheet.rows[this.#header.start].cells;
    if (cells.size < 2 || cells.size !== header.size) return false;
    for (const column of header.keys()) if (cells.get(column) !== header.get(column)) return false;
    return true;
  }

  /** Notes follow an empty row. They are sentences, or start with a line of text and name nothing that is used. */
  #startOfNotes(): number {
    const { sheet, reading } = this.#frame;
    const { rows } = sheet;
    const keys = this.#names.filter(({ isKey }) => isKey);
    const namesIn = (row: SheetRow): string[] =>
      keys.flatMap((column) => new TableRow(this.#frame, row).cell(column) ?? []).map(cellText);
    if (this.#header.row.cells.size < 2) return rows.length;
    let used: Set<string> | undefined;
    for (let k = Math.max(this.#header.end + 1, rows.length - LONGEST_NOTES); k < rows.length; k++) {
      if (rows[k].number === rows[k - 1].number + 1 || !isLoneText(rows[k])) continue;
      const block = rows.slice(k);
      const names = block.flatMap(namesIn);
      if (block.some((row) => this.#isName(firstText(row))) || names.some(this.#isName)) continue;
      if (block.length === 1 && isSentence(block[0])) return k;
      if (keys.length === 0 && !block.every(isSentence)) continue;
      // A lone word may be a product that has no numbers yet.
      if (block.length === 1 && this.#definesNames && !/^(notes?|assumptions?)$/i.test(names[0])) continue;
      used ??= reading.usedElsewhere(new Set(names), sheet);
      if (!names.some((name) => used!.has(name))) return k;
    }
    return rows.length;
  }

  #checkWidth(row: TableRow, isLast: boolean): void {
    const [{ sheet, reading }, { width }] = [this.#frame, row.source];
    const { width: expected = 0, cells: headings } = this.#header.row;
    const stray = [...row.cells.keys()].find((index) => !headings.has(index) && !this.#unheaded.has(index));
    if (width !== undefined && width < expected) {
      const shortage = `has ${counted(width, "cell")}, and the header has ${expected}`;
      if (isLast && sheet.endsAbruptly) row.fail(undefined, `${shortage}; is the file cut off?`);
      else reading.warn(row.place(), `${shortage}; the rest count as blank`);
    }
    if (width !== undefined && width > expected && (stray !== undefined || sheet.separator === ",")) {
      const hint = `a number or name that holds a ${quoted(sheet.separator!)} needs quotation marks`;
      row.fail(undefined, `has ${counted(width, "cell")}, and the header has ${expected}; ${hint}`);
    } else if (stray !== undefined) {
      reading.warn(
        `${sheet.label}, column ${columnLetters(stray)}`,
        "has values and no heading, and is ignored",
      );
    }
  }
}
