import { BEAMS } from "../../tuning/discrete.ts";

/** The ways found so far to reach one period. When there are too many, the dearer half goes. */
export class Candidates {
  count = 0;
  /** Only a candidate with an estimate below this is taken. It falls whenever one is dropped. */
  cutoff = Infinity;
  readonly estimate: Float64Array;
  readonly cost: Float64Array;
  /** The layer that it comes from, its place there, and the arc that it takes. */
  readonly layer: Int32Array;
  readonly parent: Int32Array;
  readonly arc: Int32Array;

  constructor(width: number) {
    const capacity = BEAMS.heldPerPlace * width + BEAMS.sample;
    [this.estimate, this.cost] = [0, 1].map(() => new Float64Array(capacity));
    [this.layer, this.parent, this.arc] = [0, 1, 2].map(() => new Int32Array(capacity));
  }

  add(estimate: number, cost: number, layer: number, parent: number, arc: number): void {
    this.#put(this.count++, estimate, cost, layer, parent, arc);
    if (this.count === this.estimate.length) this.#halve();
  }

  /** Their indices, nearly in order of estimate: one pass of a bucket sort. */
  inOrder(): Int32Array {
    const { count, estimate } = this;
    let [least, most] = [Infinity, -Infinity];
    for (let k = 0; k < count; k++) {
      least = Math.min(least, estimate[k]);
      most = Math.max(most, estimate[k]);
    }
    const scale = (count - 1) / Math.max(most - least, 1e-9);
    const next = new Int32Array(count + 1);
    for (let k = 0; k < count; k++) next[(((estimate[k] - least) * scale) | 0) + 1]++;
    for (let k = 1; k < count; k++) next[k] += next[k - 1];
    const order = new Int32Array(count);
    for (let k = 0; k < count; k++) order[next[((estimate[k] - least) * scale) | 0]++] = k;
    return order;
  }

  #halve(): void {
    const { count, estimate, cost, layer, parent, arc } = this;
    const sample = new Float64Array(BEAMS.sample).map(
      (_, k) => estimate[Math.floor((k * count) / BEAMS.sample)],
    );
    this.cutoff = sample.sort()[BEAMS.sample >> 1];
    this.count = 0;
    for (let k = 0; k < count; k++) {
      // Some that tie with the cutoff stay, because all of them may.
      const stays = estimate[k] < this.cutoff || (estimate[k] === this.cutoff && this.count < count / 4);
      if (stays) this.#put(this.count++, estimate[k], cost[k], layer[k], parent[k], arc[k]);
    }
  }

  #put(index: number, estimate: number, cost: number, layer: number, parent: number, arc: number): void {
    this.estimate[index] = estimate;
    this.cost[index] = cost;
    this.layer[index] = layer;
    this.parent[index] = parent;
    this.arc[index] = arc;
  }
}
