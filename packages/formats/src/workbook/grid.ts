import { counted } from "@lotsmith/core";
import { cellText, packed, type SheetCell, textPool } from "../input/cells.ts";
import { columnLetters, refuseOversize, type SheetRow } from "../input/sheet.ts";

export interface Address {
  row: number;
  column: number;
}

const MERGED_SIDEWAYS = "the number is merged across columns; give each column its own";

const isNumeric = (cell: SheetCell): boolean =>
  typeof cell === "object"
    ? /clock|padded/.test(cell.kind)
    : /^[\p{Sc}\s]*\d[\d\s.,:'’\p{Sc}]*$/u.test(String(cell));

/** The filled cells of one sheet, in memory proportional to their number. */
export class Grid {
  readonly #rows = new Map<number, SheetRow>();
  readonly #where: string;
  readonly #pooled = textPool();
  /** The row being written. The others are packed. */
  #open: { row: SheetRow; cells: Map<number, SheetCell> } | undefined;
  #cells = 0;
  #hidden: { first: Address; count: number } | undefined;

  constructor(where: string) {
    this.#where = where;
  }

  add(at: Address, cell: SheetCell): void {
    if (cell === "") return;
    this.#count(at);
    this.replace(at, typeof cell === "string" ? this.#pooled(cell) : cell);
  }

  replace({ row, column }: Address, cell: SheetCell): void {
    this.#cellsOf(row).set(column, cell);
  }

  #cellsOf(number: number): Map<number, SheetCell> {
    if (this.#open?.row.number !== number) {
      this.#close();
      const earlier = this.#rows.get(number);
      const cells = new Map(earlier?.cells);
      const row = Object.assign(earlier ?? { number }, { cells });
      this.#rows.set(number, row);
      this.#open = { row, cells };
    }
    return this.#open.cells;
  }

  #close(): void {
    if (this.#open) this.#open.row.cells = packed(this.#open.cells);
    this.#open = undefined;
  }

  #count({ row, column }: Address): void {
    refuseOversize({ rows: row, columns: column + 1, cells: ++this.#cells }, this.#where);
  }

  /**
   * Only the top left cell counts (ECMA-376 part 1, section 18.3.1.55). Merged downwards it speaks for each row.
   * A number merged sideways could be each column's or their sum.
   */
  merge(first: Address, last: Address): void {
    let cell = this.#rows.get(first.row)?.cells.get(first.column);
    if (cell !== undefined && last.column > first.column && isNumeric(cell))
      cell = { kind: "label", text: cellText(cell), reason: MERGED_SIDEWAYS };
    for (let number = first.row; number <= last.row; number++) {
      if (number > first.row) this.#count({ row: number, column: first.column });
      const row = this.#rows.get(number);
      if (!row) continue;
      const cells = this.#cellsOf(number);
      for (const [column, covered] of cells) {
        if (
          column < first.column ||
          column > last.column ||
          (number === first.row && column === first.column)
        )
          continue;
        cells.delete(column);
        const isCopy = cell !== undefined && cellText(covered) === cellText(cell);
        if (!isCopy) (this.#hidden ??= { first: { row: number, column }, count: 0 }).count++;
      }
      if (cell === undefined) continue;
      cells.set(first.column, cell);
      if (number > first.row) (row.continued ??= []).push(first.column);
    }
  }

  remarks(): string[] {
    if (!this.#hidden) return [];
    const { first, count } = this.#hidden;
    const address = `${columnLetters(first.column)}${first.row}`;
    return [`merged cells hide ${counted(count, "value")}, first in ${address}; what they hide is ignored`];
  }

  rows(): SheetRow[] {
    this.#close();
    return [...this.#rows.values()].filter(({ cells }) => cells.size > 0).sort((a, b) => a.number - b.number);
  }
}
