import {
  ACTION,
  LotRules,
  networkSize,
  periodOfNode,
  type Plant,
  type SetupNetwork,
  setupNetwork,
  sum,
} from "@lotsmith/core";
import { chargeLots, type StockLevels, stockLevels } from "./stock-levels.ts";

/** Arcs and stock levels together. Beyond this, prices cannot settle in the time that people allow. */
const LARGEST_SIZE = 3_000_000;
/** A route has a price for starting, continuing and waiting in each period. */
export const PRICED_ACTIONS = 3;

function levelsByProduct(
  { products, machines: [machine], periods }: Plant,
  deliveries: number[][] = [],
): StockLevels[] {
  return products.map((product, p) =>
    stockLevels(
      product,
      machine.routes[machine.routeOf[p]]?.perPeriod ?? new Array(periods).fill(0),
      deliveries[p],
    ),
  );
}

/** The steps that one evaluation takes; `Infinity` if the plant has no relaxation of this kind. */
export function relaxationSize(plant: Plant): number {
  if (plant.machines.length > 1 || plant.orders.length > 0) return Infinity;
  const size = networkSize(plant) + 3 * plant.periods * sum(levelsByProduct(plant).map(({ top }) => top + 1));
  return size <= LARGEST_SIZE ? size : Infinity;
}

/**
 * A Lagrangian decomposition of a plant with one machine and no orders. The machine picks a path through its
 * network, and is paid a price for each action. Each product picks its own actions, and pays those prices.
 * Whatever the prices, the costs add up to a lower bound, and so do the costs to go from any state.
 */
export class Relaxation {
  readonly plant: Plant;
  readonly network: SetupNetwork;
  /** By route. */
  readonly levels: StockLevels[];
  /** Of the products that the machine cannot make. */
  readonly unmade: StockLevels[];
  readonly priceCount: number;
  /** The cost of making nothing, to which arcs and lots add. */
  readonly baseCost: number;
  /** Tables of levels hold route `r` at level `l` before period `t` at `t * width + offset[r] + l`. */
  readonly width: number;
  readonly offset: Int32Array;
  readonly lotCost: Float64Array;
  /** A product's cost to go when the machine is set up for it, and when it is not. */
  readonly toGoOn: Float64Array;
  readonly toGoOff: Float64Array;
  /** The machine's cost to go, by node. */
  readonly toGo: Float64Array;
  readonly #priceOfArc: Int32Array;
  /** By price: 0, or `Infinity` where the network has no such action. */
  readonly #barred: Float64Array;

  /** `deliveries` holds, by product, the periods that allow no backlog. */
  constructor(plant: Plant, deliveries?: number[][]) {
    const [{ routes, routeOf }] = plant.machines;
    const byProduct = levelsByProduct(plant, deliveries);
    this.plant = plant;
    const network = (this.network = setupNetwork(new LotRules(plant, 0)));
    this.levels = routes.map(({ product }) => byProduct[product]);
    this.unmade = byProduct.filter((_, product) => routeOf[product] < 0);
    this.offset = new Int32Array(routes.length + 1);
    this.levels.forEach(({ top }, r) => (this.offset[r + 1] = this.offset[r] + top + 1));
    this.width = this.offset[routes.length];
    const table = (): Float64Array => new Float64Array((plant.periods + 1) * this.width).fill(Infinity);
    [this.lotCost, this.toGoOn, this.toGoOff] = [table(), table(), table()];
    this.toGo = new Float64Array(network.firstArc.length - 1);
    const idleCosts = plant.products.map((product, p) =>
      chargeLots(product, byProduct[p], (period, level, cost) => {
        if (routeOf[p] >= 0) this.lotCost[period * this.width + this.offset[routeOf[p]] + level] = cost;
      }),
    );
    this.baseCost = this.unmade.some(({ need }) => need.at(-1)! > 0) ? Infinity : sum(idleCosts);
    // The last price stays at 0, for the arcs that concern no product.
    this.priceCount = routes.length * plant.periods * PRICED_ACTIONS + 1;
    this.#priceOfArc = network.head.map((head, arc) =>
      network.action[arc] === ACTION.idle
        ? this.priceCount - 1
        : this.#firstPrice(network.route[arc], periodOfNode(network, head)) + network.action[arc],
    );
    this.#barred = new Float64Array(this.priceCount).fill(Infinity);
    for (const price of this.#priceOfArc) this.#barred[price] = 0;
  }

