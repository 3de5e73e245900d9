import { isOpenIn, type PlantRoute } from "@lotsmith/core";
import { type Market, OPEN, reachOf } from "./market.ts";
import type { Round } from "./round.ts";

/** A route that can make a line. */
interface Source {
  /** Where its periods begin in `Market.fees`, and among the prices of a unit. */
  fees: number;
  units: number;
  /** The price of its machine's time in the first period. */
  time: number;
  unitTime: number;
}

interface Line {
  quantity: number;
  /** Of all of it, for a period. */
  holding: number;
  leadTime: number;
  /** Where its product's periods begin among the prices of stock; -1 if it has no supplies. */
  stock: number;
  sources: Source[];
}

/** The buyers' part of the bound. Each takes its cheapest period, and each of its lines the cheapest run or supply for that. */
export class Buying {
  readonly #market: Market;
  readonly #round: Round;
  readonly #lines: Line[][];
  readonly #routes: { route: PlantRoute; time: number }[];
  /** By route and period, what making a unit costs at these prices. */
  readonly #unitPrices: Float64Array;
  /** By product and period, the least price of a unit of its supplies, and whose that is. */
  readonly #stockPrices: Float64Array;
  readonly #stockFrom: Int32Array;
  /** By buyer, the periods left to it. `last` is after its window if it may be refused. */
  readonly #first: Int32Array;
  readonly #last: Int32Array;
  /** By period, for the buyer and the line in hand. */
  readonly #buyerCosts: Float64Array;
  readonly #lineCosts: Float64Array;

  constructor(market: Market, round: Round) {
    const { plant, buyers, supplies } = market;
    const { products, machines, periods } = plant;
    [this.#market, this.#round] = [market, round];
    this.#routes = machines.flatMap(({ routes }, m) =>
      routes.map((route) => ({ route, time: market.timePrice(m, 0) })),
    );
    const supplied = new Set(supplies.map(({ product }) => product));
    let fees = 0;
    this.#lines = buyers.map((buyer) =>
      buyer.lines.map(({ product, quantity }) => ({
        quantity,
        holding: quantity * products[product].holdingCost,
        leadTime: products[product].leadTime,
        stock: supplied.has(product) ? product * periods : -1,
        sources: market.routesOf(product).map((index) => {
          const { route, time } = this.#routes[index];
          const source = { fees, units: index * periods, time, unitTime: route.unitTime };
          fees += 2 * reachOf(plant, buyer, product);
          return source;
        }),
      })),
    );
    this.#unitPrices = new Float64Array(this.#routes.length * periods);
    this.#stockPrices = new Float64Array(products.length * periods);
    this.#stockFrom = new Int32Array(products.length * periods);
    this.#first = Int32Array.from(buyers, ({ first }) => first);
    this.#last = Int32Array.from(buyers, ({ first, costs }) => first + costs.length);
    [this.#buyerCosts, this.#lineCosts] = [new Float64Array(periods), new Float64Array(periods)];
  }

