import type { Member } from "../members.ts";

/** What a visit to a stop costs by period, whatever it makes. */
export interface VisitTerms {
  /** Of getting there and away, as far as that can be told without the rest of the walk. */
  cost: Float64Array;
  /** Of not coming, where a lot is kept. */
  missing: Float64Array;
  /** On top, for a visit that has nothing to make. */
  inVain: number;
}

/**
 * What each stop's earlier periods cost at best, were its visits free to be where it likes, by a dynamic program. A walk
 * is built from the last period back, so that a visit's quantities are known when it is chosen.
 *
 * Tables are by `rowOf(period, stop) + next`, where `next` is the stop's first visit from that
 * period on, or `periods`. Both costs are relative to that best, so never negative.
 */
export class Outlook {
  /** Counts work without the clock. */
  steps = 0;
  /** Of a visit in the period, and of leaving the period without one. */
  readonly visiting: Float64Array;
  readonly passing: Float64Array;
  /** What a visit's lots take. */
  readonly time: Float64Array;
  readonly #periods: number;
  readonly #mostStops: number;
  /** By `next`: the least cost before it so far, and for the visit in hand its cost until then and its members' best gain. */
  readonly #least: Float64Array;
  readonly #between: Float64Array;
  readonly #bestGain: Float64Array;

  constructor(periods: number, mostStops: number) {
    [this.#periods, this.#mostStops] = [periods, mostStops];
    const table = (): Float64Array => new Float64Array(periods * mostStops * (periods + 1));
    [this.visiting, this.passing, this.time] = [table(), table(), table()];
    [this.#least, this.#between, this.#bestGain] = [0, 1, 2].map(() => new Float64Array(periods + 1));
  }

  /** A period's rows follow each other. */
  rowOf(period: number, stop: number): number {
    return (period * this.#mostStops + stop) * (this.#periods + 1);
  }

  fill(stop: number, members: Member[], { cost, missing, inVain }: VisitTerms): void {
    const { visiting, passing, time } = this;
    const periods = this.#periods;
    const [least, between, bestGain] = [this.#least, this.#between, this.#bestGain];
    const idleLot = inVain + (members[0]?.lotCost ?? 0);
    for (let next = 0, missed = 0; next <= periods; missed += missing[next++]) {
      least[next] = missed;
      if (next < periods) for (const member of members) least[next] -= lateGain(member, -1, next);
    }
    for (let period = 0; period < periods; period++) {
      const row = this.rowOf(period, stop);
      time.fill(0, row, row + periods + 1);
      between.fill(0);
      bestGain.fill(-Infinity);
      for (const member of members) this.#addGains(member, period, row);
      visiting[row + period] = Infinity;
      passing[row + period] = 0;
      for (let next = period + 1, missed = 0; next <= periods; missed += missing[next++]) {
        // Unless the visit has a kept lot, some member has to pay for one.
        const unwanted = missing[period] > 0 ? 0 : Math.min(idleLot, Math.max(0, -bestGain[next]));
        const withVisit = least[period] + cost[period] + between[next] + missed + unwanted;
        const gain = least[next] - withVisit;
        visiting[row + next] = gain > 0 ? 0 : -gain;
        passing[row + next] = gain > 0 ? gain : 0;
        if (gain > 0) least[next] = withVisit;
      }
      this.steps += (1 + members.length) * (periods - period);
    }
  }

  /** Each member takes from a visit whatever it cannot get for less elsewhere, if that pays for its lot. */
  #addGains(member: Member, period: number, row: number): void {
    const { due, keptUntil, elsewhere, here, unitTime, lotCost, lotTime, leastKeeping } = member;
    const between = this.#between;
    const bestGain = this.#bestGain;
    for (let next = period + 1, gain = -lotCost, units = 0; next <= due.length; next++) {
      const saving =
        elsewhere[next - 1] - here[period] - Math.max(leastKeeping, keptUntil[next - 1] - keptUntil[period]);
      if (saving > 0) {
        gain += saving * due[next - 1];
        units += due[next - 1];
      }
      if (next < due.length) between[next] -= lateGain(member, period, next);
      if (units === 0) continue;
      if (gain > bestGain[next]) bestGain[next] = gain;
      if (gain <= 0) continue;
      between[next] -= gain;
      this.time[row + next] += lotTime + units * unitTime;
    }
  }
}

/** What the visit in `next` saves by making up for the periods since the one in `previous`, which is -1 for none. */
function lateGain(
  { due, keptUntil, lateCost, elsewhere, here, leastKeeping }: Member,
  previous: number,
  next: number,
): number {
  const making = previous < 0 ? Infinity : here[previous] - keptUntil[previous];
  let gain = 0;
  for (let period = next - 1, late = here[next] + leastKeeping; period > previous; period--) {
    late += lateCost[period];
    const saving = Math.min(elsewhere[period], making + keptUntil[period]) - late;
    if (!(saving > 0)) break;
    gain += saving * due[period];
  }
  return gain;
}
