import { type Model, type Rows, TAG_FIELDS, type TagTable } from "../model/model.ts";
import type { Capabilities, Solver } from "./backend.ts";

type Bounds = Pick<Rows, "lower" | "upper">;

function join<T extends Float64Array | Int32Array>(first: T, second: T): T {
  const joined = new (first.constructor as new (length: number) => T)(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

function joinTags(first: TagTable, second: TagTable): TagTable {
  const kinds = [...new Set([...first.kinds, ...second.kinds])];
  const renumbered = second.kind.map((kind) => kinds.indexOf(second.kinds[kind]));
  const table = { kinds, kind: join(first.kind, renumbered) } as TagTable;
  for (const field of TAG_FIELDS) table[field] = join(first[field], second[field]);
  return table;
}

function joinRows(first: Rows, second: Rows): Rows {
  const shifted = second.start.subarray(1).map((start) => start + first.value.length);
  return {
    lower: join(first.lower, second.lower),
    upper: join(first.upper, second.upper),
    start: join(first.start, shifted),
    column: join(first.column, second.column),
    value: join(first.value, second.value),
    tags: first.tags && second.tags && joinTags(first.tags, second.tags),
  };
}

function withOwnBounds<T extends Bounds>(shared: T): T {
  return { ...shared, lower: shared.lower.slice(), upper: shared.upper.slice() };
}

function boundsAt({ lower, upper }: Bounds, changed: Set<number>): [Int32Array, Float64Array, Float64Array] {
  const indices = Int32Array.from(changed).sort();
  return [indices, Float64Array.from(indices, (i) => lower[i]), Float64Array.from(indices, (i) => upper[i])];
}

/** A session's own copy of a model, and the changes to it that the open solver has yet to hear of. */
export class LiveModel {
  readonly model: Model;
  readonly #changed = { columns: new Set<number>(), rows: new Set<number>() };
  #added: Rows[] = [];

  constructor(original: Model) {
    this.model = {
      ...original,
      columns: withOwnBounds(original.columns),
      rows: withOwnBounds(original.rows),
    };
  }

  setBounds(
    part: "columns" | "rows",
    indices: ArrayLike<number>,
    lower: ArrayLike<number>,
    upper: ArrayLike<number>,
  ): void {
    const target = this.model[part];
    for (let k = 0; k < indices.length; k++) {
      const index = indices[k];
      if (target.lower[index] === undefined || Number.isNaN(+lower[k]) || Number.isNaN(+upper[k]))
        throw new RangeError(`cannot give ${part}[${index}] the bounds ${lower[k]} and ${upper[k]}`);
      if (target.lower[index] === lower[k] && target.upper[index] === upper[k]) continue;
      target.lower[index] = lower[k];
      target.upper[index] = upper[k];
      this.#changed[part].add(index);
    }
  }

  addRows(rows: Rows): void {
    if (rows.lower.length === 0) return;
    this.model.rows = joinRows(this.model.rows, rows);
    this.#added.push(rows);
  }

  /** Whether a solver with these capabilities can take the changes and solve again, or must be opened anew. */
  canUpdate({ changeBounds = false, addRows = false }: Capabilities): boolean {
    const hasNewBounds = this.#changed.columns.size + this.#changed.rows.size > 0;
    return (
      (changeBounds || addRows) && (changeBounds || !hasNewBounds) && (addRows || this.#added.length === 0)
    );
  }

  update(solver: Solver): void {
    const { columns, rows } = this.#changed;
    for (const added of this.#added) solver.addRows!(added);
    if (columns.size > 0) solver.setColumnBounds!(...boundsAt(this.model.columns, columns));
    if (rows.size > 0) solver.setRowBounds!(...boundsAt(this.model.rows, rows));
    this.#forgetChanges();
  }

  /** The model for a new solver, which may write to the bounds without harm to ours. */
  snapshot(): Model {
    this.#forgetChanges();
    return new LiveModel(this.model).model;
  }

  #forgetChanges(): void {
    this.#changed.columns.clear();
    this.#changed.rows.clear();
    this.#added = [];
  }
}
