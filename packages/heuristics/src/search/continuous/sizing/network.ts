/** Row 0 stands for a missing end of an arc. It has no equation, and its price is always 0. */
export const GROUND = 0;

export interface ArcSpec {
  cost?: number;
  /** Default: none. Every arc begins with a lower bound of 0. */
  upper?: number;
  /** A row and the arc's coefficient in it. */
  head?: readonly [row: number, weight: number];
  tail?: readonly [row: number, weight: number];
  side?: readonly [row: number, weight: number];
}

/**
 * A linear program of equations in which each column, an arc, meets at most two nodes and one side row:
 * a generalised network with side constraints.
 */
export class Network {
  readonly rows: number;
  readonly arcs: number;
  /** Rows from here on are side rows. */
  readonly firstSideRow: number;
  readonly rightSide: Float64Array;
  /**
   * Each row's arc in the first basis. It must lead to a later node or to the ground, and leave no arc without
   * an upper bound at a negative reduced cost. For a side row it is the slack.
   */
  readonly firstArc: Int32Array;
  readonly cost: Float64Array;
  readonly upper: Float64Array;
  readonly head: Int32Array;
  readonly tail: Int32Array;
  readonly side: Int32Array;
  readonly headWeight: Float64Array;
  readonly tailWeight: Float64Array;
  readonly sideWeight: Float64Array;
  /** The arcs that meet row r are `incident[incidentStart[r]]` up to `incident[incidentStart[r + 1]]`. */
  readonly incidentStart: Int32Array;
  readonly incident: Int32Array;

  constructor(arcs: ArcSpec[], rightSide: Float64Array, firstArc: Int32Array, firstSideRow: number) {
    this.rows = rightSide.length;
    this.arcs = arcs.length;
    this.firstSideRow = firstSideRow;
    this.rightSide = rightSide;
    this.firstArc = firstArc;
    this.cost = new Float64Array(arcs.map((arc) => arc.cost ?? 0));
    this.upper = new Float64Array(arcs.map((arc) => arc.upper ?? Infinity));
    this.head = new Int32Array(arcs.map((arc) => arc.head?.[0] ?? GROUND));
    this.tail = new Int32Array(arcs.map((arc) => arc.tail?.[0] ?? GROUND));
    this.side = new Int32Array(arcs.map((arc) => arc.side?.[0] ?? GROUND));
    this.headWeight = new Float64Array(arcs.map((arc) => arc.head?.[1] ?? 0));
    this.tailWeight = new Float64Array(arcs.map((arc) => arc.tail?.[1] ?? 0));
    this.sideWeight = new Float64Array(arcs.map((arc) => arc.side?.[1] ?? 0));
    const byRow = Array.from(rightSide, (): number[] => []);
    for (const ends of [this.head, this.tail, this.side]) {
      ends.forEach((row, arc) => row !== GROUND && byRow[row].push(arc));
    }
    this.incident = new Int32Array(byRow.flat());
    this.incidentStart = new Int32Array(this.rows + 1);
    byRow.forEach((list, row) => (this.incidentStart[row + 1] = this.incidentStart[row] + list.length));
  }

  /** The arc's column times a value for each row. */
  dot(arc: number, byRow: Float64Array): number {
    return (
      byRow[this.head[arc]] * this.headWeight[arc] +
      byRow[this.tail[arc]] * this.tailWeight[arc] +
      byRow[this.side[arc]] * this.sideWeight[arc]
    );
  }

  otherEnd(arc: number, node: number): number {
    return this.head[arc] + this.tail[arc] - node;
  }

  weightAt(arc: number, node: number): number {
    return this.head[arc] === node ? this.headWeight[arc] : this.tailWeight[arc];
  }

  weightAwayFrom(arc: number, node: number): number {
    return this.head[arc] === node ? this.tailWeight[arc] : this.headWeight[arc];
  }
}
