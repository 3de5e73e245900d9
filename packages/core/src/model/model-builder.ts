import { type Model, type Rows, TAG_FIELDS, type Tag, type TagTable } from "./model.ts";

export type Term = readonly [column: number, coefficient: number];

export interface ColumnOptions {
  /** Default 0. */
  cost?: number;
  /** Default 0. */
  lower?: number;
  /** Default: none. */
  upper?: number;
}

/** Each column with the same coefficient. */
export function sumOf(columns: Iterable<number>, coefficient = 1): Term[] {
  return Array.from(columns, (column): Term => [column, coefficient]);
}

function tabulate(tags: readonly Tag[]): TagTable {
  const kinds = [...new Set(tags.map((tag) => tag.kind))];
  const table = { kinds, kind: new Int32Array(tags.map((tag) => kinds.indexOf(tag.kind))) } as TagTable;
  for (const field of TAG_FIELDS) table[field] = new Int32Array(tags.map((tag) => tag[field] ?? -1));
  return table;
}

/** Collects rows, for a model or for cuts to add to one. A column may appear in a row more than once. */
export class RowBuilder {
  readonly #tags: Tag[] = [];
  readonly #lower: number[] = [];
  readonly #upper: number[] = [];
  readonly #start: number[] = [0];
  readonly #column: number[] = [];
  readonly #value: number[] = [];

  get rowCount(): number {
    return this.#tags.length;
  }

  /** Adds `lower ≤ terms ≤ upper` and returns the row's index. */
  between(tag: Tag, lower: number, terms: Iterable<Term>, upper: number): number {
    const merged = new Map<number, number>();
    for (const [column, value] of terms) merged.set(column, (merged.get(column) ?? 0) + value);
    for (const [column, value] of merged) {
      if (value === 0) continue;
      this.#column.push(column);
      this.#value.push(value);
    }
    this.#start.push(this.#column.length);
    this.#lower.push(lower);
    this.#upper.push(upper);
    return this.#tags.push(tag) - 1;
  }

  atMost(tag: Tag, terms: Iterable<Term>, limit: number): number {
    return this.between(tag, -Infinity, terms, limit);
  }

  atLeast(tag: Tag, terms: Iterable<Term>, limit: number): number {
    return this.between(tag, limit, terms, Infinity);
  }

  equal(tag: Tag, terms: Iterable<Term>, value: number): number {
    return this.between(tag, value, terms, value);
  }

  buildRows(): Rows {
    return {
      lower: new Float64Array(this.#lower),
      upper: new Float64Array(this.#upper),
      start: new Int32Array(this.#start),
      column: new Int32Array(this.#column),
      value: new Float64Array(this.#value),
      tags: tabulate(this.#tags),
    };
  }
}

/** Builds a model column by column and row by row. Adding either returns its index. */
export class ModelBuilder extends RowBuilder {
  sense: Model["sense"] = "minimize";
  offset = 0;
  readonly #tags: Tag[] = [];
  readonly #cost: number[] = [];
  readonly #lower: number[] = [];
  readonly #upper: number[] = [];
  readonly #integer: number[] = [];

  get columnCount(): number {
    return this.#tags.length;
  }

  continuous(tag: Tag, options: ColumnOptions = {}): number {
    return this.#addColumn(tag, options, 0);
  }

  integer(tag: Tag, options: ColumnOptions = {}): number {
    return this.#addColumn(tag, options, 1);
  }

  binary(tag: Tag, options: ColumnOptions = {}): number {
    return this.#addColumn(tag, { ...options, upper: options.upper ?? 1 }, 1);
  }

  addCost(column: number, cost: number): void {
    this.#cost[column] += cost;
  }

  build(): Model {
    const columns = {
      cost: new Float64Array(this.#cost),
      lower: new Float64Array(this.#lower),
      upper: new Float64Array(this.#upper),
      integer: new Uint8Array(this.#integer),
      tags: tabulate(this.#tags),
    };
    return { sense: this.sense, offset: this.offset, columns, rows: this.buildRows() };
  }

  #addColumn(tag: Tag, { cost = 0, lower = 0, upper = Infinity }: ColumnOptions, integer: number): number {
    this.#cost.push(cost);
    this.#lower.push(lower);
    this.#upper.push(upper);
    this.#integer.push(integer);
    return this.#tags.push(tag) - 1;
  }
}
