import { ACTION, periodOfNode, type Schedule, type SetupNetwork, sum } from "@lotsmith/core";
import type { ScoredSchedule } from "../../../run/method.ts";
import { Candidates } from "./candidates.ts";
import { Deadlines } from "./deadlines.ts";
import { Layer } from "./layer.ts";
import type { ProductPlanner } from "./product-planner.ts";
import type { Relaxation } from "./relaxation.ts";

export interface BeamResult {
  /** The best plan found below the cutoff. */
  found?: ScoredSchedule;
  /** No valid plan costs less. If no state was dropped, it is the plan's cost or the cutoff. */
  bound: number;
  /** States expanded. */
  states: number;
}

/** What is kept of a layer to trace the plan back: for each state, as in `Candidates`. */
type Trail = Pick<Candidates, "layer" | "parent" | "arc">;

/** The tables of a product's cost to go: with the machine set up for another product, or for it. */
const [OFF, ON] = [0, 1];
const NONE = -1;
const SEVERAL = -2;

/**
 * Dynamic programming over the periods, which keeps the `width` states with the least cost so far plus the
 * relaxation's cost to go. Layer `t` holds the states before period `t`.
 */
export class BeamSearch {
  readonly #relaxation: Relaxation;
  readonly #network: SetupNetwork;
  /** By route. */
  readonly #products: ProductPlanner[];
  /** The products that the machine cannot make. */
  readonly #unmade: ProductPlanner[];
  readonly #width: number;
  readonly #cutoff: number;
  readonly #routes: number;
  readonly #top: Int32Array;
  readonly #deadlines: Deadlines;
  readonly #hasWarehouse: boolean;
  readonly #longestArc: number;
  readonly #layers: (Layer | undefined)[] = [];
  readonly #trails: Trail[] = [];
  readonly #waiting: (Candidates | undefined)[];
  readonly #spare: Candidates[] = [];
  /** By layer: the products' cost to go if the state in hand made nothing until then, and who could not wait. */
  readonly #idleToGo: Float64Array;
  readonly #urgent: Int32Array;
  readonly #idleOwner: Float64Array;
  #leastDropped = Infinity;
  #expanded = 0;

