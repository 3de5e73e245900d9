import { type PlantMachine, type Random, range, timeAvailable } from "@lotsmith/core";
import { PACKING } from "../../tuning/drafts.ts";
import { earnings } from "../bound/prices/relaxation.ts";
import { Shortlist } from "../drafting/walks/shortlist.ts";
import type { ItemOutlook } from "./item-outlook.ts";
import type { Item } from "./items.ts";

export const NONE = -1;
const NOISE = 1e-9;

/** A machine's plan from some period on. */
export interface Tail {
  /** Its cost, plus what the earlier periods cost at best, less a constant. */
  score: number;
  /** By item: what earlier periods must make for it, and the period of its first lot. */
  owed: Float64Array;
  firstLots: Int32Array;
  /** The item that goes first in its first period, to save a changeover, or `NONE`. */
  opener: number;
  /** The same from the next period on. */
  next?: Tail;
}

/** What the periods are packed with. The outlooks are settled at the prices. */
export interface Cargo {
  machine: PlantMachine;
  items: Item[];
  outlooks: ItemOutlook[];
  prices: Float64Array;
}

/** Puts one period before each of some tails, in the ways that score best. */
export class PeriodPacker {
  steps = 0;
  readonly #cargo: Cargo;
  readonly #shortlist: Shortlist;
  /** By item and period: random bits, which add up to a tail's identity. */
  readonly #marks: Int32Array[];
  /** By item, for the tail in hand: what is to be made, the time of that lot, whether it has one, and the other choice's extra cost. */
  readonly #wanted: Float64Array;
  readonly #times: Float64Array;
  readonly #isMade: Uint8Array;
  readonly #regrets: Float64Array;
  #period = 0;
  /** The items that gain by going first in this period, best first. */
  #openers: { item: number; gain: number; time: number }[] = [];
  #found: Tail[] = [];
  /** The items that have a choice, least regret first. */
  #flippable: number[] = [];
  #triesLeft = 0;

