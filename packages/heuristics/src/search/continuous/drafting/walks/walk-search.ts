import { Random } from "@lotsmith/core";
import { Shortlist } from "./shortlist.ts";
import { costOfBeginning, GOES_ON, type Terrain, type Walk } from "./walk.ts";

const NONE = -1;

/**
 * A beam search for a machine's walk, from the last period back. Partial walks are compared by what they cost so far
 * and the outlook of every stop.
 */
export class WalkSearch {
  /** Counts work without the clock. */
  steps = 0;
  readonly #periods: number;
  readonly #slack: number;
  readonly #layer: Shortlist;
  readonly #closed: Shortlist;
  /** By `stop × (periods + 1) + next`, and after those by stop. Partial walks with the same future get the same mix of them. */
  readonly #keys: Int32Array;
  /** By `period × #room + state`: its earliest stop, and the state that it grew from. */
  readonly #stop: Int32Array;
  readonly #parent: Int32Array;
  readonly #room: number;
  /** By state of the period in hand. `#passing` is what the stops that it has not visited would add. */
  readonly #cost: Float64Array;
  readonly #passing: Float64Array;
  readonly #load: Float64Array;
  /** By period's parity, and state: the mix of keys, and from `state × stops` each stop's next visit. */
  readonly #mix: Int32Array[];
  readonly #next: Uint16Array[];
  #states = 0;