  /** For one machine, whose relaxation holds the costs to go. Plans that cost `cutoff` or more are not looked for. */
  constructor(relaxation: Relaxation, width: number, cutoff: number) {
    const { machines, products, plant } = relaxation;
    this.#network = machines[0].network;
    this.#products = plant.machines[0].routes.map(({ product }) => products[product]);
    this.#unmade = products.filter((product) => !this.#products.includes(product));
    const levels = this.#products.map((product) => product.levels);
    [this.#relaxation, this.#width, this.#cutoff, this.#routes] = [relaxation, width, cutoff, levels.length];
    this.#top = Int32Array.from(levels, ({ top }) => top);
    this.#deadlines = new Deadlines(levels, plant.periods);
    this.#hasWarehouse = plant.warehouseCapacity.some(Number.isFinite);
    this.#longestArc = 1 + Math.max(0, ...plant.machines[0].changeoverTime.map((row) => Math.max(...row)));
    this.#waiting = new Array(plant.periods + 1).fill(undefined);
    this.#idleToGo = new Float64Array(plant.periods + 1);
    this.#urgent = new Int32Array(plant.periods + 1);
    this.#idleOwner = new Float64Array(plant.periods + 1);
  }

  run(shouldStop: () => boolean): BeamResult {
    let layer = (this.#layers[0] = new Layer(1, this.#routes));
    layer.admit(0, this.#relaxation.idleCost + sum(this.#unmade.map(({ toGo }) => toGo[0][0])));
    for (let period = 0; period < this.#relaxation.plant.periods; period++) {
      if (shouldStop()) return { bound: -Infinity, states: this.#expanded };
      for (let state = 0; state < layer.count; state++) this.#expand(period, layer, state);
      layer = this.#layers[period + 1] = this.#select(period + 1);
      if (period + 1 >= this.#longestArc) this.#layers[period + 1 - this.#longestArc] = undefined;
    }
    const costs = layer.cost.subarray(0, layer.count);
    const objective = costs.reduce((least, cost) => Math.min(least, cost), Infinity);
    return {
      found:
        objective < Infinity ? { schedule: this.#trace(costs.indexOf(objective)), objective } : undefined,
      bound: Math.min(objective, this.#leastDropped, this.#cutoff),
      states: this.#expanded,
    };
  }

  #expand(period: number, layer: Layer, state: number): void {
    const { network, toGo } = this.#relaxation.machines[0];
    const { firstArc, head, action, route: routeOf, states } = network;
    const row = state * this.#routes;
    const tight = this.#deadlines.firstTight(period, layer.made, row);
    this.#expanded++;
    for (let arc = firstArc[layer.node[state]], end = firstArc[layer.node[state] + 1]; arc < end; arc++) {
      const arrival = (head[arc] / states) | 0;
      const route = routeOf[arc];
      const makes = action[arc] <= ACTION.continue;
      const level = route < 0 ? 0 : Math.min(this.#top[route], layer.made[row + route]);
      if (
        tight >= 0 &&
        !(makes && arrival === period + 1 && level < this.#products[route].levels.need[tight])
      )
        continue;
      if (this.#idleOwner[arrival] !== this.#expanded) this.#priceIdling(arrival, layer.made, row);
      const urgent = this.#urgent[arrival];
      if (urgent !== NONE && urgent !== route) continue;
      let cost = layer.cost[state] + network.cost[arc];
      let rest = toGo[head[arc]] + this.#idleToGo[arrival];
      if (route >= 0) {
        const { levels, lotCost, toGo: bySetup } = this.#products[route];
        const entry = arrival * (levels.top + 1);
        const reached = makes ? Math.min(levels.top, level + levels.step[arrival - 1]) : level;
        if (makes) cost += lotCost[entry - levels.top - 1 + level];
        rest += bySetup[head[arc] - arrival * states === route ? ON : OFF][entry + reached];
        if (urgent === NONE) rest -= bySetup[OFF][entry + level];
        else if (arrival > 1 && level < levels.need[arrival - 2]) continue;
      }
      if (!(cost + rest < this.#cutoff)) continue;
      const candidates = (this.#waiting[arrival] ??= this.#spare.pop() ?? new Candidates(this.#width));
      if (cost + rest >= candidates.cutoff) continue;
      if (this.#hasWarehouse && !this.#fitsWarehouse(period, layer.made, row, arc)) continue;
      candidates.add(cost + rest, cost, period, state, arc);
    }
  }

  #priceIdling(arrival: number, made: Int32Array, row: number): void {
    let total = 0;
    let urgent = NONE;
    for (let route = 0; route < this.#routes; route++) {
      const top = this.#top[route];
      const value = this.#products[route].toGo[OFF][arrival * (top + 1) + Math.min(top, made[row + route])];
      if (value < Infinity) total += value;
      else urgent = urgent === NONE ? route : SEVERAL;
    }
    this.#idleToGo[arrival] = total;
    this.#urgent[arrival] = urgent;
    this.#idleOwner[arrival] = this.#expanded;
  }

  #fitsWarehouse(first: number, made: Int32Array, row: number, arc: number): boolean {
    const network = this.#network;
    const last = periodOfNode(network, network.head[arc]);
    const making = network.action[arc] <= ACTION.continue ? network.route[arc] : NONE;
    for (let period = first; period <= last; period++) {
      let stored = 0;
      for (const { levels, room } of this.#unmade) stored += room * Math.max(0, -levels.short[period]);
      for (let route = 0; route < this.#routes; route++) {
        const { unit, step, short } = this.#products[route].levels;
        const level = made[row + route] + (route === making && period === last ? step[period] : 0);
        stored += this.#products[route].room * Math.max(0, level * unit - short[period]);
      }
      if (stored > this.#relaxation.plant.warehouseCapacity[period] * (1 + 1e-7) + 1e-7) return false;
    }
    return true;
  }

  #select(arrival: number): Layer {
    const candidates = this.#waiting[arrival];
    const capacity = Math.min(this.#width, candidates?.count ?? 0);
    const layer = new Layer(capacity, this.#routes);
    if (!candidates) return layer;
    const [from, parent, arc] = [0, 1, 2].map(() => new Int32Array(capacity));
    const order = candidates.inOrder();
    let next = 0;
    while (next < order.length && layer.count < capacity) {
      const k = order[next++];
      const place = this.#place(layer, arrival, candidates, k);
      if (place < 0) continue;
      from[place] = candidates.layer[k];
      parent[place] = candidates.parent[k];
      arc[place] = candidates.arc[k];
    }
    let dropped = candidates.cutoff;
    while (next < order.length) dropped = Math.min(dropped, candidates.estimate[order[next++]]);
    this.#leastDropped = Math.min(this.#leastDropped, dropped);
    this.#trails[arrival] = { layer: from, parent, arc };
    candidates.count = 0;
    candidates.cutoff = Infinity;
    this.#spare.push(candidates);
    return layer;
  }

  #place(layer: Layer, arrival: number, candidates: Candidates, k: number): number {
    const network = this.#network;
    const routes = this.#routes;
    const { made } = this.#layers[candidates.layer[k]]!;
    const [row, source, arc] = [layer.count * routes, candidates.parent[k] * routes, candidates.arc[k]];
    for (let r = 0; r < routes; r++) layer.made[row + r] = made[source + r];
    if (network.action[arc] <= ACTION.continue) {
      const route = network.route[arc];
      const level = layer.made[row + route] + this.#products[route].levels.step[arrival - 1];
      // Surplus is paid for when it is made, so only a warehouse needs to remember it.
      layer.made[row + route] = this.#hasWarehouse ? level : Math.min(this.#top[route], level);
    }
    return layer.admit(network.head[arc], candidates.cost[k]);
  }

  #trace(last: number): Schedule {
    const [network, { plant }] = [this.#network, this.#relaxation];
    const lots: Schedule["lots"] = [];
    for (let layer = plant.periods, state = last; layer > 0;) {
      const trail = this.#trails[layer];
      if (network.action[trail.arc[state]] <= ACTION.continue) {
        const { product, perPeriod } = plant.machines[0].routes[network.route[trail.arc[state]]];
        lots.push({ machine: 0, period: layer - 1, product, quantity: perPeriod[layer - 1] });
      }
      [layer, state] = [trail.layer[state], trail.parent[state]];
    }
    return { lots: lots.reverse(), deliveries: [] };
  }
}
