import { type Plant, Random, range, type Schedule, type ScheduledLot } from "@lotsmith/core";
import { DRAFTS } from "../../tuning/continuous.ts";
import { adjustedRent, usualRent } from "../sizing/rent.ts";
import { Line } from "./line.ts";
import { LotTiming, type Needs, type Offer, type TimedLot } from "./lot-timing.ts";
import { resequence } from "./resequence.ts";
import { scalesOf } from "./scales.ts";
import { TimeCharge } from "./time-charge.ts";

const DECLINED = -1;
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
  readonly #offers: Offer[];
  readonly #needs: Needs;
  readonly #lots: TimedLot[] = [];
  readonly #timePrices: Float64Array;
  readonly #neverLate: number[];
  readonly #deliveries: number[];
  /** By product, then period: what delivered orders take. Absent for a product that no order names. */
  readonly #shipped: (Float64Array | undefined)[];
  /** By period: the warehouse room in use, and its price. */
  readonly #stored: Float64Array;
  readonly #rent: Float64Array;
  readonly #hasWarehouse: boolean;
  readonly #usualRent: number;
  /** In the order of their first machine, so that one machine's tables stay in the processor's cache. */
  readonly #byMachine: number[];
  #steps = 0;

  constructor(
    plant: Plant,
    start: Schedule,
    random: Random,
    { timePrices, rent, firstHeld = plant.products.length }: DraftSetting = {},
  ) {
    const { machines, products, periods, orders } = plant;
    const scales = scalesOf(plant);
    const byPeriod = (): Float64Array => new Float64Array(periods);
    [this.#plant, this.#random, this.usualLotCost] = [plant, random, scales.lotCost];
    [this.#neverLate, this.#usualRent] = [scales.neverLate, usualRent(plant)];
    this.lines = machines.map((machine) => new Line(machine, scales.forbidden));
    this.charges = machines.map((machine, m) => new TimeCharge(machine, scales.stiffness[m]));
    this.#timing = new LotTiming(periods);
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
    this.#needs = { due: byPeriod(), lateCost: byPeriod(), keptUntil: new Float64Array(periods + 1) };
    [this.#timePrices, this.#stored, this.#rent] = [byPeriod(), byPeriod(), byPeriod()];
    timePrices?.forEach((prices, m) => this.charges[m].prices.set(prices));
    this.#rent.set(rent ?? []);
    this.#hasWarehouse = !rent && plant.warehouseCapacity.some(Number.isFinite);
    this.#byMachine = range(firstHeld).sort(
      (a, b) => (products[a].machines[0] ?? 0) - (products[b].machines[0] ?? 0),
    );
    this.#shipped = products.map(() => undefined);
    this.#deliveries = orders.map(() => DECLINED);
    orders.forEach(({ required, last }, order) => required && this.#deliver(order, last));
    for (const { order, period } of start.deliveries) this.#deliver(order, period);
    this.#takeLots(start.lots);
    products.forEach((_, product) => this.#store(product, 1));
  }

  /** Counts work without the clock. */
  get steps(): number {
    return (this.#steps + this.#timing.steps) / DRAFTS.stepsInAStep;
  }

  /** Plans every product and order once more, each against the others as they stand. */
  sweep(temperature: number, shouldStop: () => boolean): void {
    const random = this.#random;
    const order = this.#byMachine;
    this.sweeps++;
    for (let k = 0; k < order.length; k++) {
      // A little shuffling, so that no product always chooses first.
      const other = Math.min(order.length - 1, k + random.below(4));
      [order[k], order[other]] = [order[other], order[k]];
      this.#replan(order[k], temperature);
      if (k % 64 === 63 && shouldStop()) return;
    }
    this.#plant.orders.forEach((_, each) => this.#reconsider(each));
    this.lines.forEach((line, m) => {
      line.counts.forEach((count, period) => {
        const tries = Math.floor(count * DRAFTS.stretchesPerLot + random.fraction());
        resequence(
          line,
          period,
          this.charges[m].marginal(period, line.load[period]) + NOISE,
          temperature,
          random,
          tries,
        );
        this.#steps += 4 * tries * count;
      });
      this.charges[m].adjust(line.load, DRAFTS.priceStep);
    });
    if (this.#hasWarehouse)
      this.#rent.set(adjustedRent(this.#plant, this.#rent, this.#stored, this.#usualRent, DRAFTS.rentStep));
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
    return [...this.#rent];
  }

  schedule(): Schedule {
    const lots: ScheduledLot[] = [];
    this.lines.forEach((line, machine) =>
      line.counts.forEach((_, period) => {
        for (const route of line.sequence(period))
          lots.push({
            machine,
            period,
            product: line.machine.routes[route].product,
            quantity: line.quantity(period, route),
          });
      }),
    );
    return {
      lots,
      deliveries: this.#deliveries.flatMap((period, order) => (period === DECLINED ? [] : { order, period })),
    };
  }

  #takeLots(lots: ScheduledLot[]): void {
    for (const { machine, period, product, quantity } of lots) {
      const line = this.lines[machine];
      const { routes, routeOf } = line.machine;
      const route = routeOf[product];
      const position = line.has(period, route) ? line.sequence(period).indexOf(route) : -1;
      const earlier = line.quantity(period, route);
      if (position >= 0) line.remove(period, route);
      line.insert(
        period,
        position < 0 ? line.counts[period] : position,
        route,
        routes[route].pinned[period] || earlier + quantity,
      );
    }
    for (const line of this.lines)
      line.machine.routes.forEach(({ pinned }, route) =>
        pinned.forEach((quantity, period) => {
          if (quantity > 0 && !line.has(period, route)) line.insert(period, 0, route, quantity);
        }),
      );
  }

  #deliver(order: number, period: number): void {
    for (const { product, quantity } of this.#plant.orders[order].lines) {
      const shipped = (this.#shipped[product] ??= new Float64Array(this.#plant.periods));
      if (this.#deliveries[order] !== DECLINED) shipped[this.#deliveries[order]] -= quantity;
      if (period !== DECLINED) shipped[period] += quantity;
    }
    this.#deliveries[order] = period;
  }

  /** Tries another period for an order, or declining it, and keeps what costs less with its products planned afresh. */
  #reconsider(order: number): void {
    const { lines, first, last, revenue, required } = this.#plant.orders[order];
    const held = this.#deliveries[order];
    const drawn = this.#random.integer(first, last);
    const other = drawn !== held ? drawn : required ? held : DECLINED;
    if (other === held) return;
    const costAt = (period: number): number => {
      for (const { product } of lines) this.#takeOut(product);
      this.#deliver(order, period);
      return lines.reduce(
        (total, { product }) => total + this.#putIn(product, 0),
        period === DECLINED ? 0 : -revenue[period - first],
      );
    };
    if (costAt(held) <= costAt(other)) costAt(held);
  }

  #replan(product: number, temperature: number): void {
    this.#takeOut(product);
    this.#putIn(product, temperature);
  }

  #takeOut(product: number): void {
    this.#store(product, -1);
    for (const machine of this.#plant.products[product].machines) {
      const line = this.lines[machine];
      const { routes, routeOf } = line.machine;
      const route = routeOf[product];
      const { pinned } = routes[route];
      for (let period = 0; period < pinned.length; period++)
        if (line.has(period, route) && pinned[period] === 0) line.remove(period, route);
    }
  }

  /** Gives a product that has been taken out its best lots, with noise on their costs. Returns what they cost. */
  #putIn(product: number, temperature: number): number {
    const { machines, batchSize } = this.#plant.products[product];
    const offers = machines.map((machine, k) =>
      this.#offerOf(this.#offers[k], machine, product, temperature),
    );
    const { due } = this.#findNeeds(product, offers);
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
    this.#store(product, 1);
    return cost;
  }

  #offerOf(offer: Offer, machine: number, product: number, temperature: number): Offer {
    const [line, charge] = [this.lines[machine], this.charges[machine]];
    offer.line = line;
    offer.charge = charge;
    offer.route = line.machine.routeOf[product];
    offer.terms = line.machine.routes[offer.route];
    const { periods } = this.#plant;
    for (let period = 0; period < periods; period++) {
      // Time is never quite free, so that it settles ties.
      this.#timePrices[period] = charge.marginal(period, line.load[period]) + NOISE;
      this.#steps += 3 + line.counts[period];
    }
    line.findOpenings(offer.route, this.#timePrices, offer);
    const jitter = this.#random.below(JITTER.length);
    if (temperature > 0)
      for (let period = 0; period < periods; period++)
        offer.cost[period] += temperature * JITTER[(jitter + period) & JITTER_MASK];
    charge.quote(offer, line.load);
    return offer;
  }

  /** What must be made by each period, beyond initial stock and pinned lots, to meet demand, orders and safety stock. */
  #findNeeds(product: number, offers: Offer[]): Needs {
    const { demand, initialNet, safetyStock, shortfallCost, holdingCost, backlogCost, room } =
      this.#plant.products[product];
    const { due, lateCost, keptUntil } = this.#needs;
    const shipped = this.#shipped[product];
    for (let period = 0, short = -initialNet, most = 0; period < due.length; period++) {
      const ordered = shipped ? shipped[period] : 0;
      short += demand[period] + ordered;
      for (let k = 0; k < offers.length; k++) short -= offers[k].terms.pinned[period];
      const wanted = short + (shortfallCost > holdingCost ? safetyStock[period] : 0);
      due[period] = wanted > most + NOISE ? wanted - most : 0;
      most += due[period];
      lateCost[period] =
        ordered > NOISE ? this.#neverLate[product] : Math.min(backlogCost, this.#neverLate[product]);
      keptUntil[period + 1] = keptUntil[period] + holdingCost + room * this.#rent[period];
    }
    return this.#needs;
  }

  /** Adds a product's stock to the warehouse, or takes it out. */
  #store(product: number, sign: number): void {
    if (!this.#hasWarehouse) return;
    const { demand, initialNet, machines, room } = this.#plant.products[product];
    for (let period = 0, net = initialNet; period < demand.length; period++) {
      net -= demand[period] + (this.#shipped[product]?.[period] ?? 0);
      for (const m of machines) {
        net += this.lines[m].quantity(period, this.lines[m].machine.routeOf[product]);
      }
      this.#stored[period] += sign * room * Math.max(0, net);
    }
  }
}
