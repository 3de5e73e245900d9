import { type Plant, type PlantMachine, range, sum } from "@lotsmith/core";
import { netDemand, orderedProducts } from "./net-demand.ts";

/** A way to make a product, with the least that a changeover into it can take. */
interface Source {
  machine: number;
  unitTime: number;
  unitCost: number;
  setupTime: number;
  setupCost: number;
  entryTime: number;
  entryCost: number;
}

/** A source in a period, at the prices of the moment. */
interface Offer {
  source: Source;
  period: number;
  /** Index of its machine and period in `Prices`. */
  slot: number;
  perUnit: number;
  perLot: number;
  /** Whether it takes the period's first place, which needs no changeover. */
  goesFirst: boolean;
}

/** By machine and period: for a unit of time, and for going first. Also the shape of how much each is overused. */
export interface Prices {
  time: Float64Array;
  first: Float64Array;
}

export interface PricedBound {
  bound: number;
  overuse: Prices;
}

function sourceOn(plant: Plant, index: number, product: number): Source {
  const machine: PlantMachine = plant.machines[index];
  const route = machine.routeOf[product];
  const others = range(machine.routes.length).filter(
    (from) => from !== route && machine.changeoverCost[from][route] < Infinity,
  );
  const least = (table: number[][]): number => Math.min(...others.map((from) => table[from][route]));
  const entryTime = others.length > 0 ? least(machine.changeoverTime) : 0;
  return { ...machine.routes[route], machine: index, entryTime, entryCost: least(machine.changeoverCost) };
}

/** What it costs a unit made in period `made` to meet demand of period `due`. The horizon's end stands for never. */
function waitingCost(
  { holdingCost, backlogCost }: Plant["products"][number],
  made: number,
  due: number,
): number {
  return made <= due ? holdingCost * (due - made) : backlogCost * (made - due);
}

/**
 * The Lagrangian relaxation of machine time and of the one lot a period that needs no changeover. Each other lot
 * pays the cheapest changeover into it. What is left is an uncapacitated lot-sizing problem for each product.
 */
export class LotSizingBound {
  readonly #plant: Plant;
  readonly #sources: Source[][];
  readonly #due: number[][];
  /** The most that an ordered unit is sure to cost: it may come from initial stock, and leave demand unserved. */
  readonly #orderedUnitCap: number[];
  readonly #initialHolding: number;

