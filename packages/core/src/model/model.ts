/** What a column or row stands for. Indices count from 0 in the problem's own order. */
export interface Tag {
  kind: string;
  machine?: number;
  /** For a changeover, the product it leaves; `product` is the one it leads to. */
  from?: number;
  product?: number;
  period?: number;
  /** A position inside the period, such as a micro-period. */
  slot?: number;
  order?: number;
}

export const TAG_FIELDS = ["machine", "from", "product", "period", "slot", "order"] as const;
export type TagField = (typeof TAG_FIELDS)[number];

/** Tags stored by field, with -1 where a field does not apply. `kind` indexes `kinds`. */
export type TagTable = { kinds: string[]; kind: Int32Array } & Record<TagField, Int32Array>;

/** Rows `lower ≤ Ax ≤ upper` in compressed sparse row form: row r owns entries `start[r]` to `start[r + 1]`. */
export interface Rows {
  lower: Float64Array;
  upper: Float64Array;
  start: Int32Array;
  column: Int32Array;
  value: Float64Array;
  tags?: TagTable;
}

export interface Columns {
  cost: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** 1 where the column must be a whole number. */
  integer: Uint8Array;
  tags?: TagTable;
}

/** A mixed-integer linear program as plain data. A missing bound is `±Infinity`. */
export interface Model {
  sense: "minimize" | "maximize";
  /** A constant added to the objective. */
  offset: number;
  columns: Columns;
  rows: Rows;
}

export function tagAt(table: TagTable, index: number): Tag {
  const tag: Tag = { kind: table.kinds[table.kind[index]] };
  for (const field of TAG_FIELDS) if (table[field][index] >= 0) tag[field] = table[field][index];
  return tag;
}

export function objectiveOf(model: Model, values: ArrayLike<number>): number {
  return model.columns.cost.reduce((sum, cost, column) => sum + cost * values[column], model.offset);
}
