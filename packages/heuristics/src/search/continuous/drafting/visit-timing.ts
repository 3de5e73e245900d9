import { FARTHEST, type Offer } from "./lot-timing.ts";
import type { Member } from "./members.ts";

/** What it takes to get a machine to a family. */
export interface Entry extends Offer {
  timePrices: Float64Array;
  /** By period: of a visit that ends it and begins the next. */
  straddling: Float64Array;
}

export interface Visit {
  period: number;
  /** Whether it goes on into the next period. */
  straddles: boolean;
}

const NO_VISIT = -1;

/**
 * Chooses the periods in which a machine visits a family, by the dynamic program of `LotTiming` on all the members at
 * once. Each takes from a visit whatever it cannot get for less elsewhere.
 */
export class VisitTiming {
  /** Counts work without the clock. */
  steps = 0;
  /** Entry t is for the cheapest way to serve the periods before t, and the period of the visit that serves the last. */
  readonly #cost: Float64Array;
  readonly #visit: Int32Array;
  /** By a visit's period: the first period that it serves, and whether it began in the period before. */
  readonly #first: Int32Array;
  readonly #straddled: Uint8Array;
  /** By member, for the visit in hand. */
  #hasLot: boolean[] = [];
  #lateness: number[] = [];

  constructor(periods: number) {
    this.#cost = new Float64Array(periods + 1);
    this.#visit = new Int32Array(periods + 1);
    this.#first = new Int32Array(periods);
    this.#straddled = new Uint8Array(periods);
  }

  /** Latest first. */
  choose(members: Member[], entry: Entry): Visit[] {
    const [cost, periods] = [this.#cost, this.#first.length];
    this.#hasLot = members.map(() => false);
    this.#lateness = members.map(() => 0);
    cost.fill(Infinity, 1);
    for (let period = 0, carried = Infinity; period < periods; period++) {
      let without = cost[period];
      for (const { due, elsewhere } of members) without += due[period] * elsewhere[period];
      this.#keep(period, without, NO_VISIT);
      const before = this.#catchUp(members, period);
      const entered = before + entry.cost[period];
      this.#straddled[period] = Number(carried < entered);
      const served = this.#serveFrom(members, entry, period, Math.min(carried, entered));
      carried = before + entry.straddling[period] + served;
    }
    const visits: Visit[] = [];
    for (let end = periods; end > 0;) {
      const last = this.#visit[end];
      if (last === NO_VISIT) {
        end--;
        continue;
      }
      const period = last - this.#straddled[last];
      visits.push({ period, straddles: period < last });
      end = this.#first[period];
    }
    return visits;
  }

  #keep(last: number, cost: number, visit: number): void {
    if (cost >= this.#cost[last + 1]) return;
    this.#cost[last + 1] = cost;
    this.#visit[last + 1] = visit;
  }

  /** The least cost of the periods before a visit, which may make up for the last of them. */
  #catchUp(members: Member[], period: number): number {
    const lateness = this.#lateness.fill(0);
    let least = this.#cost[period];
    this.#first[period] = period;
    for (let first = period - 1, late = 0; first >= 0 && first >= period - FARTHEST; first--) {
      for (let k = 0; k < members.length; k++) {
        const { due, lateCost, here, elsewhere, leastKeeping } = members[k];
        lateness[k] += lateCost[first];
        late += due[first] * Math.min(elsewhere[first], here[period] + leastKeeping + lateness[k]);
      }
      this.steps += members.length;
      if (this.#cost[first] + late >= least) break;
      least = this.#cost[first] + late;
      this.#first[period] = first;
    }
    return least;
  }

  /** Tries a visit for ever more periods, on top of `before`. Returns what its own period costs. */
  #serveFrom(members: Member[], entry: Entry, period: number, before: number): number {
    const { charge, firstPrice, freeTime, timePrices } = entry;
    const hasLot = this.#hasLot.fill(false);
    const end = Math.min(this.#first.length, period + FARTHEST);
    let ownPeriod = Infinity;
    for (let last = period, units = 0, time = 0; last < end; last++) {
      let isOfUse = false;
      let dearer = 0;
      for (let k = 0; k < members.length; k++) {
        const { due, keptUntil, here, elsewhere, unitTime, lotCost, leastKeeping } = members[k];
        const price = here[period] + Math.max(leastKeeping, keptUntil[last] - keptUntil[period]);
        const isCheaper = price < elsewhere[last];
        isOfUse ||= isCheaper;
        units += due[last] * (isCheaper ? price : elsewhere[last]);
        if (!isCheaper || due[last] === 0) continue;
        time += due[last] * unitTime;
        dearer += due[last] * (price - here[last] - leastKeeping) - lotCost;
        if (!hasLot[k]) units += lotCost;
        hasLot[k] = true;
      }
      this.steps += members.length + 1;
      const served =
        units +
        charge.running(period, firstPrice[period], freeTime[period], time) -
        time * timePrices[period];
      if (last === period) ownPeriod = served;
      this.#keep(last, before + served, period);
      // From here on, another visit or another machine does better.
      if (!isOfUse || (last > period && dearer > 2 * Math.abs(entry.cost[last]))) break;
    }
    return ownPeriod;
  }
}
