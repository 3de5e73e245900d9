import { LotRules, type Plant, range } from "@lotsmith/core";
import type { StockLedger } from "./stock-ledger.ts";
import type { Tally } from "./tally.ts";

/** Lots in running order. */
export interface Lots {
  count: number;
  readonly route: Int32Array;
  readonly period: Int32Array;
}

/** A draft may hold more lots than periods until it is retimed. */
export const MOST_LOTS_MOVED = 64;
/** Missing a pinned lot or making a barred one must never look like a bargain beside a late lot. */
const COMMITMENT_FAULT = 4;

function copyLots(from: Lots, to: Lots, first: number, end: number): void {
  for (let k = first; k < end; k++) {
    to.route[k] = from.route[k];
    to.period[k] = from.period[k];
  }
  to.count = from.count;
}

/** One machine's lots, and a draft that differs from them in one stretch. Only that stretch is priced. */
export class LotSequence {
  readonly rules: LotRules;
  readonly lots: Lots;
  readonly draft: Lots;
  /** The draft is unchanged before this lot. */
  firstChanged = 0;
  #unchangedAtEnd = 0;
  #isEdited = false;
  /** As `route * periods + period`. A lot that meets a commitment has a negative fault. */
  readonly #lotCost: Float64Array;
  readonly #lotFaults: Int8Array;

  /** Begins with no lots, and adds the price of that to `tally`. */
  constructor(plant: Plant, machine: number, tally: Tally) {
    const rules = (this.rules = new LotRules(plant, machine));
    const periods = range(plant.periods);
    const capacity = plant.periods + 2 * MOST_LOTS_MOVED;
    [this.lots, this.draft] = [0, 1].map(() => ({
      count: 0,
      route: new Int32Array(capacity),
      period: new Int32Array(capacity),
    }));
    const table = (value: (route: number, period: number) => number): number[] =>
      rules.machine.routes.flatMap((_, route) => periods.map((period) => value(route, period)));
    this.#lotCost = new Float64Array(table((route, period) => rules.lotCost(route, period)));
    this.#lotFaults = new Int8Array(
      table((r, t) => COMMITMENT_FAULT * (rules.mayMake(r, t) ? -rules.mustMake(t) : 1)),
    );
    tally.faults += COMMITMENT_FAULT * periods.filter((period) => rules.mustMake(period)).length;
    this.#priceStretch(this.lots, 1, tally);
  }

  get isEdited(): boolean {
    return this.#isEdited;
  }

  /** The draft's first lot after the changed stretch. */
  get endOfChanges(): number {
    return this.draft.count - this.#unchangedAtEnd;
  }

  /** Whether a lot there is allowed and makes something. */
  isProductive(route: number, period: number): boolean {
    return (
      this.#lotFaults[route * this.rules.periods + period] <= 0 &&
      this.rules.machine.routes[route].perPeriod[period] > 0
    );
  }

  /** The draft's first lot in `period` or later. */
  indexAt(period: number): number {
    let [low, high] = [0, this.draft.count];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.draft.period[middle] < period) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  set(index: number, route: number, period: number): void {
    this.#touch(index, index + 1);
    this.draft.route[index] = route;
    this.draft.period[index] = period;
  }

  /** Replaces `removed` lots from `index` on with room for `added` lots, which the caller must set. */
  splice(index: number, removed: number, added: number): void {
    const { draft } = this;
    this.#touch(index, index + removed);
    if (removed === added) return;
    draft.route.copyWithin(index + added, index + removed, draft.count);
    draft.period.copyWithin(index + added, index + removed, draft.count);
    draft.count += added - removed;
  }

  insert(index: number, route: number, period: number): void {
    this.splice(index, 0, 1);
    this.set(index, route, period);
  }

  /** Adds what the draft changes on the machine to `tally`, and what it changes in stock to the ledger's draft. */
  price(ledger: StockLedger, tally: Tally): void {
    this.#priceStretch(this.lots, -1, tally, ledger);
    this.#priceStretch(this.draft, 1, tally, ledger);
  }

  commit(): void {
    this.#finish(this.draft, this.lots);
  }

  discard(): void {
    this.#finish(this.lots, this.draft);
  }

  #finish(from: Lots, to: Lots): void {
    copyLots(from, to, this.firstChanged, from.count - (from.count === to.count ? this.#unchangedAtEnd : 0));
    this.#isEdited = false;
  }

  #touch(first: number, end: number): void {
    const after = this.draft.count - end;
    if (!this.#isEdited || first < this.firstChanged) this.firstChanged = first;
    if (!this.#isEdited || after < this.#unchangedAtEnd) this.#unchangedAtEnd = after;
    this.#isEdited = true;
  }

  /** The changed lots, and the changeovers into and out of them. */
  #priceStretch({ count, route, period }: Lots, sign: number, tally: Tally, ledger?: StockLedger): void {
    const { rules, firstChanged: first } = this;
    const end = count - this.#unchangedAtEnd;
    let from = first > 0 ? route[first - 1] : rules.machine.initialRoute;
    let after = first > 0 ? period[first - 1] : rules.lastBusy;
    let cost = 0;
    let faults = 0;
    for (let k = first; k <= end; k++) {
      const link =
        k === count ? rules.endCost(from, after) : rules.linkCost(from, after, route[k], period[k]);
      if (link === Infinity) faults++;
      else cost += link;
      if (k === count) break;
      const { minLot, product, perPeriod } = rules.machine.routes[route[k]];
      if (
        minLot > 0 &&
        !rules.mayStart(route[k], period[k]) &&
        rules.startsRun(from, after, route[k], period[k])
      )
        faults++;
      if (k === end) break;
      from = route[k];
      after = period[k];
      cost += this.#lotCost[from * rules.periods + after];
      faults += this.#lotFaults[from * rules.periods + after];
      ledger?.add(product, after, sign * perPeriod[after]);
    }
    tally.cost += sign * cost;
    tally.faults += sign * faults;
    tally.steps += 3 * (end - first + 1);
  }
}
