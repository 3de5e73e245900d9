import { counted, nearName, quoted } from "@lotsmith/core";
import { type Column, type HeadingMatch, headingMatcher, isMisspelling } from "./columns.ts";
import type { Reading } from "./reading.ts";
import { cellText, columnLetters, type Sheet, type SheetRow } from "../input/sheet.ts";
import { type Heading, type TableFrame, TableRow } from "./table-row.ts";
import { isTotalsLabel, unguardName } from "./text-guards.ts";

/** How far down a header is looked for. */
export const HEADER_SEARCH_ROWS = 40;

/** A column for people only, which is passed over without a warning. */
export function isRemarkHeading(text: string): boolean {
  return (
    isTotalsLabel(text) ||
    /^(notes?|comments?|remarks?|description|average|unit|uom|(product |machine )?name)$/i.test(text)
  );
}

/** The index of the row that names the most columns, or -1. Rows above it are titles. */
export function findHeader(sheet: Sheet, columns: readonly Column[]): number {
  const match = headingMatcher(columns);
  const scores = sheet.rows.slice(0, HEADER_SEARCH_ROWS).map(({ cells }) => {
    const found = new Map<Column, number>();
    for (const cell of cells.values()) {
      const { column, isExact } = (typeof cell === "string" && match(cell)) || {};
      if (column) found.set(column, Math.max(found.get(column) ?? 0, isExact ? 3 : 2));
    }
    const named = [...found.values()].reduce((total, points) => total + points, 0);
    // A lone cell is more likely a title, such as "Products", than a header.
    return named && named + (cells.size > 1 ? 1.5 : 0) - 1 / (cells.size + 1);
  });
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.indexOf(best) : -1;
}

/** A sheet read as a table: a header that names columns, and rows under it. */
export class TableReader implements TableFrame {
  readonly reading: Reading;
  readonly sheet: Sheet;
  readonly headings = new Map<Column, Heading>();
  /** The headings that name none of the columns. */
  readonly others: Heading[] = [];
  readonly header: TableRow;
  readonly #columns: readonly Column[];
  readonly #headerIndex: number;
  readonly #unheaded = new Set<number>();