  constructor(cargo: Cargo, width: number, random: Random) {
    const count = cargo.items.length;
    [this.#cargo, this.#shortlist] = [cargo, new Shortlist(width)];
    this.#marks = range(count).map(() =>
      new Int32Array(cargo.prices.length + 1).map(() => random.below(2 ** 31)),
    );
    [this.#wanted, this.#times, this.#regrets] = range(3).map(() => new Float64Array(count));
    this.#isMade = new Uint8Array(count);
  }

  /** `tails` begin in the next period. They and the result are best first. */
  pack(period: number, tails: Tail[]): Tail[] {
    const shortlist = this.#shortlist;
    [this.#period, this.#found] = [period, []];
    this.#rankOpeners();
    shortlist.clear(Infinity);
    for (const tail of tails) this.#extend(tail);
    return Array.from(shortlist.items.subarray(0, shortlist.length), (k) => this.#found[k]);
  }

  /** Whether the item that goes first in this period needs a lot at the end of the one before. */
  #isCarriedInto(period: number): boolean {
    return this.#cargo.machine.carryover && period > 0;
  }

  #outlookOf(item: number, period: number, owed: number, opener: number): number {
    const outlook = this.#cargo.outlooks[item];
    return item === opener && this.#isCarriedInto(period)
      ? outlook.endingInALot(period, owed)
      : outlook.before(period, owed);
  }

  #rankOpeners(): void {
    const [{ items, prices }, period] = [this.#cargo, this.#period];
    this.#openers = items
      .map(({ saves }, item) => {
        const { cost, time } = saves[Math.min(1, period)];
        const forced = this.#outlookOf(item, period, 0, item) - this.#outlookOf(item, period, 0, NONE);
        return { item, time, gain: cost + (prices[period] + NOISE) * time - forced };
      })
      .filter(({ gain }) => gain > 0)
      .sort((a, b) => b.gain - a.gain);
  }

  /** Gives each item its better choice, then tries the sets of lots that differ from that in ever more items. */
  #extend(tail: Tail): void {
    const [{ items, outlooks, prices }, period] = [this.#cargo, this.#period];
    const regrets = this.#regrets;
    const last = this.#isCarriedInto(period + 1) ? tail.opener : NONE;
    let [score, load] = [tail.score, 0];
    items.forEach(({ due, lotCosts, lotTime, unitTime, holdingCost }, item) => {
      const owed = tail.owed[item];
      const wanted = (this.#wanted[item] = owed + due[period]);
      const time = (this.#times[item] = lotTime + unitTime * wanted);
      const without = item === last ? Infinity : outlooks[item].before(period, wanted);
      const made =
        wanted > 0 || item === last
          ? lotCosts[period] + prices[period] * time + outlooks[item].before(period, 0)
          : Infinity;
      score += Math.min(made, without) + holdingCost * owed - this.#outlookOf(item, period + 1, owed, last);
      this.#isMade[item] = Number(made < without);
      regrets[item] = Math.abs(made - without);
      if (made < without) load += time;
    });
    this.steps += PACKING.stepsToWeighAnItem * items.length;
    this.#flippable = range(items.length)
      .filter((item) => regrets[item] < Infinity)
      .sort((a, b) => regrets[a] - regrets[b]);
    this.#triesLeft = PACKING.triesForATail;
    for (let flips = 0, before = Infinity; this.#triesLeft < before; flips++) {
      before = this.#triesLeft;
      this.#flip(tail, flips, 0, score, load);
    }
  }

  #flip(tail: Tail, flips: number, from: number, score: number, load: number): void {
    if (flips === 0) return this.#chooseOpener(tail, score, load);
    const hope = this.#openers[0]?.gain ?? 0;
    for (let k = from; k + flips <= this.#flippable.length && this.#triesLeft > 0; k++) {
      const item = this.#flippable[k];
      const regret = this.#regrets[item];
      if (!(score + flips * regret - hope < this.#shortlist.limit)) return;
      const change = this.#isMade[item] ? -this.#times[item] : this.#times[item];
      this.#isMade[item] ^= 1;
      this.#flip(tail, flips - 1, k + 1, score + regret, load + change);
      this.#isMade[item] ^= 1;
    }
  }

  #chooseOpener(tail: Tail, score: number, load: number): void {
    const last = this.#isCarriedInto(this.#period + 1) ? tail.opener : NONE;
    let left = this.#isCarriedInto(this.#period) ? PACKING.carriedSetups : 1;
    this.#triesLeft--;
    for (const { item, gain, time } of this.#openers) {
      // One lot can only be both first and last if it is alone.
      if (!this.#isMade[item] || (item === last && load > this.#times[item] + NOISE)) continue;
      this.#fit(tail, item, score - gain, load - time);
      if (--left === 0) return;
    }
    this.#fit(tail, NONE, score, load);
  }

  /** What does not fit the period, or its usual hours, is left to an earlier lot of one of its items. */
  #fit(tail: Tail, opener: number, score: number, load: number): void {
    const [{ machine }, period] = [this.#cargo, this.#period];
    const [usual, most] = [machine.capacity[period], timeAvailable(machine, period)];
    this.steps++;
    if (load <= most + NOISE) this.#offer(tail, opener, score + this.#surcharge(load), NONE, 0);
    else if (most > usual) this.#cutBack(tail, opener, score + this.#surcharge(most), load - most);
    if (load > usual + NOISE) this.#cutBack(tail, opener, score + this.#surcharge(usual), load - usual);
  }

  /** What a period of this load costs beyond its time at the price: overtime, or time left idle. */
  #surcharge(load: number): number {
    const [{ machine, prices }, period] = [this.#cargo, this.#period];
    const overtime = Math.max(0, load - machine.capacity[period]);
    return (
      overtime * machine.overtimeCost[period] +
      earnings(machine, period, prices[period]) -
      prices[period] * load
    );
  }

  #cutBack(tail: Tail, opener: number, score: number, excess: number): void {
    const [{ items, prices }, period] = [this.#cargo, this.#period];
    this.steps += items.length;
    for (let item = 0; item < items.length; item++) {
      const owed = excess / items[item].unitTime;
      if (!this.#isMade[item] || owed > this.#wanted[item]) continue;
      const more = this.#outlookOf(item, period, owed, opener) - this.#outlookOf(item, period, 0, opener);
      this.#offer(tail, opener, score + more - prices[period] * excess, item, owed);
    }
  }

  /** Tails with the same first lots, opener and `cut` item differ little, so only the best of them is kept. */
  #offer(next: Tail, opener: number, score: number, cut: number, left: number): void {
    if (!(score < this.#shortlist.limit)) return;
    const [owed, firstLots] = [this.#wanted.slice(), next.firstLots.slice()];
    let identity = (opener + 1) * (owed.length + 1) + cut;
    for (let item = 0; item < owed.length; item++) {
      if (this.#isMade[item]) {
        owed[item] = item === cut ? left : 0;
        firstLots[item] = this.#period;
      }
      identity ^= this.#marks[item][firstLots[item]];
    }
    this.steps += PACKING.stepsToKeepATail + owed.length;
    this.#shortlist.offer(score, identity, this.#found.push({ score, owed, firstLots, opener, next }) - 1);
  }
}
