import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";

const WARM_UP_DRAWS = 16;

/** A seeded source of random choices. The same seed gives the same choices on every machine. */
export class Random {
  readonly #generator: RandomGenerator;

  constructor(seed: number) {
    this.#generator = xoroshiro128plus(seed);
    // Nearby seeds start from nearby states.
    for (let draw = 0; draw < WARM_UP_DRAWS; draw++) this.#generator.next();
  }

  /** In [0, 1). */
  fraction(): number {
    return (this.#generator.next() >>> 0) / 2 ** 32;
  }

  /** A whole number in [0, count). */
  below(count: number): number {
    return (this.fraction() * count) | 0;
  }

  /** A whole number in [least, most]. */
  integer(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  between(least: number, most: number): number {
    return least + this.fraction() * (most - least);
  }

  /** Evenly on a log scale. */
  magnitude([least, most]: readonly [number, number]): number {
    return least * (most / least) ** this.fraction();
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  /** An index, each as likely as its weight. */
  weighted(weights: readonly number[]): number {
    let left = this.fraction() * weights.reduce((sum, weight) => sum + weight, 0);
    for (let index = 0; index < weights.length - 1; index++) if ((left -= weights[index]) < 0) return index;
    return weights.length - 1;
  }

  shuffled<T>(items: Iterable<T>): T[] {
    const result = [...items];
    for (let last = result.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [result[last], result[other]] = [result[other], result[last]];
    }
    return result;
  }

  /** A seed for another `Random` or for a solver. */
  seed(): number {
    return this.below(2 ** 31 - 1);
  }
}