  constructor(
    reading: Reading,
    sheet: Sheet,
    columns: readonly Column[],
    headerIndex = findHeader(sheet, columns),
  ) {
    this.reading = reading;
    this.sheet = sheet;
    this.#columns = columns;
    this.#headerIndex = Math.max(0, headerIndex);
    this.header = new TableRow(this, sheet.rows[this.#headerIndex] ?? { number: 1, cells: new Map() });
    this.#bindHeadings();
  }

  #bindHeadings(): void {
    const match = headingMatcher(this.#columns);
    const found = [...this.header.cells]
      .sort(([a], [b]) => a - b)
      .map(([index, cell]): [Heading, HeadingMatch | undefined] => [
        { index, text: unguardName(cellText(cell)) },
        typeof cell === "string" ? match(cell) : undefined,
      ]);
    for (const isExact of [true, false]) {
      for (const [heading, meaning] of found) {
        if (meaning?.isExact !== isExact || this.headings.has(meaning.column)) continue;
        this.headings.set(meaning.column, { ...heading, unit: meaning.unit });
      }
    }
    const taken = new Set(Array.from(this.headings.values(), ({ index }) => index));
    for (const [heading] of found) if (!taken.has(heading.index)) this.others.push(heading);
  }

  has(column: Column): boolean {
    return this.headings.has(column);
  }

  isComplete(): boolean {
    return this.#columns.every((column) => !column.required || this.has(column));
  }

  /** Marks a column as read although it has no heading, as a matrix's row labels may not. */
  claimColumn(index: number): void {
    this.#unheaded.add(index);
  }

  /** The text above the header. */
  titles(): string[] {
    return this.sheet.rows
      .slice(0, this.#headerIndex)
      .flatMap(({ cells }) => Array.from(cells.values(), cellText));
  }

  /** Reports missing, doubled and misspelt columns, and unless `quietly`, warns of the rest of `unused`. */
  checkHeader(unused: Heading[] = this.others, quietly = false): this {
    const match = headingMatcher(this.#columns);
    const absent = new Set(this.#columns.filter((column) => !this.has(column)));
    for (const heading of unused) {
      const meaning = match(heading.text);
      const twin = meaning && this.headings.get(meaning.column);
      const meant = [...absent].find(({ title }) => isMisspelling(heading.text, title));
      if (twin && meaning.isExact === match(twin.text)?.isExact) {
        this.header.fail(
          heading,
          `column ${columnLetters(twin.index)} is ${meaning.column.title} too; keep one`,
        );
      } else if (meant) {
        this.header.fail(
          heading,
          `unknown column ${quoted(heading.text)}; did you mean ${quoted(meant.title)}?`,
        );
        absent.delete(meant);
      } else if (!quietly && !isRemarkHeading(heading.text)) {
        this.reading.warn(this.header.place(heading), "this column is not one that is read, and is ignored");
      }
    }
    for (const column of absent) if (column.required) this.failMissing(column.title);
    return this;
  }

  failMissing(title: string): void {
    const near = nearName(
      title,
      this.others.map(({ text }) => text),
    );
    const hint = near === undefined ? "" : `; is ${quoted(near)} meant to be it?`;
    const cause =
      this.sheet.rows.length === 0 ? "the table is empty" : `the column ${quoted(title)} is missing${hint}`;
    this.header.fail(undefined, cause);
  }

  /** The rows of data. `isName` rescues a product or machine that really is called Total. */
  rows(isName: (text: string) => boolean = () => false): TableRow[] {
    const body = this.sheet.rows.slice(this.#headerIndex + 1);
    const names = this.#columns.filter(
      (column) => column.required && column.kind === "name" && this.has(column),
    );
    return body.flatMap((source, k) => {
      const row = new TableRow(this, source);
      const filled = names.flatMap((column) => row.cell(column) ?? []).map(cellText);
      const label = filled[0] ?? cellText(source.cells.values().next().value!);
      const isWhole = filled.length === names.length && (names.length > 1 || isName(label));
      const isTotal = isTotalsLabel(label);
      const isFootnote = k > 0 && k === body.length - 1 && this.#standsApart(source, body[k - 1]);
      if (!isWhole && (isTotal || isFootnote)) {
        this.reading.warn(
          row.place(),
          `is taken for ${isTotal ? "a totals row" : "a footnote"}, and is ignored`,
        );
        return [];
      }
      this.#checkWidth(row, source, k === body.length - 1);
      return [row];
    });
  }

  /** A sentence alone on its row, after an empty one. */
  #standsApart({ number, cells }: SheetRow, above: SheetRow): boolean {
    const [cell] = cells.values();
    const isSentence = cells.size === 1 && typeof cell === "string" && /\s.*\s|:/.test(cell.slice(0, 100));
    return isSentence && number > above.number + 1 && this.header.cells.size > 1;
  }

  #checkWidth(row: TableRow, { width }: SheetRow, isLast: boolean): void {
    const expected = this.sheet.rows[this.#headerIndex].width ?? 0;
    const stray = [...row.cells.keys()].find(
      (index) => !this.header.cells.has(index) && !this.#unheaded.has(index),
    );
    if (width !== undefined && width < expected) {
      const shortage = `has ${counted(width, "cell")}, and the header has ${expected}`;
      if (isLast && this.sheet.endsAbruptly) row.fail(undefined, `${shortage}; is the file cut off?`);
      else this.reading.warn(row.place(), `${shortage}; the rest count as blank`);
    }
    if (width !== undefined && width > expected && (stray !== undefined || this.sheet.separator === ",")) {
      const hint = `a number or name that holds a ${quoted(this.sheet.separator!)} needs quotation marks`;
      row.fail(undefined, `has ${counted(width, "cell")}, and the header has ${expected}; ${hint}`);
    } else if (stray !== undefined) {
      const place = `${this.sheet.label}, column ${columnLetters(stray)}`;
      this.reading.warn(place, "has values and no heading, and is ignored");
    }
  }
}