  /** A partial walk is not made longer once it costs `slack` more than one that ends the period. */
  constructor(periods: number, mostStops: number, width: number, slack: number) {
    const random = new Random(1);
    const room = (this.#room = width * (mostStops + 1));
    [this.#periods, this.#slack] = [periods, slack];
    [this.#layer, this.#closed] = [new Shortlist(width), new Shortlist(width)];
    this.#keys = Int32Array.from({ length: (mostStops + 1) * (periods + 2) }, () => random.seed());
    [this.#stop, this.#parent] = [0, 1].map(() => new Int32Array(periods * room));
    [this.#cost, this.#passing, this.#load] = [0, 1, 2].map(() => new Float64Array(room));
    this.#mix = [0, 1].map(() => new Int32Array(room));
    this.#next = [0, 1].map(() => new Uint16Array(room * mostStops));
  }

  /** The best walk found, and its cost as `costOf` counts it. */
  search(terrain: Terrain): { walk: Walk; cost: number } {
    const last = this.#periods - 1;
    this.#states = 1;
    this.#cost[0] = this.#mix[last & 1][0] = 0;
    this.#next[last & 1].fill(this.#periods, 0, terrain.stops.count);
    this.#stop[last * this.#room] = terrain.stops.count;
    this.#parent[last * this.#room] = NONE;
    for (let period = last; period >= 0; period--) {
      this.#plan(terrain, period);
      if (period > 0) this.#carryBack(terrain, period);
    }
    const walk = Array.from({ length: this.#periods }, (): number[] => []);
    if (this.#closed.length === 0) return { walk, cost: Infinity };
    for (let at = this.#closed.items[0]; this.#parent[at] !== NONE; at = this.#parent[at]) {
      const period = Math.floor(at / this.#room);
      if (this.#parent[at] < (period + 1) * this.#room) walk[period].push(this.#stop[at]);
    }
    return { walk, cost: this.#closed.costs[0] };
  }

  /** Fills `#closed` with the best ways through a period. */
  #plan(terrain: Terrain, period: number): void {
    const { count } = terrain.stops;
    const { passing } = terrain.outlook;
    const next = this.#next[period & 1];
    const span = this.#periods + 1;
    this.#closed.clear(Infinity);
    for (let state = 0; state < this.#states; state++) {
      let total = 0;
      for (let stop = 0, row = terrain.outlook.rowOf(period, 0); stop < count; stop++, row += span)
        total += passing[row + next[state * count + stop]];
      this.#passing[state] = total;
      this.#load[state] = 0;
      this.#close(terrain, period, state);
    }
    this.steps += this.#states * count;
    for (let first = 0; first < this.#states;) {
      const end = this.#states;
      this.#layer.clear(this.#closed.length > 0 ? this.#closed.costs[0] + this.#slack : Infinity);
      for (let state = first; state < end; state++) this.#offerVisits(terrain, period, state);
      for (let k = 0; k < this.#layer.length; k++) {
        const item = this.#layer.items[k];
        this.#close(terrain, period, this.#visit(terrain, period, (item / count) | 0, item % count));
      }
      first = end;
    }
  }

  /** Offers each stop as the one before a partial walk. */
  #offerVisits(terrain: Terrain, period: number, state: number): void {
    const { count, nearest, excess, time } = terrain.stops;
    const { visiting, time: making } = terrain.outlook;
    const layer = this.#layer;
    const keys = this.#keys;
    const next = this.#next[period & 1];
    const span = this.#periods + 1;
    const to = this.#stop[period * this.#room + state];
    const timePrice = terrain.timePrices[period];
    const freeLoad = terrain.freeLoad[period];
    const mix = this.#mix[period & 1][state];
    const firstRow = terrain.outlook.rowOf(period, 0);
    let rank = 0;
    for (; rank < count; rank++) {
      const stop = nearest[to * count + rank];
      const link = to * (count + 1) + stop;
      let cost = this.#cost[state] + excess[link] + timePrice * time[link];
      if (cost >= layer.limit) break;
      const was = stop * span + next[state * count + stop];
      const entry = firstRow + was;
      cost += visiting[entry];
      if (cost >= layer.limit) continue;
      const load = this.#load[state] + time[link] + making[entry];
      if (load > freeLoad) cost += terrain.surcharge(period, load);
      const identity = mix ^ keys[was] ^ keys[stop * span + period] ^ keys[count * span + stop];
      layer.offer(cost, identity, state * count + stop);
    }
    this.steps += 2 + rank;
  }

  /** Returns the new state. */
  #visit({ stops, outlook, timePrices }: Terrain, period: number, parent: number, stop: number): number {
    const { count, excess, time } = stops;
    const state = this.#states++;
    const next = this.#next[period & 1];
    const mix = this.#mix[period & 1];
    const span = this.#periods + 1;
    const first = period * this.#room;
    const link = this.#stop[first + parent] * (count + 1) + stop;
    const was = stop * span + next[parent * count + stop];
    const entry = outlook.rowOf(period, 0) + was;
    this.#cost[state] =
      this.#cost[parent] + excess[link] + timePrices[period] * time[link] + outlook.visiting[entry];
    this.#passing[state] = this.#passing[parent] - outlook.passing[entry];
    this.#load[state] = this.#load[parent] + time[link] + outlook.time[entry];
    mix[state] = mix[parent] ^ this.#keys[was] ^ this.#keys[stop * span + period];
    next.copyWithin(state * count, parent * count, (parent + 1) * count);
    next[state * count + stop] = period;
    this.#stop[first + state] = stop;
    this.#parent[first + state] = first + parent;
    this.steps += 30;
    return state;
  }

  /** Offers a partial walk as all that the period has. */
  #close(terrain: Terrain, period: number, state: number): void {
    const stop = this.#stop[period * this.#room + state];
    const cost =
      this.#cost[state] + this.#passing[state] + costOfBeginning(terrain, period, stop, this.#load[state]);
    const key =
      terrain.starts[period] === GOES_ON ? this.#keys[terrain.stops.count * (this.#periods + 1) + stop] : 0;
    this.#closed.offer(cost, this.#mix[period & 1][state] ^ key, state);
  }

  /** Makes the best ways through a period the first states of the one before. */
  #carryBack({ stops: { count }, starts }: Terrain, period: number): void {
    const { length, costs, items } = this.#closed;
    const [from, to] = [period & 1, 1 - (period & 1)];
    for (let state = 0; state < length; state++) {
      const [source, at] = [items[state], (period - 1) * this.#room + state];
      this.#cost[state] = costs[state];
      this.#mix[to][state] = this.#mix[from][source];
      for (let stop = 0; stop < count; stop++)
        this.#next[to][state * count + stop] = this.#next[from][source * count + stop];
      this.#parent[at] = period * this.#room + source;
      this.#stop[at] = starts[period] === GOES_ON ? this.#stop[this.#parent[at]] : count;
    }
    this.#states = length;
  }
}
