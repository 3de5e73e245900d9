import type { Columns, Model, Rows } from "@lotsmith/core";
import { type Labels, type Names, namesOf } from "./names.ts";

const OBJECTIVE = "objective";
/** Readers drop a row of type N, which renumbers the others, so a free row is written with this infinite bound. */
const NO_LOWER_BOUND = -1e30;

function rowType(lower: number, upper: number): string {
  if (lower === upper) return "E";
  return lower === -Infinity && upper < Infinity ? "L" : "G";
}

function* columnLines({ columns, rows }: Model, names: Names): Generator<string> {
  const entries = names.columns.map((): string[] => []);
  names.rows.forEach((name, row) => {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
      entries[rows.column[entry]].push(`${name} ${rows.value[entry]}`);
  });
  for (const [column, name] of names.columns.entries()) {
    const { integer, cost } = columns;
    if (integer[column] && !integer[column - 1]) yield " marker 'MARKER' 'INTORG'";
    // A column exists only if it has a line here.
    if (cost[column] !== 0 || entries[column].length === 0) yield ` ${name} ${OBJECTIVE} ${cost[column]}`;
    for (const entry of entries[column]) yield ` ${name} ${entry}`;
    if (integer[column] && !integer[column + 1]) yield " marker 'MARKER' 'INTEND'";
  }
}

function* rightHandSides({ rows, offset }: Model, names: Names): Generator<string> {
  if (offset !== 0) yield ` rhs ${OBJECTIVE} ${-offset}`;
  for (const [row, name] of names.rows.entries()) {
    const value = [rows.lower[row], rows.upper[row]].find(Number.isFinite) ?? NO_LOWER_BOUND;
    if (value !== 0) yield ` rhs ${name} ${value}`;
  }
}

function* ranges(rows: Rows, names: Names): Generator<string> {
  for (const [row, name] of names.rows.entries()) {
    const width = rows.upper[row] - rows.lower[row];
    if (width < 0) throw new RangeError(`MPS cannot hold the row ${name}, whose bounds cross`);
    if (width > 0 && width < Infinity) yield ` range ${name} ${width}`;
  }
}

function* bounds(columns: Columns, names: Names): Generator<string> {
  for (const [column, name] of names.columns.entries()) {
    const [lower, upper] = [columns.lower[column], columns.upper[column]];
    if (lower === upper) yield ` FX bound ${name} ${lower}`;
    else if (lower === -Infinity && upper === Infinity) yield ` FR bound ${name}`;
    else {
      if (lower === -Infinity) yield ` MI bound ${name}`;
      else if (lower !== 0 || upper < 0) yield ` LO bound ${name} ${lower}`;
      if (upper < Infinity) yield ` UP bound ${name} ${upper}`;
      // Some readers take an integer column without an upper bound for a binary one.
      else if (columns.integer[column]) yield ` PL bound ${name}`;
    }
  }
}

/** The model as free-format MPS text, with its columns and rows in their own order. */
export function writeMps(model: Model, labels: Labels = {}): string {
  const names = namesOf(model, labels);
  const { rows } = model;
  return [
    // CBC reads long names only after the word FREE; other readers ignore it.
    "NAME lotsmith FREE",
    ...(model.sense === "maximize" ? ["OBJSENSE", " MAX"] : []),
    "ROWS",
    ` N ${OBJECTIVE}`,
    ...names.rows.map((name, row) => ` ${rowType(rows.lower[row], rows.upper[row])} ${name}`),
    "COLUMNS",
    ...columnLines(model, names),
    "RHS",
    ...rightHandSides(model, names),
    "RANGES",
    ...ranges(rows, names),
    "BOUNDS",
    ...bounds(model.columns, names),
    "ENDATA\n",
  ].join("\n");
}
