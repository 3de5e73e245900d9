import type { Random } from "@lotsmith/core";

/** Soler's λ, which the paper says only is above 1. */
const DAMPING = 2;

/** Draws among options, each less likely by e^(−f/λ) after it has been drawn f times, and none twice running. */
export class DampedChoice<T> {
  readonly #random: Random;
  readonly #frequency = new Map<T, number>();
  #last: T | undefined;

  constructor(random: Random) {
    this.#random = random;
  }

  /** Undefined when there is no option but the last one drawn. */
  draw(options: T[]): T | undefined {
    const allowed = options.filter((option) => option !== this.#last);
    if (allowed.length === 0) return undefined;
    const counts = allowed.map((option) => this.#frequency.get(option) ?? 0);
    const index = this.#random.weighted(counts.map((count) => Math.exp(-count / DAMPING)));
    this.#last = allowed[index];
    this.#frequency.set(this.#last, counts[index] + 1);
    return this.#last;
  }
}
