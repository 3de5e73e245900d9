import { canBegin, isOpenIn, type Plant, Random, range, usesFeature } from "@lotsmith/core";
import type { CrewCharge } from "./crew-charge.ts";
import type { Line } from "./line.ts";
import { LotTiming, type Needs, type Offer, type TimedLot } from "./lot-timing.ts";
import { emptyNeeds, type Stock } from "./stock.ts";
import type { TimeCharge } from "./time-charge.ts";

const NOISE = 1e-9;

/** Logistic noise on the cost of each lot makes the cheapest choice about as random as annealing at that temperature. */
const JITTER_MASK = 4095;
const JITTER = Float64Array.from(new Random(1).shuffled(range(JITTER_MASK + 1)), (k) =>
  Math.log((k + 0.5) / (JITTER_MASK + 0.5 - k)),
);

/** The parts of a draft that its planners work on. */
export interface DraftParts {
  plant: Plant;
  lines: Line[];
  charges: TimeCharge[];
  crews: CrewCharge;
  stock: Stock;
}

/** Plans one product on all its machines, against the others as they stand. */
export class ProductPlanner {
  readonly #plant: Plant;
  readonly #lines: Line[];
  readonly #charges: TimeCharge[];
  readonly #crews: CrewCharge;
  readonly #stock: Stock;
  readonly #random: Random;
  readonly #timing: LotTiming;
  readonly #offers: Offer[];
  readonly #needs: Needs;
  readonly #lots: TimedLot[] = [];
  readonly #timePrices: Float64Array;
  readonly #hasLimits: boolean;
  #steps = 0;

  constructor({ plant, lines, charges, crews, stock }: DraftParts, random: Random) {
    const { machines, products, periods } = plant;
    const byPeriod = (): Float64Array => new Float64Array(periods);
    [this.#plant, this.#lines, this.#charges] = [plant, lines, charges];
    [this.#crews, this.#stock, this.#random] = [crews, stock, random];
    this.#timing = new LotTiming(periods);
    this.#hasLimits = (["shared resources", "routes for some periods only", "a largest lot"] as const).some(
      (feature) => usesFeature(plant, feature),
    );
    this.#offers = range(products.reduce((most, product) => Math.max(most, product.machines.length), 0)).map(
      () => ({
        position: new Int32Array(periods),
        cost: byPeriod(),
        time: byPeriod(),
        joining: byPeriod(),
        opened: byPeriod(),
        openedFirst: new Int32Array(periods),
        firstPrice: byPeriod(),
        freeTime: byPeriod(),
        line: lines[0],
        charge: charges[0],
        route: 0,
        terms: machines[0].routes[0],
      }),
    );
    [this.#needs, this.#timePrices] = [emptyNeeds(periods), byPeriod()];
  }

  get steps(): number {
    return this.#steps + this.#timing.steps;
  }

  takeOut(product: number): void {
    for (const machine of this.#plant.products[product].machines)
      this.#lines[machine].clear(this.#plant.machines[machine].routeOf[product]);
  }

  /** Gives a product that has been taken out its best lots, with noise on their costs. Returns what they cost. */
  putIn(product: number, temperature: number): number {
    const { machines, batchSize } = this.#plant.products[product];
    const offers = machines.map((machine, k) =>
      this.#offerOf(this.#offers[k], machine, product, temperature),
    );
    const { due } = this.#stock.findNeeds(product, this.#needs);
    const cost = this.#timing.choose(this.#needs, offers, this.#lots);
    let owed = 0;
    for (let k = this.#lots.length - 1; k >= 0; k--) {
      const { offer, period, edge, first, last } = this.#lots[k];
      for (let served = first; served <= last; served++) owed += due[served];
      if (owed <= NOISE) continue;
      const quantity = Math.max(
        offer.terms.minLot,
        batchSize ? batchSize * Math.ceil(owed / batchSize - NOISE) : owed,
      );
      const position = !edge ? offer.position[period] : edge === "end" ? offer.line.counts[period] : 0;
      offer.line.insert(period, position, offer.route, quantity);
      owed -= quantity;
    }
    return cost;
  }

  /** Valid until the next call of this or `putIn`. */
  offer(machine: number, product: number, temperature: number): Offer {
    return this.#offerOf(this.#offers[0], machine, product, temperature);
  }

  /** Of changing over. Time is never quite free, so that it settles ties. */
  timePrice(machine: number, period: number): number {
    return (
      this.#charges[machine].marginal(period, this.#lines[machine].load[period]) +
      this.#crews.changeover[machine][period] +
      NOISE
    );
  }

  /** Adds the crews' time to an offer, and takes out the periods in which the route cannot begin a lot. */
  #limit({ cost, time, terms, line }: Offer, machine: number): void {
    const mayBegin = canBegin(line.machine, terms);
    for (let period = 0; period < cost.length; period++)
      cost[period] +=
        mayBegin && isOpenIn(terms, period)
          ? this.#crews.changeover[machine][period] * (time[period] + terms.setupTime)
          : Infinity;
  }

  #offerOf(offer: Offer, machine: number, product: number, temperature: number): Offer {
    const [line, charge] = [this.#lines[machine], this.#charges[machine]];
    offer.line = line;
    offer.charge = charge;
    offer.route = line.machine.routeOf[product];
    offer.terms = line.machine.routes[offer.route];
    const { periods } = this.#plant;
    for (let period = 0; period < periods; period++) {
      this.#timePrices[period] = this.timePrice(machine, period);
      this.#steps += 3 + line.counts[period];
    }
    line.findOpenings(offer.route, this.#timePrices, offer);
    if (this.#hasLimits) this.#limit(offer, machine);
    const jitter = this.#random.below(JITTER.length);
    if (temperature > 0)
      for (let period = 0; period < periods; period++)
        offer.cost[period] += temperature * JITTER[(jitter + period) & JITTER_MASK];
    charge.quote(offer, line.load);
    return offer;
  }
}
