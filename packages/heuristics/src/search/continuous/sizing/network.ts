import { SparseMatrix } from "./sparse-matrix.ts";

/** Row 0 stands for a missing end of an arc. It has no equation, and its price is always 0. */
export const GROUND = 0;

/** A network's rows and arcs as they are added, a column for each field. Every arc begins with a lower bound of 0. */
export class ArcList {
  readonly cost: number[] = [];
  readonly upper: number[] = [];
  readonly head: number[] = [];
  readonly tail: number[] = [];
  readonly side: number[] = [];
  readonly headWeight: number[] = [];
  readonly tailWeight: number[] = [];
  readonly sideWeight: number[] = [];
  /** By arc, the rows and weights that it has beyond those. With any, the program is no longer a network. */
  readonly further = new Map<number, [row: number, weight: number][]>();
  /** The arcs that break a rule when they carry anything. */
  readonly penaltyArcs: number[] = [];
  /** By row. See `Network`. */
  readonly rightSide: number[];
  readonly firstArc: number[];

  /** Begins with the ground and `nodes` more. */
  constructor(nodes: number) {
    this.rightSide = new Array<number>(1 + nodes).fill(0);
    this.firstArc = [...this.rightSide];
  }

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

  /** Adds a node whose arcs come to at most its right side, or at least for a `sign` of -1. Returns it. */
  addLimit(sign: number, rightSide = 0): number {
    const node = this.rightSide.push(rightSide) - 1;
    this.firstArc.push(this.add(0, Infinity, node, sign));
    return node;
  }

  /** As `add`, for an arc without limit that breaks a rule. */
  addPenalty(cost: number, head: number, headWeight: number, tail = GROUND, tailWeight = 0): number {
    this.penaltyArcs.push(this.length);
    return this.add(cost, Infinity, head, headWeight, tail, tailWeight);
  }

  /** Enters an arc in one more node, as one of its two ends while it has one to spare. */
  join(arc: number, node: number, weight: number): void {
    if (weight === 0) return;
    if (this.head[arc] === GROUND) [this.head[arc], this.headWeight[arc]] = [node, weight];
    else if (this.tail[arc] === GROUND) [this.tail[arc], this.tailWeight[arc]] = [node, weight];
    else this.further.set(arc, [...(this.further.get(arc) ?? []), [node, weight]]);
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
 * a generalised network with side constraints. Where some arcs meet more, only `columns` holds all of it.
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

  readonly #further: ArcList["further"];

  constructor(arcs: ArcList, firstSideRow: number) {
    this.#further = arcs.further;
    this.rows = arcs.rightSide.length;
    this.arcs = arcs.length;
    this.firstSideRow = firstSideRow;
    this.rightSide = new Float64Array(arcs.rightSide);
    this.firstArc = new Int32Array(arcs.firstArc);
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

  get hasTwoEndsOnly(): boolean {
    return this.#further.size === 0;
  }

  columns(): SparseMatrix {
    const columns = new SparseMatrix(this.arcs);
    for (let arc = 0; arc < this.arcs; arc++) {
      if (this.head[arc] !== GROUND) columns.add(this.head[arc], this.headWeight[arc]);
      if (this.tail[arc] !== GROUND) columns.add(this.tail[arc], this.tailWeight[arc]);
      if (this.side[arc] !== GROUND) columns.add(this.side[arc], this.sideWeight[arc]);
      for (const [row, weight] of this.#further.get(arc) ?? []) columns.add(row, weight);
      columns.endList();
    }
    return columns;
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