  constructor(plant: Plant) {
    const nets = plant.products.map(netDemand);
    const ordered = orderedProducts(plant);
    this.#plant = plant;
    this.#sources = plant.products.map(({ machines }, product) =>
      machines.map((m) => sourceOn(plant, m, product)),
    );
    this.#due = nets.map((net) => net.due);
    this.#orderedUnitCap = plant.products.map(({ initialNet, backlogCost }, product) => {
      if (nets[product].leftover.at(-1)! > 0) return 0;
      return initialNet > 0 ? backlogCost : Infinity;
    });
    this.#initialHolding = sum(
      plant.products.map(({ holdingCost }, p) => (ordered.has(p) ? 0 : holdingCost * sum(nets[p].leftover))),
    );
  }

  /** A bound for any prices of 0 or more, with a subgradient. `Infinity` where some demand cannot be met at all. */
  at(prices: Prices): PricedBound {
    const overuse = {
      time: new Float64Array(prices.time.length),
      first: new Float64Array(prices.time.length),
    };
    const offers = this.#sources.map((sources) => this.#offers(sources, prices));
    const products = sum(offers.map((list, product) => this.#planProduct(product, list, overuse)));
    const rest =
      this.#initialHolding + this.#takeOrders(offers, overuse) - this.#sellMachines(prices, overuse);
    return { bound: products + rest, overuse };
  }

  #offers(sources: Source[], prices: Prices): Offer[] {
    const { periods } = this.#plant;
    const offers: Offer[] = [];
    for (let period = 0; period < periods; period++) {
      for (const source of sources) {
        const slot = source.machine * periods + period;
        const rate = prices.time[slot];
        const entry = source.entryCost + rate * source.entryTime;
        const perLot = source.setupCost + rate * source.setupTime + Math.min(entry, prices.first[slot]);
        const perUnit = source.unitCost + rate * source.unitTime;
        offers.push({ source, period, slot, perUnit, perLot, goesFirst: prices.first[slot] < entry });
      }
    }
    return offers;
  }

  /** Zangwill's recursion: each lot serves consecutive periods around its own, and the last ones may go unserved. */
  #planProduct(product: number, offers: Offer[], overuse: Prices): number {
    const { periods } = this.#plant;
    const [item, due] = [this.#plant.products[product], this.#due[product]];
    // Entry t is the cheapest way to serve the periods before t.
    const cost = new Float64Array(periods + 1).fill(Infinity);
    const lastLot: ({ offer: Offer; from: number } | undefined)[] = [];
    cost[0] = 0;
    for (let t = 0; t < periods && due[t] === 0; t++) cost[t + 1] = 0;
    for (const offer of offers) {
      const serve = (t: number): number =>
        due[t] && due[t] * (offer.perUnit + waitingCost(item, offer.period, t));
      let [from, total] = [offer.period, cost[offer.period]];
      for (let t = from - 1, late = 0; t >= 0 && late < total; t--) {
        late += serve(t);
        if (cost[t] + late < total) [from, total] = [t, cost[t] + late];
      }
      total += offer.perLot;
      for (let t = offer.period; t <= periods; total += t < periods ? serve(t) : 0, t++) {
        if (total >= cost[t] || t === from) continue;
        cost[t] = total;
        lastLot[t] = { offer, from };
      }
    }
    let [served, best] = [periods, cost[periods]];
    for (let t = periods - 1, late = 0; t >= 0; t--) {
      late += due[t] && due[t] * waitingCost(item, periods, t);
      if (cost[t] + late < best) [served, best] = [t, cost[t] + late];
    }
    for (let lot = lastLot[served]; lot; served = lot.from, lot = lastLot[served]) {
      const { source, slot, goesFirst } = lot.offer;
      const running = source.unitTime * sum(due.slice(lot.from, served));
      overuse.time[slot] += running + source.setupTime + (goesFirst ? 0 : source.entryTime);
      overuse.first[slot] += Number(goesFirst);
    }
    return best;
  }

  /** Each order earns its best revenue, and its units cost the least that any do. */
  #takeOrders(offers: Offer[][], overuse: Prices): number {
    const cheapest = offers.map((list) => list.reduce((a, b) => (b.perUnit < a.perUnit ? b : a), list[0]));
    const unitCost = (product: number): number =>
      Math.min(cheapest[product]?.perUnit ?? 0, this.#orderedUnitCap[product]);
    const costs = this.#plant.orders.map(({ lines, revenue, required }) => {
      const cost =
        sum(lines.map(({ product, quantity }) => quantity * unitCost(product))) - Math.max(...revenue);
      if (cost >= 0 && !required) return 0;
      for (const { product, quantity } of lines) {
        const offer = cheapest[product];
        if (offer?.perUnit === unitCost(product))
          overuse.time[offer.slot] += quantity * offer.source.unitTime;
      }
      return cost;
    });
    return sum(costs);
  }

  /** What the machines earn at these prices, with overtime where it pays. */
  #sellMachines(prices: Prices, overuse: Prices): number {
    const { machines, periods } = this.#plant;
    let earned = 0;
    machines.forEach(({ capacity, overtimeLimit, overtimeCost }, machine) => {
      for (let period = 0, slot = machine * periods; period < periods; period++, slot++) {
        const overtime = prices.time[slot] > overtimeCost[period] ? overtimeLimit[period] : 0;
        earned += prices.time[slot] * (capacity[period] + overtime) - overtimeCost[period] * overtime;
        earned += prices.first[slot];
        overuse.time[slot] -= capacity[period] + overtime;
        overuse.first[slot] -= 1;
      }
    });
    return earned;
  }
}
