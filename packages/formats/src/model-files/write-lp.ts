import type { Columns, Model, Rows } from "@lotsmith/core";
import { type Labels, type Names, namesOf } from "./names.ts";

/** Readers disagree on a constant in the objective, so the offset is the cost of this column, fixed at 1. */
const ONE = "constant";
const LINE_WIDTH = 110;

function term(coefficient: number, name: string): string {
  const size = Math.abs(coefficient);
  return `${coefficient < 0 ? "-" : "+"} ${size === 1 ? "" : `${size} `}${name}`;
}

/** Some readers limit the length of a line. */
function wrapped(words: string[]): string {
  const lines = [""];
  for (const word of words) {
    if (lines.at(-1) && lines.at(-1)!.length + word.length >= LINE_WIDTH) lines.push("  ");
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}

function objective({ columns, rows, offset }: Model, names: Names): string {
  // A column exists only if the objective or a row that is written names it.
  const isInARow = new Uint8Array(names.columns.length);
  rows.lower.forEach((lower, row) => {
    if (lower === -Infinity && rows.upper[row] === Infinity) return;
    for (const column of rows.column.subarray(rows.start[row], rows.start[row + 1])) isInARow[column] = 1;
  });
  const terms = names.columns.flatMap((name, column) =>
    columns.cost[column] === 0 && isInARow[column] ? [] : term(columns.cost[column], name),
  );
  return wrapped(["objective:", ...terms, term(offset, ONE)]);
}

/** A free row is left out, and a ranged one becomes two, since readers share no way to write either. */
function* constraints(rows: Rows, names: Names): Generator<string> {
  for (const [row, name] of names.rows.entries()) {
    const [lower, upper] = [rows.lower[row], rows.upper[row]];
    const terms: string[] = [];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
      terms.push(term(rows.value[entry], names.columns[rows.column[entry]]));
    if (terms.length === 0) terms.push(term(0, ONE));
    const line = (suffix: string, relation: string): string =>
      wrapped([`${name}${suffix}:`, ...terms, relation]);
    if (lower === upper) yield line("", `= ${lower}`);
    else {
      if (lower > -Infinity) yield line(upper < Infinity ? "_min" : "", `>= ${lower}`);
      if (upper < Infinity) yield line(lower > -Infinity ? "_max" : "", `<= ${upper}`);
    }
  }
}

function* bounds(columns: Columns, names: Names): Generator<string> {
  for (const [column, name] of names.columns.entries()) {
    const [lower, upper] = [columns.lower[column], columns.upper[column]];
    if (lower === upper) yield ` ${name} = ${lower}`;
    else if (upper < Infinity) yield ` ${lower === -Infinity ? "-inf" : lower} <= ${name} <= ${upper}`;
    else if (lower === -Infinity) yield ` ${name} free`;
    else if (lower !== 0) yield ` ${name} >= ${lower}`;
  }
  yield ` ${ONE} = 1`;
}

/** The model as text in CPLEX's LP format. */
export function writeLp(model: Model, labels: Labels = {}): string {
  const names = namesOf(model, labels);
  const integers = names.columns.filter((_, column) => model.columns.integer[column]);
  return [
    model.sense === "minimize" ? "Minimize" : "Maximize",
    objective(model, names),
    "Subject To",
    ...constraints(model.rows, names),
    "Bounds",
    ...bounds(model.columns, names),
    ...(integers.length > 0 ? ["Generals", wrapped(integers)] : []),
    "End\n",
  ].join("\n");
}
