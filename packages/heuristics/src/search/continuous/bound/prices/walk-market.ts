import {
  canChangeOver,
  changeoverOf,
  CLEAN,
  costToChange,
  newLotTime,
  type Plant,
  type PlantMachine,
  range,
  timeToChange,
} from "@lotsmith/core";
import type { TimeCharges } from "./charges.ts";
import { FamilyMarket } from "./family-market.ts";
import { priceSizes } from "./price-sizes.ts";
import { earnings, type PriceList, timeSold } from "./relaxation.ts";

/**
 * The prices of one machine, which stand in for the rules that join its products' setups into one walk:
 *
 * - time, with one price for a period that has a changeover and one for a period that has none;
 * - each changeover away from a setup is paid for by the product that comes next;
 * - one setup is carried out of each period;
 * - the limit on lots;
 * - the families, which a `FamilyMarket` prices.
 *
 * Each `…Price` is a cost to a product, and the `take…` of the same name notes what the product did.
 */
export class WalkMarket {
  readonly machine: PlantMachine;
  readonly charges: TimeCharges;
  readonly families: FamilyMarket;
  readonly #periods: number;
  /** Indices of the prices of the first period. Those for exits are by route, after `CLEAN`'s. */
  readonly #time: number;
  readonly #steadyTime: number;
  readonly #exit: number;
  readonly #carry: number;
  readonly #lots: number | undefined;
  /** As `[period][route]`, the setups from which it can be entered. */
  readonly #origins: number[][][];
  /** By period and then route, the best setup to come from. */
  readonly #bestOrigin: Int32Array;
  #prices: Float64Array = new Float64Array();
  #slope: Float64Array = new Float64Array();

  constructor(plant: Plant, machine: PlantMachine, charges: TimeCharges, list: PriceList) {
    const { periods: count } = plant;
    const { lot, time, rate } = priceSizes(plant, machine);
    const routes = range(machine.routes.length);
    [this.machine, this.charges] = [machine, charges];
    this.#periods = count;
    this.#time = list.add({ count, size: rate, slope: time });
    this.#steadyTime = list.add({ count, size: rate, slope: time });
    this.#exit = list.add({ count: count * (routes.length + 1), size: lot, slope: 1, isFree: true });
    this.#carry = list.add({ count, size: lot, slope: 1, isFree: true });
    if (machine.maxLots < Infinity) this.#lots = list.add({ count, size: lot, slope: machine.maxLots });
    this.families = new FamilyMarket(plant, machine, list);
    this.#origins = range(count).map((period) =>
      routes.map((to) =>
        [...(this.#mayStartClean(period) ? [CLEAN] : []), ...routes].filter((from) =>
          canChangeOver(machine, period, { from, to }),
        ),
      ),
    );
    this.#bestOrigin = new Int32Array(count * routes.length);
  }

