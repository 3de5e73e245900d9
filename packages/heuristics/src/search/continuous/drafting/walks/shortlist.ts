/** The few cheapest of many offers, cheapest first, with at most one for each identity. */
export class Shortlist {
  length = 0;
  /** An offer must cost less than this to get in. */
  limit = Infinity;
  readonly costs: Float64Array;
  readonly items: Int32Array;
  readonly #identities: Int32Array;

  constructor(size: number) {
    this.costs = new Float64Array(size);
    this.items = new Int32Array(size);
    this.#identities = new Int32Array(size);
  }

  clear(limit: number): void {
    this.length = 0;
    this.limit = limit;
  }

  offer(cost: number, identity: number, item: number): void {
    if (!(cost < this.limit)) return;
    const { costs, items } = this;
    const identities = this.#identities;
    let at = 0;
    while (at < this.length && identities[at] !== identity) at++;
    if (at < this.length && costs[at] <= cost) return;
    if (at === costs.length) at--;
    else if (at === this.length) this.length++;
    for (; at > 0 && costs[at - 1] > cost; at--) {
      costs[at] = costs[at - 1];
      items[at] = items[at - 1];
      identities[at] = identities[at - 1];
    }
    costs[at] = cost;
    items[at] = item;
    identities[at] = identity;
    if (this.length === costs.length) this.limit = costs[costs.length - 1];
  }
}
