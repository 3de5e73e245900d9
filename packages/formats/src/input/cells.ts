/** A workbook cell that is more than its stored value. */
export type FormattedCell =
  | { kind: "date"; text: string }
  /** A time of day or a length of time, such as 1:30. */
  | { kind: "clock"; text: string; seconds: number }
  /** Such as 7 shown as 007. */
  | { kind: "padded"; text: string; value: number }
  /** Serves as a name and not as an amount, for the reason given: a percentage, or a number merged sideways. */
  | { kind: "label"; text: string; reason: string }
  /** Such as #REF!. `text` says what is wrong. */
  | { kind: "fault"; text: string };

export type SheetCell = string | number | boolean | FormattedCell;

/** A row's filled cells, trimmed, by column from 0. */
export interface Cells extends Iterable<[number, SheetCell]> {
  readonly size: number;
  get: (column: number) => SheetCell | undefined;
  has: (column: number) => boolean;
  keys: () => Iterable<number>;
  values: () => Iterable<SheetCell>;
}

/** A third of the memory of a map, which counts at a million rows. */
class DenseCells implements Cells {
  readonly size: number;
  readonly #cells: (SheetCell | undefined)[];

  constructor(cells: (SheetCell | undefined)[], size: number) {
    this.#cells = cells;
    this.size = size;
  }

  get(column: number): SheetCell | undefined {
    return column < 0 ? undefined : this.#cells[column];
  }

  has(column: number): boolean {
    return this.get(column) !== undefined;
  }

  keys(): number[] {
    const columns: number[] = [];
    for (let k = 0; k < this.#cells.length; k++) if (this.#cells[k] !== undefined) columns.push(k);
    return columns;
  }

  values(): SheetCell[] {
    return this.#cells.filter((cell) => cell !== undefined);
  }

  *[Symbol.iterator](): Iterator<[number, SheetCell]> {
    for (const column of this.keys()) yield [column, this.#cells[column]!];
  }
}

/** The same cells, in memory proportional to their number. */
export function packed(cells: Map<number, SheetCell>): Cells {
  let width = 0;
  for (const column of cells.keys()) width = Math.max(width, column + 1);
  if (width > 4 * cells.size + 8) return cells;
  const dense = new Array<SheetCell | undefined>(width);
  for (const [column, cell] of cells) dense[column] = cell;
  return new DenseCells(dense, cells.size);
}

export function cellText(cell: SheetCell): string {
  return typeof cell === "object" ? cell.text : String(cell);
}

const MOST_POOLED = 100_000;

/** Returns one copy of each text, as a long table repeats a few names over and over. */
export function textPool(): (text: string) => string {
  const pool = new Map<string, string>();
  return (text) => pool.get(text) ?? (pool.size < MOST_POOLED && pool.set(text, text), text);
}
