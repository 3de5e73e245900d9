/** The states kept after one period: what has been made of each route, and the machine's node. */
export class Layer {
  count = 0;
  /** State `s` has route `r` at the level `made[s * routes + r]`. */
  readonly made: Int32Array;
  readonly node: Int32Array;
  readonly cost: Float64Array;
  readonly #routes: number;
  /** Open addressing: a state's place plus 1, or 0. */
  readonly #table: Int32Array;

  constructor(capacity: number, routes: number) {
    this.made = new Int32Array(capacity * routes);
    this.node = new Int32Array(capacity);
    this.cost = new Float64Array(capacity);
    this.#routes = routes;
    this.#table = new Int32Array(2 ** Math.ceil(Math.log2(2 * capacity + 1)));
  }

  /**
   * Takes the state whose levels have been written after the last one. Returns its place, or -1 if the same
   * state is already here at no greater cost.
   */
  admit(node: number, cost: number): number {
    const table = this.#table;
    const row = this.count * this.#routes;
    let hash = node;
    for (let r = 0; r < this.#routes; r++)
      hash = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) + this.made[row + r];
    let slot = (hash ^ (hash >>> 15)) & (table.length - 1);
    while (table[slot] > 0 && !this.#matches(table[slot] - 1, node, row))
      slot = (slot + 1) & (table.length - 1);
    if (table[slot] === 0) table[slot] = ++this.count;
    else if (this.cost[table[slot] - 1] <= cost) return -1;
    const place = table[slot] - 1;
    this.node[place] = node;
    this.cost[place] = cost;
    return place;
  }

  #matches(place: number, node: number, row: number): boolean {
    if (this.node[place] !== node) return false;
    const other = place * this.#routes;
    for (let r = 0; r < this.#routes; r++) if (this.made[other + r] !== this.made[row + r]) return false;
    return true;
  }
}
