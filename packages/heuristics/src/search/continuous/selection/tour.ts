import { CLEAN, costToChange, type PlantMachine, range, sum, timeToChange } from "@lotsmith/core";
import { SELECTION } from "../../tuning/market.ts";
import { timeSold } from "../bound/prices/relaxation.ts";

export interface TourTerms {
  /** By period. They settle where overtime is worked, and what a changeover's time counts in choosing a lot's place. */
  timePrices: number[];
  /** What a forbidden changeover counts as. */
  forbidden: number;
  /** For doing a unit of time a period early. */
  earliness: number;
}

/**
 * One machine's lots in running order, each with the period by which it is due. What overfills a period slides into the one
 * before, which leaves the order as it is. Only what then overfills the first period is an excess.
 */
export class Tour {
  readonly machine: PlantMachine;
  length = 0;
  /** By place. */
  readonly routes: Int32Array;
  readonly periods: Int32Array;
  /** As `[route * periods + period]`, the number of lots. */
  readonly counts: Uint16Array;
  /** By period: the time that it has, and its load less that. The book adds the time of making. */
  readonly capacity: number[];
  readonly overload: Float64Array;
  excessPrice = 0;
  /** What the place that was last chosen adds. */
  added = 0;
  readonly #terms: TourTerms;
  /** As `[from * stride + to]`, with the lot's setup. The last route stands for a clean machine, and for the end. */
  readonly #costs: Float64Array;
  readonly #times: Float64Array;
  readonly #stride: number;
  /** The excess at which its price has doubled. Orders share their changeovers, so at one price they would all be taken or none. */
  readonly #leeway: number;
  /** By period, the place of its first lot. It ends with the length. */
  readonly #starts: Int32Array;
  #changeovers = 0;

  constructor(machine: PlantMachine, terms: TourTerms) {
    const { routes } = machine;
    const count = terms.timePrices.length;
    [this.machine, this.#terms, this.#stride] = [machine, terms, routes.length + 1];
    [this.routes, this.periods] = range(2).map(() => new Int32Array(2 * routes.length * count));
    this.counts = new Uint16Array(routes.length * count);
    this.#starts = new Int32Array(count + 1);
    this.capacity = terms.timePrices.map((price, period) => timeSold(machine, period, price));
    this.#leeway = SELECTION.leeway * sum(this.capacity) || 1;
    this.overload = Float64Array.from(this.capacity, (time) => -time);
    [this.#costs, this.#times] = range(2).map(() => new Float64Array(this.#stride ** 2));
    [...routes.keys(), CLEAN].forEach((from, row) =>
      routes.forEach(({ setupCost, setupTime }, to) => {
        const cost = costToChange(machine, from, to);
        this.#costs[row * this.#stride + to] = setupCost + (cost < Infinity ? cost : terms.forbidden);
        this.#times[row * this.#stride + to] = setupTime + timeToChange(machine, from, to);
      }),
    );
  }

  get cost(): number {
    const { overload } = this;
    let cost = this.#changeovers;
    for (let period = overload.length - 1, ahead = 0; period >= 0; period--) {
      ahead = Math.max(0, ahead + overload[period]);
      cost += ahead * (period > 0 ? this.#terms.earliness : this.excessPrice * (1 + ahead / this.#leeway));
    }
    return cost;
  }

  /** For so many more lots in a period. */
  hasRoom(period: number, count = 1): boolean {
    const lots = this.#starts[period + 1] - this.#starts[period];
    return lots + count <= this.machine.maxLots && this.length + count <= this.routes.length;
  }

  start(period: number): number {
    return this.#starts[period];
  }

  /** Of the changeover into the lot at a place. */
  timeInto(place: number): number {
    return this.#times[this.#setupAt(place, this.periods[place]) + this.routes[place]];
  }

  insert(place: number, route: number, period: number): void {
    const { routes, periods } = this;
    this.#book(place, -1);
    for (let at = this.length++; at > place; at--) {
      routes[at] = routes[at - 1];
      periods[at] = periods[at - 1];
    }
    routes[place] = route;
    periods[place] = period;
    this.#count(route, period, 1);
    this.#book(place, 1);
    this.#book(place + 1, 1);
  }

  remove(place: number): void {
    const { routes, periods } = this;
    this.#book(place, -1);
    this.#book(place + 1, -1);
    this.#count(routes[place], periods[place], -1);
    this.length--;
    for (let at = place; at < this.length; at++) {
      routes[at] = routes[at + 1];
      periods[at] = periods[at + 1];
    }
    this.#book(place, 1);
  }

  /** Where in a period lots from route `first` to route `last` add least, other than at `barred`; -1 if nowhere. */
  bestPlace(first: number, last: number, period: number, barred = -1): number {
    let best = -1;
    this.added = Infinity;
    for (let place = this.#starts[period]; place <= this.#starts[period + 1]; place++) {
      const added = this.#detour(place, place, first, last, period);
      if (added >= this.added || place === barred) continue;
      this.added = added;
      best = place;
    }
    return best;
  }

  /** What the changeovers save if the lot at a place goes. */
  saving(place: number): number {
    return this.#detour(place, place + 1, this.routes[place], this.routes[place], this.periods[place]);
  }

  /** Of going through some lots between the setup at place `from` and the lot at place `to`. */
  #detour(from: number, to: number, first: number, last: number, period: number): number {
    const { length, machine, periods } = this;
    const row = this.#setupAt(from, period);
    const follows = to < length && (machine.carryover || periods[to] === period);
    const next = follows ? this.routes[to] : this.#stride - 1;
    const into = row + first;
    const onward = last * this.#stride + next;
    const costs = this.#costs;
    const times = this.#times;
    const time = times[into] + times[onward] - times[row + next];
    return costs[into] + costs[onward] - costs[row + next] + this.#terms.timePrices[period] * time;
  }

  /** The row of the setup that a lot of the period finds at a place. */
  #setupAt(place: number, period: number): number {
    const { carryover, initialRoute } = this.machine;
    const isKept = carryover || period === (place > 0 ? this.periods[place - 1] : 0);
    const setup = !isKept ? CLEAN : place > 0 ? this.routes[place - 1] : initialRoute;
    return this.#stride * (setup === CLEAN ? this.#stride - 1 : setup);
  }

  #book(place: number, sign: number): void {
    if (place >= this.length) return;
    const period = this.periods[place];
    const change = this.#setupAt(place, period) + this.routes[place];
    this.#changeovers += sign * this.#costs[change];
    this.overload[period] += sign * this.#times[change];
  }

  #count(route: number, period: number, sign: number): void {
    this.counts[route * this.overload.length + period] += sign;
    for (let later = period + 1; later < this.#starts.length; later++) this.#starts[later] += sign;
  }
}
