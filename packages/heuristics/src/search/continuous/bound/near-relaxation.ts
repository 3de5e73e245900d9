import type { Encoding, Schedule } from "@lotsmith/core";

const AGREEING = 1e-6;

/** The model with each setup and delivery fixed on which a schedule and the relaxation agree (Danna, Rothberg and Le Pape's RINS). */
export function nearRelaxation(
  encoding: Required<Encoding>,
  schedule: Schedule,
  relaxation: Float64Array,
): Encoding {
  const { columns } = encoding.model;
  const { kinds, kind } = columns.tags!;
  const own = encoding.encode(schedule);
  const agrees = (column: number): boolean =>
    ["setup", "deliver"].includes(kinds[kind[column]]) &&
    Math.abs(own![column] - relaxation[column]) < AGREEING;
  const fixed = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (own && agrees(column) ? own[column] : bound));
  const narrowed = { ...columns, lower: fixed(columns.lower), upper: fixed(columns.upper) };
  return { ...encoding, model: { ...encoding.model, columns: narrowed } };
}
