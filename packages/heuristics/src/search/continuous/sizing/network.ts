/** Row 0 stands for a missing end of an arc. It has no equation, and its price is always 0. */
export const GROUND = 0;

/** A network's arcs as they are added, a column for each field. Every arc begins with a lower bound of 0. */
export class ArcList {
  readonly cost: number[] = [];
  readonly upper: number[] = [];
  readonly head: number[] = [];
  readonly tail: number[] = [];
  readonly side: number[] = [];
  readonly headWeight: number[] = [];
  readonly tailWeight: number[] = [];
  readonly sideWeight: number[] = [];

  get length(): number {
    return this.cost.length;
  }

  /** Each end is a node and the arc's coefficient in it. Returns the arc. */
  add(cost: number, upper: number, head: number, headWeight: number, tail = GROUND, tailWeight = 0): number {
    this.upper.push(upper);
    this.head.push(head);
    this.headWeight.push(headWeight);
    this.tail.push(tail);
    this.tailWeight.push(tail === GROUND ? 0 : tailWeight);
    this.side.push(GROUND);
    this.sideWeight.push(0);
    return this.cost.push(cost) - 1;
  }

  /** Enters an arc in a side row. Returns the arc. */
  withSide(arc: number, row: number, weight: number): number {
    this.side[arc] = row;
    this.sideWeight[arc] = weight;
    return arc;
  }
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

  constructor(arcs: ArcList, rightSide: Float64Array, firstArc: Int32Array, firstSideRow: number) {
    this.rows = rightSide.length;
    this.arcs = arcs.length;
    this.firstSideRow = firstSideRow;
    this.rightSide = rightSide;
    this.firstArc = firstArc;
    this.cost = new Float64Array(arcs.cost);
    this.upper = new Float64Array(arcs.upper);
    this.head = new Int32Array(arcs.head);
    this.tail = new Int32Array(arcs.tail);
    this.side = new Int32Array(arcs.side);
    this.headWeight = new Float64Array(arcs.headWeight);
    this.tailWeight = new Float64Array(arcs.tailWeight);
    this.sideWeight = new Float64Array(arcs.sideWeight);
    const ends = [this.head, this.tail, this.side];
    const start = new Int32Array(this.rows + 1);
    for (const rows of ends)
      for (let arc = 0; arc < rows.length; arc++) if (rows[arc] !== GROUND) start[rows[arc] + 1]++;
    for (let row = 0; row < this.rows; row++) start[row + 1] += start[row];
    const next = start.slice();
    this.incidentStart = start;
    this.incident = new Int32Array(start[this.rows]);
    for (const rows of ends)
      for (let arc = 0; arc < rows.length; arc++)
        if (rows[arc] !== GROUND) this.incident[next[rows[arc]]++] = arc;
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
