import type { Model, TagTable } from "../model/model.ts";

/** Ten times what solvers usually allow themselves, since they scale rows and may print few digits. */
const SOLVER_TOLERANCE = 1e-5;

function label(part: string, index: number, tags: TagTable | undefined): string {
  return tags ? `${part} ${index} (${tags.kinds[tags.kind[index]]})` : `${part} ${index}`;
}

function columnViolation({ columns }: Model, values: Float64Array, tolerance: number): string | undefined {
  const { lower, upper, integer, tags } = columns;
  for (let column = 0; column < values.length; column++) {
    const value = values[column];
    const slack = tolerance * (1 + Math.abs(value));
    let fault: string | undefined;
    if (!Number.isFinite(value)) fault = "not a finite number";
    else if (value < lower[column] - slack || value > upper[column] + slack)
      fault = `outside ${lower[column]} to ${upper[column]}`;
    else if (integer[column] && Math.abs(value - Math.round(value)) > 10 * tolerance)
      fault = "not a whole number";
    if (fault) return `${label("column", column, tags)} is ${value}, ${fault}`;
  }
  return undefined;
}

function rowViolation({ rows }: Model, values: Float64Array, tolerance: number): string | undefined {
  for (let row = 0; row < rows.lower.length; row++) {
    let activity = 0;
    let scale = 1;
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      const term = rows.value[entry] * values[rows.column[entry]];
      activity += term;
      // A large coefficient magnifies the error in its column, even one that is reported as zero.
      scale += Math.abs(term) + Math.abs(rows.value[entry]) / 10;
    }
    if (activity < rows.lower[row] - tolerance * scale || activity > rows.upper[row] + tolerance * scale)
      return `${label("row", row, rows.tags)} is ${activity}, outside ${rows.lower[row]} to ${rows.upper[row]}`;
  }
  return undefined;
}

/** The first way in which `values` fail to be a solution of `model`, if any. */
export function findViolation(
  model: Model,
  values: Float64Array,
  tolerance = SOLVER_TOLERANCE,
): string | undefined {
  const count = model.columns.cost.length;
  if (values.length !== count) return `it has ${values.length} values for ${count} columns`;
  return columnViolation(model, values, tolerance) ?? rowViolation(model, values, tolerance);
}