  #mayStartClean(period: number): boolean {
    const { carryover, initialRoute, mustStart } = this.machine;
    return period === 0 ? initialRoute === CLEAN : !carryover || (initialRoute === CLEAN && !mustStart);
  }

  /** `Infinity` if no changeover to the route fits the period. */
  leastEntryTime(period: number, to: number): number {
    return Math.min(
      ...this.#origins[period][to].map((from) => changeoverOf(this.machine, { from, to }).time),
    );
  }

  /** The least time of a changeover away from the route and of the lot after it. `Infinity` if none fits the period. */
  leastExitTime(period: number, from: number): number {
    const next = range(this.machine.routes.length).filter((to) =>
      canChangeOver(this.machine, period, { from, to }),
    );
    return Math.min(...next.map((to) => newLotTime(this.machine, { from, to })));
  }

  /** Begins a round at these prices. */
  open(prices: Float64Array, slope: Float64Array): void {
    [this.#prices, this.#slope] = [prices, slope];
    this.families.open(prices);
  }

  /** Ends the round, and returns the cost of the machine itself. */
  close(): number {
    const [prices, slope, { machine }] = [this.#prices, this.#slope, this];
    let cost = this.#planCleanTime();
    for (let period = 0; period < this.#periods; period++) {
      const rate = prices[this.#time + period];
      cost -= earnings(machine, period, rate) + prices[this.#carry + period] + this.#allLotsPrice(period);
      slope[this.#time + period] -= timeSold(machine, period, rate);
      slope[this.#carry + period]--;
      this.takeLots(period, -machine.maxLots);
    }
    this.families.close(slope);
    return cost;
  }

  /** Being clean is a setup that no product owns. It lasts until it is left, and comes back without carry-over. */
  #planCleanTime(): number {
    const { carryover, mustStart } = this.machine;
    const stayPrice = (period: number): number =>
      mustStart && period === 0 ? Infinity : this.steadyPrice(period) + this.carryOutPrice(period);
    const costFrom = new Float64Array(this.#periods + 1);
    const staying = (period: number): number => stayPrice(period) + (carryover ? costFrom[period + 1] : 0);
    for (let period = this.#periods - 1; period >= 0; period--)
      costFrom[period] = Math.min(this.exitPrice(period, CLEAN), staying(period));
    let cost = 0;
    for (let period = 0, stays = false; period < this.#periods; period++) {
      const isFresh = (period === 0 || !carryover) && this.#mayStartClean(period);
      if (!isFresh && !(stays && carryover)) continue;
      if (isFresh) cost += costFrom[period];
      stays = staying(period) < this.exitPrice(period, CLEAN);
      if (stays) this.takeSteady(period, 0);
      if (stays) this.takeCarryOut(period);
      else this.takeExits(period, CLEAN, 1);
    }
    return cost;
  }

  timePrice(period: number, isSteady: boolean): number {
    return this.#prices[(isSteady ? this.#steadyTime : this.#time) + period];
  }

  takeTime(period: number, time: number): void {
    this.#slope[this.#time + period] += time;
  }

  /** A setup that lasts a whole period gives up all its lots and time, and has the time at the other price instead. */
  steadyPrice(period: number): number {
    const earned = (isSteady: boolean): number =>
      earnings(this.machine, period, this.timePrice(period, isSteady));
    return earned(false) - earned(true) + this.#allLotsPrice(period);
  }

  takeSteady(period: number, time: number): void {
    this.takeTime(period, timeSold(this.machine, period, this.timePrice(period, false)));
    this.#slope[this.#steadyTime + period] +=
      time - timeSold(this.machine, period, this.timePrice(period, true));
    this.takeLots(period, this.machine.maxLots);
  }

  lotPrice(period: number): number {
    return this.#lots === undefined ? 0 : this.#prices[this.#lots + period];
  }

  #allLotsPrice(period: number): number {
    return this.#lots === undefined ? 0 : this.machine.maxLots * this.lotPrice(period);
  }

  takeLots(period: number, lots: number): void {
    if (this.#lots !== undefined) this.#slope[this.#lots + period] += lots;
  }

  exitPrice(period: number, route: number): number {
    return -this.#prices[this.#exit + (route + 1) * this.#periods + period];
  }

  takeExits(period: number, route: number, exits: number): void {
    this.#slope[this.#exit + (route + 1) * this.#periods + period] -= exits;
  }

  carryOutPrice(period: number): number {
    return this.#prices[this.#carry + period];
  }

  takeCarryOut(period: number): void {
    this.#slope[this.#carry + period]++;
  }

  carryInPrice(period: number, route: number): number {
    return -this.families.rewardForStarting(period, route);
  }

  takeCarryIn(period: number, route: number): void {
    this.families.takeStart(period, route);
  }

  /** The cheapest changeover to a route. */
  entryPrice(period: number, to: number): number {
    const { machine } = this;
    const rate = this.timePrice(period, false) + this.charges.perChanging[period];
    let least = Infinity;
    for (const from of this.#origins[period][to]) {
      const changeover = costToChange(machine, from, to) + rate * timeToChange(machine, from, to);
      const price =
        changeover - this.exitPrice(period, from) - this.families.rewardForEntering(period, from, to);
      if (price >= least) continue;
      least = price;
      this.#bestOrigin[period * machine.routes.length + to] = from;
    }
    return least;
  }

  takeEntries(period: number, to: number, entries: number): void {
    const from = this.#bestOrigin[period * this.machine.routes.length + to];
    const time = entries * timeToChange(this.machine, from, to);
    this.takeTime(period, time);
    this.charges.changing[period] += time;
    this.takeExits(period, from, -entries);
    this.families.takeEntries(period, from, to, entries);
  }
}