  /**
   * Fills the tables of costs to go, and returns the bound. `disagreement` is given its slope: for each price,
   * 1 if only the product takes that action, and -1 if only the machine does.
   */
  evaluate(prices: Float64Array, disagreement = new Float64Array(this.priceCount)): number {
    disagreement.fill(0);
    let bound = this.baseCost + this.#planMachine(prices, disagreement);
    for (let route = 0; route < this.levels.length; route++) {
      this.#planProduct(route, prices);
      bound += this.#followProduct(route, prices, disagreement);
    }
    return bound;
  }

  #firstPrice(route: number, period: number): number {
    return (route * this.plant.periods + period) * PRICED_ACTIONS;
  }

  #planMachine(prices: Float64Array, disagreement: Float64Array): number {
    const { firstArc, head, cost, states } = this.network;
    const { toGo } = this;
    const priceOf = this.#priceOfArc;
    const firstEnd = toGo.length - states;
    for (let node = firstEnd - 1; node >= 0; node--) {
      let least = Infinity;
      for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++) {
        const value = cost[arc] - prices[priceOf[arc]] + toGo[head[arc]];
        if (value < least) least = value;
      }
      toGo[node] = least;
    }
    for (let node = 0; node < firstEnd && toGo[0] < Infinity;) {
      let arc = firstArc[node];
      while (cost[arc] - prices[priceOf[arc]] + toGo[head[arc]] > toGo[node]) arc++;
      disagreement[priceOf[arc]]--;
      node = head[arc];
    }
    disagreement[this.priceCount - 1] = 0;
    return toGo[0];
  }

  #planProduct(route: number, prices: Float64Array): void {
    const { width, lotCost, toGoOn: on, toGoOff: off, plant } = this;
    const { top, step, need } = this.levels[route];
    const barred = this.#barred;
    const afterLot = plant.machines[0].carryover ? on : off;
    let row = plant.periods * width + this.offset[route];
    for (let level = need[plant.periods - 1]; level <= top; level++) on[row + level] = off[row + level] = 0;
    for (let period = plant.periods - 1; period >= 0; period--) {
      const next = row;
      row -= width;
      const price = this.#firstPrice(route, period);
      const start = prices[price + ACTION.start] + barred[price + ACTION.start];
      const goOn = prices[price + ACTION.continue] + barred[price + ACTION.continue];
      const wait = prices[price + ACTION.wait] + barred[price + ACTION.wait];
      for (let level = period > 0 ? need[period - 1] : 0, rise = step[period]; level <= top; level++) {
        const making = lotCost[row + level] + afterLot[next + Math.min(top, level + rise)];
        const away = off[next + level];
        const waiting = wait + on[next + level];
        const staying = goOn + making < waiting ? goOn + making : waiting;
        off[row + level] = start + making < away ? start + making : away;
        on[row + level] = staying < away ? staying : away;
      }
    }
  }

  /** Walks the product's best actions, and returns their cost. */
  #followProduct(route: number, prices: Float64Array, disagreement: Float64Array): number {
    const { width, toGoOn: on, toGoOff: off, plant } = this;
    const { initialRoute, carryover } = plant.machines[0];
    const { top, step } = this.levels[route];
    const first = this.offset[route];
    let isOn = initialRoute === route && on[first] < off[first];
    const cost = isOn ? on[first] : off[first];
    for (let period = 0, level = 0; period < plant.periods && cost < Infinity; period++) {
      const here = period * width + first + level;
      const price = this.#firstPrice(route, period);
      const wait = prices[price + ACTION.wait] + this.#barred[price + ACTION.wait];
      if ((isOn ? on : off)[here] === off[here + width]) isOn = false;
      else if (isOn && on[here] === wait + on[here + width]) disagreement[price + ACTION.wait]++;
      else {
        disagreement[price + (isOn ? ACTION.continue : ACTION.start)]++;
        level = Math.min(top, level + step[period]);
        isOn = carryover;
      }
    }
    return cost;
  }
}
