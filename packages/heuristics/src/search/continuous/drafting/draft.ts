import { canBegin, isOpenIn, type Plant, Random, range, type Schedule, usesFeature } from "@lotsmith/core";
import { DRAFTS, FAMILY_VISITS, STAGED_DRAFTS } from "../../tuning/drafts.ts";
import { CrewCharge } from "./crew-charge.ts";
import { FamilyPlanner, type Group } from "./family-planner.ts";
import { Line } from "./line.ts";
import { lotsOn, takeLots } from "./line-lots.ts";
import { LotTiming, type Needs, type Offer, type TimedLot } from "./lot-timing.ts";
import { stepPrices } from "./price-steps.ts";
import { resequence } from "./resequence.ts";
import { scalesOf } from "./scales.ts";
import { depthsOf, withoutRepeats } from "./stages.ts";
import { DECLINED, emptyNeeds, Stock } from "./stock.ts";
import { TimeCharge } from "./time-charge.ts";

const NOISE = 1e-9;

/** Logistic noise on the cost of each lot makes the cheapest choice about as random as annealing at that temperature. */
const JITTER_MASK = 4095;
const JITTER = Float64Array.from(new Random(1).shuffled(range(JITTER_MASK + 1)), (k) =>
  Math.log((k + 0.5) / (JITTER_MASK + 0.5 - k)),
);

/** For a draft of a part of a plant. */
export interface DraftSetting {
  /** By machine and period, from an earlier draft. */
  timePrices?: ArrayLike<number>[];
  /** By period. It is then fixed, and stands in for the warehouse's limit. */
  rent?: number[];
  /** Products from this one on keep their lots. */
  firstHeld?: number;
  /** Whether annealing gives the plan its shape anyway. It then leaves families' visits and shared excess to that. */
  isOnlyAStart?: boolean;
  /** Where the plant's periods are followed by others: each machine's next route or `CLEAN`, and how many. */
  sequel?: { routes: number[]; periods: number };
}

/**
 * A plan whose lots each serve whole periods, with time and warehouse room priced instead of limited. That needs no
 * linear program, so a whole product is planned afresh in microseconds, however large the plant. It has a good plan's
 * shape, and wants sizing under the real limits.
 */
export class Draft {
  readonly lines: Line[];
  readonly charges: TimeCharge[];
  /** About what a lot costs, whatever its size. */
  readonly usualLotCost: number;
  sweeps = 0;
  readonly #plant: Plant;
  readonly #random: Random;
  readonly #timing: LotTiming;
  readonly #families: FamilyPlanner;
  readonly #offers: Offer[];
  readonly #needs: Needs;
  readonly #lots: TimedLot[] = [];
  readonly #timePrices: Float64Array;
  readonly #stock: Stock;
  readonly #crews: CrewCharge;
  /** Parents before components. Products are in the order of their first machine, so that its tables stay in the processor's cache. */
  readonly #stages: { groups: Group[]; products: number[] }[];
  readonly #overloadPrices: number[];
  readonly #hasLimits: boolean;
  #replans = 0;
  #steps = 0;

