import { CLEAN, type PlantMachine } from "@lotsmith/core";

/** Where a lot would add least to a period's changeovers. Arrays are by period. */
export interface Openings {
  position: Int32Array;
  /** `Infinity` where the period can take no lot of the route. */
  cost: Float64Array;
  time: Float64Array;
  /** What it adds to the period's lot and the one before, if they are one run across the periods' edge. */
  joining: Float64Array;
}

/** One machine's side of a draft: the order of its lots, and the time that they take. A route has one lot a period. */
export class Line {
  readonly machine: PlantMachine;
  /** Stands for a clean machine, and for the end of the horizon. Changing from it is a start-up, and to it takes no time. */
  readonly nothing: number;
  /** By period: how many lots it has, and the time of those and of the changeovers into them. */
  readonly counts: Int32Array;
  readonly load: Float64Array;
  /** Of that time, what goes on production. */
  readonly making: Float64Array;
  /** By `period × stride + position`, a route; and by `route × periods + period`, a quantity or NaN for no lot. */
  readonly routes: Int32Array;
  readonly quantities: Float64Array;
  readonly stride: number;
  /** The cost and then the time of each changeover, from `2 × (from × stride + to)`. */
  readonly changeovers: Float64Array;

  /**
   * `forbidden` is what a forbidden changeover costs here. Being finite, it draws in a lot that can bridge it. `next` is
   * the route of a lot that follows the horizon.
   */
  constructor(machine: PlantMachine, forbidden: number, next = CLEAN) {
    const periods = machine.capacity.length;
    this.machine = machine;
    this.nothing = machine.routes.length;
    this.stride = machine.routes.length + 1;
    this.counts = new Int32Array(periods);
    this.load = new Float64Array(periods);
    this.making = new Float64Array(periods);
    this.routes = new Int32Array(periods * this.stride);
    this.quantities = new Float64Array(periods * machine.routes.length).fill(NaN);
    this.changeovers = new Float64Array(2 * this.stride ** 2);
    [...machine.changeoverCost, machine.startUpCost].forEach((costs, from) => {
      const times = machine.changeoverTime[from] ?? machine.startUpTime;
      for (let to = 0, at = 2 * from * this.stride; to < costs.length; to++) {
        this.changeovers[at++] = Math.min(costs[to], forbidden);
        this.changeovers[at++] = times[to];
      }
      if (next !== CLEAN && machine.carryover)
        this.changeovers[2 * (from * this.stride + this.nothing)] = Math.min(costs[next], forbidden);
    });
  }

  /** Of a changeover, with its time at a price. */
  price(from: number, to: number, timePrice: number): number {
    const at = 2 * (from * this.stride + to);
    return this.changeovers[at] + timePrice * this.changeovers[at + 1];
  }

  quantity(period: number, route: number): number {
    return this.quantities[route * this.counts.length + period] || 0;
  }

  has(period: number, route: number): boolean {
    return this.quantities[route * this.counts.length + period] >= 0;
  }

  /** The period's routes in running order, as a view. */
  sequence(period: number): Int32Array {
    return this.routes.subarray(period * this.stride, period * this.stride + this.counts[period]);
  }

  /** The setup that a period starts with. */
  setupBefore(period: number): number {
    const { carryover, initialRoute } = this.machine;
    if (!carryover && period > 0) return this.nothing;
    for (let earlier = period - 1; earlier >= 0; earlier--)
      if (this.counts[earlier] > 0) return this.routes[earlier * this.stride + this.counts[earlier] - 1];
    return initialRoute === CLEAN ? this.nothing : initialRoute;
  }

  /** The next period whose first changeover depends on how this one ends, or -1. */
  periodAfter(period: number): number {
    if (!this.machine.carryover) return -1;
    for (let later = period + 1; later < this.counts.length; later++)
      if (this.counts[later] > 0) return later;
    return -1;
  }

  /** What a lot would add to the changeovers at a position, with time at a price. */
  detour(period: number, position: number, route: number, timePrice: number): number {
    const start = period * this.stride;
    const from = position > 0 ? this.routes[start + position - 1] : this.setupBefore(period);
    const after = position < this.counts[period] ? period : this.periodAfter(period);
    const to =
      after < 0 ? this.nothing : this.routes[after === period ? start + position : after * this.stride];
    return (
      this.price(from, route, timePrice) + this.price(route, to, timePrice) - this.price(from, to, timePrice)
    );
  }

  /** Removes every lot. */
  empty(): void {
    for (const totals of [this.counts, this.load, this.making]) totals.fill(0);
    this.quantities.fill(NaN);
  }

