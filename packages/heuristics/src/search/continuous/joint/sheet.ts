/** From `low` to `high`, both included, on each of three axes. */
export interface Box {
  low: number[];
  high: number[];
}

export const AXES = 3;

export const cellsIn = ({ low, high }: Box): number =>
  low.reduce((cells, from, axis) => cells * (high[axis] - from + 1), 1);

export function around(boxes: Box[]): Box {
  return {
    low: boxes[0].low.map((_, axis) => Math.min(...boxes.map(({ low }) => low[axis]))),
    high: boxes[0].high.map((_, axis) => Math.max(...boxes.map(({ high }) => high[axis]))),
  };
}

/** A cost for each point of a box; `Infinity` where there is none. Neighbours on axis 0 lie together. */
export class Sheet implements Box {
  readonly low: number[];
  readonly high: number[];
  readonly strides: number[];
  readonly costs: Float64Array;

  /** Takes the start of `space`, if that is given. */
  constructor(box: Box, space?: Float64Array) {
    const { low, high } = box;
    const width = high[0] - low[0] + 1;
    [this.low, this.high] = [low, high];
    this.strides = [1, width, width * (high[1] - low[1] + 1)];
    this.costs = (space?.subarray(0, cellsIn(box)) ?? new Float64Array(cellsIn(box))).fill(Infinity);
  }

  indexOf(x: number, y: number, z: number): number {
    const { low, strides } = this;
    return x - low[0] + (y - low[1]) * strides[1] + (z - low[2]) * strides[2];
  }

  /** Undefined if none of it is in the box. */
  within(box: Box): Sheet | undefined {
    const low = box.low.map((end, axis) => Math.max(end, this.low[axis]));
    const high = box.high.map((end, axis) => Math.min(end, this.high[axis]));
    if (low.some((end, axis) => end > high[axis])) return undefined;
    const part = new Sheet({ low, high });
    part.absorb(this, part);
    return part;
  }

  /** The point of its least cost. */
  cheapest(): { point: number[]; cost: number } {
    const { costs, strides, low, high } = this;
    const at = costs.reduce((best, cost, k) => (cost < costs[best] ? k : best), 0);
    const point = low.map((end, axis) => end + (Math.floor(at / strides[axis]) % (high[axis] - end + 1)));
    return { point, cost: costs[at] };
  }

  /** Takes the costs in `part` of another sheet, moved by `shift` and raised by `extra`, where they are lower. */
  absorb(other: Sheet, part: Box = other, shift = [0, 0, 0], extra = 0): void {
    const [own, theirs] = [this.costs, other.costs];
    const { low, high } = part;
    const width = high[0] - low[0] + 1;
    for (let z = low[2]; z <= high[2]; z++)
      for (let y = low[1]; y <= high[1]; y++) {
        const from = other.indexOf(low[0], y, z);
        const to = this.indexOf(low[0] + shift[0], y + shift[1], z + shift[2]);
        for (let x = 0; x < width; x++) {
          const cost = theirs[from + x] + extra;
          if (cost < own[to + x]) own[to + x] = cost;
        }
      }
  }

  /**
   * Lets each cost travel by up to `steps` moves in all, each by one of the positive `offsets` in `costs`. The box must have
   * room for that. Returns the number of passes: the reach grows by a share in each, as far as leaves no holes.
   */
  spread(offsets: number[], steps: number): number {
    const { costs } = this;
    let passes = 0;
    for (let reach = 0; reach < steps; passes += offsets.length) {
      const leap = Math.min(steps - reach, 1 + Math.floor(reach / offsets.length));
      const [a, b = Infinity, c = Infinity] = offsets.map((offset) => leap * offset).sort((p, q) => p - q);
      const [second, third] = [Math.min(b, costs.length), Math.min(c, costs.length)];
      // Going down, each point reads only costs that this pass has not changed.
      for (let at = costs.length - 1; at >= a; at--) {
        let cost = costs[at - a];
        if (at >= second && costs[at - second] < cost) cost = costs[at - second];
        if (at >= third && costs[at - third] < cost) cost = costs[at - third];
        if (cost < costs[at]) costs[at] = cost;
      }
      reach += leap;
    }
    return passes;
  }
}
