import { DRAFTS } from "../../tuning/drafts.ts";
import type { Line } from "./line.ts";
import type { Quote, TimeCharge } from "./time-charge.ts";

/** One machine's offer to make a product. */
export interface Offer extends Quote {
  line: Line;
  charge: TimeCharge;
  route: number;
  /** For `LotTiming`, by period: the least cost through it with a lot here that serves no later one, and that lot's first. */
  opened: Float64Array;
  openedFirst: Int32Array;
}

/** What a product needs made, by period. */
export interface Needs {
  due: Float64Array;
  /** For a unit that is still owed at the period's end. */
  lateCost: Float64Array;
  /** For a unit kept from the start of the horizon to the start of the period. */
  keptUntil: Float64Array;
}

/** A lot in `period` that serves the needs from period `first` up to the next lot's. */
export interface TimedLot {
  offer: Offer;
  period: number;
  /** Whether it ends its period or begins it, as part of one run. */
  edge?: "end" | "start";
  first: number;
  last: number;
}

/** No lot is made further than this from the periods that it serves, which keeps a long horizon linear. */
export const FARTHEST = 60;

/**
 * Chooses one product's lots by a dynamic program (Zangwill's): each lot serves consecutive periods around its own,
 * and pays for its place in a machine's sequence and for the time that it takes.
 */
export class LotTiming {
  /** Counts work without the clock. */
  steps = 0;
  /** Entry t is for the cheapest way to serve the periods before t, and its last lot. An offer of -1 is no lot. */
  readonly #cost: Float64Array;
  readonly #offer: Int32Array;
  readonly #period: Int32Array;
  readonly #first: Int32Array;
  readonly #goesOn: Uint8Array;
  /** By a lot's period: the earlier needs that it had best make up for, and the cost up to there with their lateness. */
  readonly #lateFrom: Int32Array;
  readonly #lateUnits: Float64Array;
  readonly #costWithLate: Float64Array;

  constructor(periods: number) {
    this.#goesOn = new Uint8Array(periods + 1);
    [this.#cost, this.#lateUnits, this.#costWithLate] = [0, 1, 2].map(() => new Float64Array(periods + 1));
    [this.#offer, this.#period, this.#first, this.#lateFrom] = [0, 1, 2, 3].map(
      () => new Int32Array(periods + 1),
    );
  }

  /** Fills `lots`, latest first, and returns their cost. */
  choose(needs: Needs, offers: Offer[], lots: TimedLot[]): number {
    const periods = needs.due.length;
    for (let last = 0; last < periods; last++) {
      this.#catchUp(needs, last);
      this.#serveThrough(needs, offers, last);
    }
    this.#catchUp(needs, periods);
    const isAllServed = this.#cost[periods] <= this.#costWithLate[periods];
    lots.length = 0;
    for (let end = isAllServed ? periods : this.#lateFrom[periods]; end > 0;) {
      const offer = this.#offer[end] < 0 ? undefined : offers[this.#offer[end]];
      const [period, first, goesOn] = [this.#period[end], this.#first[end], this.#goesOn[end] === 1];
      if (offer) lots.push({ offer, period, edge: goesOn ? "start" : undefined, first, last: end - 1 });
      end = first;
      if (!offer || !goesOn) continue;
      end = offer.openedFirst[period - 1];
      lots.push({ offer, period: period - 1, edge: "end", first: end, last: period - 1 });
    }
    return Math.min(this.#cost[periods], this.#costWithLate[periods]);
  }

  /** Either the last period's need is the first to be owed, or it joins those that were owed already. */
  #catchUp({ due, lateCost }: Needs, period: number): void {
    if (period === 0) return void (this.#costWithLate[0] = Infinity);
    const before = period - 1;
    const alone = this.#cost[before] + due[before] * lateCost[before];
    const joined = this.#costWithLate[before] + (this.#lateUnits[before] + due[before]) * lateCost[before];
    const joins = joined < alone;
    this.#costWithLate[period] = joins ? joined : alone;
    this.#lateUnits[period] = due[before] + (joins ? this.#lateUnits[before] : 0);
    this.#lateFrom[period] = joins ? this.#lateFrom[before] : before;
  }

  #serveThrough({ due, keptUntil }: Needs, offers: Offer[], last: number): void {
    const cost = this.#cost;
    let best = due[last] === 0 ? cost[last] : Infinity;
    this.#offer[last + 1] = -1;
    this.#first[last + 1] = last;
    this.#period[last + 1] = this.#period[last];
    // A longer horizon seldom moves the last lot back (Wagner and Whitin's planning horizon).
    const earliest =
      due[last] === 0 ? last : Math.max(0, this.#period[last] - DRAFTS.lookBack, last - FARTHEST);
    for (const offer of offers) offer.opened[last] = Infinity;
    let units = 0;
    let holding = 0;
    for (let period = last; period >= earliest; period--) {
      holding += units * (keptUntil[period + 1] - keptUntil[period]);
      units += due[period];
      const keeping = keptUntil[last + 1] - keptUntil[period];
      for (let isLate = 0; isLate < 2; isLate++) {
        const before = (isLate ? this.#costWithLate[period] : cost[period]) + holding;
        const quantity = isLate ? units + this.#lateUnits[period] : units;
        if (quantity === 0 || (isLate && before > cost[period] + holding)) continue;
        for (let k = 0; k < offers.length; k++) {
          const offer = offers[k];
          const first = isLate ? this.#lateFrom[period] : period;
          const lot = lotCost(offer, period, quantity, keeping);
          if (period === last && before + lot < offer.opened[last]) {
            offer.opened[last] = before + lot;
            offer.openedFirst[last] = first;
          }
          const joined =
            isLate || period === 0 ? Infinity : offer.opened[period - 1] + offer.joining[period] + holding;
          const total = lot + (joined < before ? joined : before);
          if (total >= best) continue;
          best = total;
          this.#offer[last + 1] = k;
          this.#period[last + 1] = period;
          this.#first[last + 1] = first;
          this.#goesOn[last + 1] = joined < before ? 1 : 0;
        }
        this.steps += offers.length;
      }
    }
    cost[last + 1] = best;
  }
}

/** What a minimum lot makes beyond `needed` is kept at least until the next lot, at `keeping` a unit. */
function lotCost(
  { charge, terms, cost, firstPrice, freeTime }: Offer,
  period: number,
  needed: number,
  keeping: number,
): number {
  const quantity = needed > terms.minLot ? needed : terms.minLot;
  const making = cost[period] + terms.unitCost * needed + (quantity - needed) * keeping;
  return making + charge.running(period, firstPrice[period], freeTime[period], terms.unitTime * quantity);
}