  /** Removes a route's lots, but for the pinned ones. */
  clear(route: number): void {
    const { pinned } = this.machine.routes[route];
    for (let period = 0; period < pinned.length; period++)
      if (this.has(period, route) && pinned[period] === 0) this.remove(period, route);
  }

  insert(period: number, position: number, route: number, quantity: number): void {
    this.#book(period, position, position, route, quantity, 1);
    const { routes } = this;
    const start = period * this.stride;
    for (let at = start + this.counts[period]++; at > start + position; at--) routes[at] = routes[at - 1];
    routes[start + position] = route;
    this.quantities[route * this.counts.length + period] = quantity;
  }

  remove(period: number, route: number): void {
    const { routes } = this;
    const start = period * this.stride;
    let at = start;
    while (routes[at] !== route) at++;
    this.#book(period, at - start, at - start + 1, route, this.quantity(period, route), -1);
    for (const end = start + --this.counts[period]; at < end; at++) routes[at] = routes[at + 1];
    this.quantities[route * this.counts.length + period] = NaN;
  }

  /** Lets the period's lots from `middle` up to `end` run before those from `start` up to `middle`. */
  swapStretches(period: number, start: number, middle: number, end: number): void {
    this.#bookChangeovers(period, -1);
    const first = period * this.stride;
    reverse(this.routes, first + start, first + middle);
    reverse(this.routes, first + middle, first + end);
    reverse(this.routes, first + start, first + end);
    this.#bookChangeovers(period, 1);
  }

  /** Fills `openings` for a route that has no lots but pinned ones, with time priced by period. */
  findOpenings(route: number, timePrices: Float64Array, { position, cost, time, joining }: Openings): void {
    const { changeovers, routes, counts, stride, nothing } = this;
    const { maxLots, carryover } = this.machine;
    const onward = 2 * route * stride;
    let opening = this.setupBefore(0);
    for (let period = 0, after = 0, toEdge = Infinity; period < counts.length; period++) {
      const start = period * stride;
      const count = counts[period];
      if (after >= 0 && after <= period) after = this.periodAfter(period);
      // The free place after the period's lots holds what follows them, so that the loop needs no special case.
      routes[start + count] = after < 0 ? nothing : routes[after * stride];
      const price = timePrices[period];
      let least = Infinity;
      let best = 0;
      let added = 0;
      for (let at = 0, row = 2 * opening * stride; at <= count; at++) {
        const to = 2 * routes[start + at];
        const addedTime =
          changeovers[row + 2 * route + 1] + changeovers[onward + to + 1] - changeovers[row + to + 1];
        added =
          changeovers[row + 2 * route] + changeovers[onward + to] - changeovers[row + to] + price * addedTime;
        if (added < least) {
          least = added;
          best = at;
          time[period] = addedTime;
        }
        row = to * stride;
      }
      position[period] = best;
      joining[period] = toEdge - least;
      toEdge = carryover ? added - least : Infinity;
      cost[period] = count < maxLots && !this.has(period, route) ? least - price * time[period] : Infinity;
      opening = !carryover ? nothing : count > 0 ? routes[start + count - 1] : opening;
    }
  }

  #time(from: number, to: number): number {
    return this.changeovers[2 * (from * this.stride + to) + 1];
  }

  /** Adds to the load, or takes off it, a lot that comes after the first `before` lots and ahead of lot `next`. */
  #book(period: number, before: number, next: number, route: number, quantity: number, sign: number): void {
    const { setupTime, unitTime } = this.machine.routes[route];
    const from = before > 0 ? this.routes[period * this.stride + before - 1] : this.setupBefore(period);
    this.load[period] += sign * (setupTime + unitTime * quantity + this.#time(from, route));
    this.making[period] += sign * unitTime * quantity;
    const nextPeriod = next < this.counts[period] ? period : this.periodAfter(period);
    if (nextPeriod < 0) return;
    const to = this.routes[nextPeriod * this.stride + (nextPeriod === period ? next : 0)];
    this.load[nextPeriod] += sign * (this.#time(route, to) - this.#time(from, to));
  }

  #bookChangeovers(period: number, sign: number): void {
    let from = this.setupBefore(period);
    for (let at = period * this.stride, end = at + this.counts[period]; at < end; from = this.routes[at++])
      this.load[period] += sign * this.#time(from, this.routes[at]);
    const after = this.periodAfter(period);
    if (after >= 0) this.load[after] += sign * this.#time(from, this.routes[after * this.stride]);
  }
}

function reverse(values: Int32Array, start: number, end: number): void {
  for (let low = start, high = end - 1; low < high; low++, high--) {
    const held = values[low];
    values[low] = values[high];
    values[high] = held;
  }
}