  constructor(
    stated: Plant,
    start: Schedule,
    random: Random,
    { timePrices, rent, firstHeld = stated.products.length, isOnlyAStart = false, sequel }: DraftSetting = {},
  ) {
    const plant = withoutRepeats(stated);
    const { machines, products, periods, orders } = plant;
    const scales = scalesOf(plant);
    const byPeriod = (): Float64Array => new Float64Array(periods);
    [this.#plant, this.#random, this.usualLotCost] = [plant, random, scales.lotCost];
    this.lines = machines.map((machine, m) => new Line(machine, scales.forbidden, sequel?.routes[m]));
    this.charges = machines.map((machine, m) => new TimeCharge(machine, scales.stiffness[m]));
    this.#hasLimits = (["shared resources", "routes for some periods only", "a largest lot"] as const).some(
      (feature) => usesFeature(plant, feature),
    );
    this.#overloadPrices = isOnlyAStart ? machines.map(() => 0) : scales.overloadPrices;
    this.#timing = new LotTiming(periods);
    this.#crews = new CrewCharge(plant, this.lines, scales.lotCost);
    this.#stock = new Stock(plant, this.lines, this.#crews, scales, rent, sequel?.periods);
    this.#families = new FamilyPlanner(
      plant,
      this.lines,
      this.charges,
      this.#stock,
      isOnlyAStart ? 0 : firstHeld,
    );
    this.#offers = range(products.reduce((most, product) => Math.max(most, product.machines.length), 0)).map(
      () => ({
        position: new Int32Array(periods),
        cost: byPeriod(),
        time: byPeriod(),
        firstPrice: byPeriod(),
        freeTime: byPeriod(),
        line: this.lines[0],
        charge: this.charges[0],
        route: 0,
        terms: machines[0].routes[0],
      }),
    );
    [this.#needs, this.#timePrices] = [emptyNeeds(periods), byPeriod()];
    timePrices?.forEach((prices, m) => this.charges[m].prices.set(prices));
    const depths = depthsOf(plant);
    const made = range(firstHeld).filter((product) => products[product].machines.length > 0);
    const depthOf = ({ machine, routes }: Group): number =>
      Math.min(...routes.map((route) => depths[machines[machine].routes[route].product]));
    this.#stages = [...new Set(depths)]
      .sort((a, b) => a - b)
      .map((depth) => ({
        groups: this.#families.groups.filter((group) => depthOf(group) === depth),
        products: made
          .filter((product) => depths[product] === depth)
          .sort((a, b) => products[a].machines[0] - products[b].machines[0]),
      }));
    orders.forEach(({ required, last }, order) => required && this.#stock.deliver(order, last));
    for (const { order, period } of start.deliveries) this.#stock.deliver(order, period);
    takeLots(this.lines, start.lots);
  }

  /** Counts work without the clock. */
  get steps(): number {
    return (this.#steps + this.#timing.steps + this.#families.steps) / DRAFTS.stepsInAStep;
  }

  /** Plans every product and order once more, each against the others as they stand. */
  sweep(temperature: number, shouldStop: () => boolean): void {
    const random = this.#random;
    this.sweeps++;
    for (const { groups, products } of this.#stages)
      if (!this.#sweepStage(groups, products, temperature, shouldStop)) return;
    this.#plant.orders.forEach((_, each) => this.#reconsider(each));
    this.lines.forEach((line, m) => {
      line.counts.forEach((count, period) => {
        const tries = Math.floor(count * DRAFTS.stretchesPerLot + random.fraction());
        resequence(line, period, this.#timePrice(m, period), temperature, random, tries);
        this.#steps += 4 * tries * count;
      });
    });
    stepPrices(this.charges, this.lines, this.#overloadPrices);
    this.#crews.update(true);
    this.#stock.adjustPrices(
      (m, period) =>
        this.#timePrice(m, period) + this.#crews.production[m][period] - this.#crews.changeover[m][period],
    );
  }

  /** Sweeps while cooling geometrically. Heat is in usual costs of a lot, and `progress` runs from 0 to 1. */
  cool(
    { hot, cold }: { hot: number; cold: number },
    progress: () => number,
    shouldStop: () => boolean,
  ): void {
    do this.sweep(this.usualLotCost * hot * (cold / hot) ** Math.min(1, progress()), shouldStop);
    while (progress() < 1);
  }

  get rent(): number[] {
    return [...this.#stock.rent];
  }

  schedule(): Schedule {
    return {
      lots: lotsOn(this.lines),
      deliveries: this.#stock.deliveries.flatMap((period, order) =>
        period === DECLINED ? [] : { order, period },
      ),
    };
  }

  /** False if it was stopped. */
  #sweepStage(groups: Group[], order: number[], temperature: number, shouldStop: () => boolean): boolean {
    const random = this.#random;
    const planned = new Set<number>();
    for (const group of groups) {
      for (const product of this.#replanFamily(group, temperature)) planned.add(product);
      if (shouldStop()) return false;
    }
    for (let k = 0; k < order.length; k++) {
      // A little shuffling, so that no product always chooses first.
      const other = Math.min(order.length - 1, k + random.below(4));
      [order[k], order[other]] = [order[other], order[k]];
      if (!planned.has(order[k])) this.#replan(order[k], temperature);
      if (k % 64 === 63 && shouldStop()) return false;
    }
    return true;
  }

  /** Tries another period for an order, or declining it, and keeps what costs less with its products planned afresh. */
  #reconsider(order: number): void {
    const { lines, first, last, revenue, required } = this.#plant.orders[order];
    const held = this.#stock.deliveries[order];
    const drawn = this.#random.integer(first, last);
    const other = drawn !== held ? drawn : required ? held : DECLINED;
    if (other === held) return;
    const costAt = (period: number): number => {
      for (const { product } of lines) this.#takeOut(product);
      this.#stock.deliver(order, period);
      return lines.reduce(
        (total, { product }) => total + this.#putIn(product, 0),
        period === DECLINED ? 0 : -revenue[period - first],
      );
    };
    if (costAt(held) <= costAt(other)) costAt(held);
  }

  #replan(product: number, temperature: number): void {
    if (this.#replans++ % STAGED_DRAFTS.productsBetweenCrewPrices === 0) this.#crews.update(false);
    this.#takeOut(product);
    this.#putIn(product, temperature);
  }

  /** Times a machine's visits to a family afresh, and plans each product around them. Returns the products. */
  #replanFamily(group: Group, temperature: number): number[] {
    const line = this.lines[group.machine];
    const products = this.#random.shuffled(group.routes).map((route) => line.machine.routes[route].product);
    for (const product of products) {
      line.clear(line.machine.routeOf[product]);
    }
    // Its empty lots hold the visits open, so it goes last.
    const marker = products.at(-1)!;
    this.#families.markVisits(
      group,
      this.#offerOf(this.#offers[0], group.machine, marker, temperature * FAMILY_VISITS.heat),
    );
    for (const product of products) this.#replan(product, temperature);
    return products;
  }

  #takeOut(product: number): void {
    for (const machine of this.#plant.products[product].machines)
      this.lines[machine].clear(this.#plant.machines[machine].routeOf[product]);
  }

  /** Gives a product that has been taken out its best lots, with noise on their costs. Returns what they cost. */
  #putIn(product: number, temperature: number): number {
    const { machines, batchSize } = this.#plant.products[product];
    const offers = machines.map((machine, k) =>
      this.#offerOf(this.#offers[k], machine, product, temperature),
    );
    const { due } = this.#stock.findNeeds(product, this.#needs);
    const cost = this.#timing.choose(this.#needs, offers, this.#lots);
    let owed = 0;
    for (let k = this.#lots.length - 1; k >= 0; k--) {
      const { offer, period, first, last } = this.#lots[k];
      for (let served = first; served <= last; served++) owed += due[served];
      if (owed <= NOISE) continue;
      const quantity = Math.max(
        offer.terms.minLot,
        batchSize ? batchSize * Math.ceil(owed / batchSize - NOISE) : owed,
      );
      offer.line.insert(period, offer.position[period], offer.route, quantity);
      owed -= quantity;
    }
    return cost;
  }

  /** Of changing over. Time is never quite free, so that it settles ties. */
  #timePrice(machine: number, period: number): number {
    return (
      this.charges[machine].marginal(period, this.lines[machine].load[period]) +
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
    const [line, charge] = [this.lines[machine], this.charges[machine]];
    offer.line = line;
    offer.charge = charge;
    offer.route = line.machine.routeOf[product];
    offer.terms = line.machine.routes[offer.route];
    const { periods } = this.#plant;
    for (let period = 0; period < periods; period++) {
      this.#timePrices[period] = this.#timePrice(machine, period);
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