  /** Reads the round's fixed deliveries. A fee that they leave nobody to pay only lowers the bound, and is dropped. */
  narrow(): void {
    const { plant, firstDelivery, fees } = this.#market;
    const { fixed, prices } = this.#round;
    plant.orders.forEach(({ first, last }, order) => {
      const own = fixed.subarray(firstDelivery[order], firstDelivery[order + 1]);
      const due = own.indexOf(1);
      this.#first[order] = first + own.lastIndexOf(0) + 1;
      this.#last[order] = due < 0 ? last + 1 : first + due;
      if (own.every((decision) => decision === OPEN)) return;
      const served = this.#first[order] > last ? 0 : this.#last[order] + 1;
      for (const { sources, leadTime } of this.#lines[order])
        for (const source of sources)
          for (let k = 2 * Math.max(0, served - leadTime); k < 2 * (last + 1 - leadTime); k++)
            prices[fees[source.fees + k]] = 0;
    });
  }

  buy(): number {
    const { buyers, firstDelivery, plant } = this.#market;
    const { chosen } = this.#round;
    const totals = this.#buyerCosts;
    this.#priceUnits();
    let total = this.#priceSupplies();
    for (let buyer = 0; buyer < buyers.length; buyer++) {
      const { first: opens, costs, refusal } = buyers[buyer];
      const lines = this.#lines[buyer];
      const first = this.#first[buyer];
      const last = Math.min(this.#last[buyer], opens + costs.length - 1);
      for (let period = first; period <= last; period++) totals[period] = costs[period - opens];
      if (first <= last) for (let k = 0; k < lines.length; k++) this.#addLine(lines[k], first, last);
      let least = last < this.#last[buyer] ? refusal : Infinity;
      let best = -1;
      for (let period = first; period <= last; period++) {
        if (totals[period] >= least) continue;
        least = totals[period];
        best = period;
      }
      total += least;
      if (best < 0) continue;
      for (let k = 0; k < lines.length; k++) this.#takeLine(lines[k], best);
      if (buyer >= plant.orders.length) continue;
      for (let k = best - opens; k < costs.length; k++) chosen[firstDelivery[buyer] + k] = 1;
    }
    return total;
  }

  #priceUnits(): void {
    const { periods } = this.#market.plant;
    const { prices } = this.#round;
    let at = 0;
    for (const { route, time } of this.#routes)
      for (let period = 0; period < periods; period++)
        this.#unitPrices[at++] = isOpenIn(route, period)
          ? route.unitCost + route.unitTime * prices[time + period]
          : Infinity;
  }

  /** Returns the cost of holding them all to the end, less what they sell for. A buyer saves the rest of that holding. */
  #priceSupplies(): number {
    const { supplies, plant } = this.#market;
    const { prices, pressure } = this.#round;
    let total = 0;
    if (supplies.length > 0) this.#stockPrices.fill(Infinity);
    for (let supply = 0; supply < supplies.length; supply++) {
      const { product, period: arrival, quantity } = supplies[supply];
      const [{ holdingCost }, price] = [plant.products[product], this.#market.supplyPrice(supply)];
      total += quantity * (holdingCost * (plant.periods - arrival) - prices[price]);
      pressure[price] -= quantity;
      for (
        let period = arrival, at = product * plant.periods + arrival;
        period < plant.periods;
        period++, at++
      ) {
        const net = prices[price] - holdingCost * (plant.periods - period);
        if (net >= this.#stockPrices[at]) continue;
        this.#stockPrices[at] = net;
        this.#stockFrom[at] = price;
      }
    }
    return total;
  }

  /** Adds the line's least cost to the buyer's, for delivery in each period from `first` to `last`. */
  #addLine({ quantity, holding, leadTime, stock, sources }: Line, first: number, last: number): void {
    const { fees } = this.#market;
    const { prices } = this.#round;
    const unitPrices = this.#unitPrices;
    const costs = this.#lineCosts;
    for (let period = first; period <= last; period++)
      costs[period] = stock < 0 ? Infinity : quantity * this.#stockPrices[stock + period];
    for (let k = 0; k < sources.length; k++) {
      let { fees: fee, units: unit } = sources[k];
      // The fees for being set up in the period, and the cost of having the line made by then.
      let run = 0;
      let made = Infinity;
      for (let arrival = leadTime; arrival <= last; arrival++, fee += 2, unit++) {
        const entered = prices[fees[fee]];
        run += prices[fees[fee + 1]];
        if (entered < run) run = entered;
        const fresh = run + quantity * unitPrices[unit];
        made += holding;
        if (fresh < made) made = fresh;
        if (made < costs[arrival]) costs[arrival] = made;
      }
    }
    for (let period = first; period <= last; period++) this.#buyerCosts[period] += costs[period];
  }

  /** Finds the line's cheapest way again, for one period, and adds what it takes to the pressure. */
  #takeLine({ quantity, holding, leadTime, stock, sources }: Line, delivery: number): void {
    const { fees } = this.#market;
    const { prices, pressure } = this.#round;
    let least = stock < 0 ? Infinity : quantity * this.#stockPrices[stock + delivery];
    let best = -1;
    let begun = -1;
    let ended = 0;
    for (let k = 0; k < sources.length; k++) {
      let { fees: fee, units: unit } = sources[k];
      let run = 0;
      let entry = -1;
      for (let period = 0; period + leadTime <= delivery; period++, fee += 2, unit++) {
        run += prices[fees[fee + 1]];
        if (prices[fees[fee]] < run) {
          run = prices[fees[fee]];
          entry = period;
        }
        const cost = run + quantity * this.#unitPrices[unit] + holding * (delivery - leadTime - period);
        if (cost >= least) continue;
        least = cost;
        best = k;
        begun = entry;
        ended = period;
      }
    }
    if (best < 0) return void (pressure[this.#stockFrom[stock + delivery]] += quantity);
    const source = sources[best];
    pressure[source.time + ended] += quantity * source.unitTime;
    if (begun >= 0) pressure[fees[source.fees + 2 * begun]]++;
    for (let period = begun + 1; period <= ended; period++) pressure[fees[source.fees + 2 * period + 1]]++;
  }
}
