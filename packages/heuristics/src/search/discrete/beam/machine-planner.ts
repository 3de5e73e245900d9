import { ACTION, LotRules, periodOfNode, type Plant, setupNetwork, type SetupNetwork } from "@lotsmith/core";

/** A route has a price for starting, continuing and waiting in each period. */
export const PRICED_ACTIONS = 3;
/** Stays at 0, for the arcs that concern no product. */
export const NO_PRICE = 0;

/** A machine's side of the relaxation: the cheapest path through its network when each action earns its price. */
export class MachinePlanner {
  readonly network: SetupNetwork;
  /** Its prices run from the first to the end, by route, then period, then action. */
  readonly firstPrice: number;
  readonly endPrice: number;
  readonly priceOfArc: Int32Array;
  /** The cost to go, by node. */
  readonly toGo: Float64Array;
  readonly #periods: number;

  constructor(plant: Plant, machine: number, firstPrice: number) {
    const network = (this.network = setupNetwork(new LotRules(plant, machine)));
    this.#periods = plant.periods;
    this.firstPrice = firstPrice;
    this.endPrice = this.priceOf(plant.machines[machine].routes.length, 0);
    this.toGo = new Float64Array(network.firstArc.length - 1);
    this.priceOfArc = network.head.map((head, arc) =>
      network.action[arc] === ACTION.idle
        ? NO_PRICE
        : this.priceOf(network.route[arc], periodOfNode(network, head)) + network.action[arc],
    );
  }

  /** The first of that route's prices in that period. */
  priceOf(route: number, period: number): number {
    return this.firstPrice + (route * this.#periods + period) * PRICED_ACTIONS;
  }

  /** Fills `toGo`, takes 1 off `slope` for each action of the best path, and returns its cost. */
  plan(prices: Float64Array, slope: Float64Array): number {
    const { firstArc, head, cost, states } = this.network;
    const { toGo, priceOfArc } = this;
    const firstEnd = toGo.length - states;
    for (let node = firstEnd - 1; node >= 0; node--) {
      let least = Infinity;
      for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++) {
        const value = cost[arc] - prices[priceOfArc[arc]] + toGo[head[arc]];
        if (value < least) least = value;
      }
      toGo[node] = least;
    }
    for (let node = 0; node < firstEnd && toGo[0] < Infinity;) {
      let arc = firstArc[node];
      while (cost[arc] - prices[priceOfArc[arc]] + toGo[head[arc]] > toGo[node]) arc++;
      if (priceOfArc[arc] !== NO_PRICE) slope[priceOfArc[arc]]--;
      node = head[arc];
    }
    return toGo[0];
  }
}
