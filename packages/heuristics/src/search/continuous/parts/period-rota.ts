import { type Random, range, sum } from "@lotsmith/core";

export interface Periods {
  first: number;
  /** The period after the last. */
  end: number;
}

/** Hands out stretches of periods that do not overlap, so that every period gets its turn and their ends keep moving. */
export class PeriodRota {
  readonly #turns: number[];
  readonly #isTaken: boolean[];

  constructor(periods: number) {
    this.#turns = range(periods).map(() => 0);
    this.#isTaken = range(periods).map(() => false);
  }

  get isIdle(): boolean {
    return !this.#isTaken.includes(true);
  }

  /** Up to `length` free periods, until `release`. Undefined if no `least` of them lie together. */
  take(length: number, least: number, random: Random): Periods | undefined {
    const turnsIn = ({ first, end }: Periods): number => sum(this.#turns.slice(first, end)) / (end - first);
    const candidates = this.#freeStretches()
      .filter(({ first, end }) => end - first >= least)
      .flatMap(({ first, end }) => {
        const taken = Math.min(Math.max(length, least), end - first);
        return range(end - first - taken + 1).map((k) => ({ first: first + k, end: first + k + taken }));
      });
    if (candidates.length === 0) return undefined;
    const chosen = random.shuffled(candidates).reduce((a, b) => (turnsIn(b) < turnsIn(a) ? b : a));
    this.#isTaken.fill(true, chosen.first, chosen.end);
    for (let period = chosen.first; period < chosen.end; period++) this.#turns[period]++;
    return chosen;
  }

  release({ first, end }: Periods): void {
    this.#isTaken.fill(false, first, end);
  }

  #freeStretches(): Periods[] {
    const stretches: Periods[] = [];
    this.#isTaken.forEach((isTaken, period) => {
      if (isTaken) return;
      if (stretches.at(-1)?.end === period) stretches.at(-1)!.end++;
      else stretches.push({ first: period, end: period + 1 });
    });
    return stretches;
  }
}
