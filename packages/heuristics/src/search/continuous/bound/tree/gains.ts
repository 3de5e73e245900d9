/** For each column, four numbers: the total gain for each unit that it was pushed down, how often, and the same for up. */
export type GainTable = Float64Array;

/** 0 for down, 1 for up. */
export type Side = 0 | 1;

/** What branching on each column has raised the bound by (pseudo-costs). */
export class Gains {
  readonly table: GainTable;

  constructor(columns: number, known?: GainTable) {
    this.table = known?.slice() ?? new Float64Array(4 * columns);
  }

  trials(column: number): number {
    return Math.min(this.table[4 * column + 1], this.table[4 * column + 3]);
  }

  note(column: number, side: Side, distance: number, gain: number): void {
    this.table[4 * column + 2 * side] += Math.max(0, gain) / distance;
    this.table[4 * column + 2 * side + 1]++;
  }

  /** Undefined before the first trial. */
  expected(column: number, side: Side, distance: number): number | undefined {
    const at = 4 * column + 2 * side;
    return this.table[at + 1] > 0 ? (distance * this.table[at]) / this.table[at + 1] : undefined;
  }
}
