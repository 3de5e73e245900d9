/** Failures in a row after which a worker is given no more of the run. */
const MOST_STRIKES = 3;
/** A task that fails in this many places is at fault itself. */
const MOST_PLACES = 3;

/**
 * Tells a broken machine from a broken task. A run gives up a kind of task that keeps failing, and one machine with too
 * little memory or a solver without a licence must not cost it that on all the others.
 */
export class Blame {
  /** By task, where it has failed since it last worked. */
  readonly #failedAt = new Map<string, Set<string>>();
  readonly #strikes = new Map<string, number>();

  noteSuccess(task: string, place: string): void {
    this.#failedAt.delete(task);
    this.#strikes.delete(place);
  }

  /** Returns whether the place is to blame, which it is while the task may yet work in another of the `places`. */
  noteFailure(task: string, place: string, places: number): boolean {
    const failedAt = (this.#failedAt.get(task) ?? new Set()).add(place);
    this.#failedAt.set(task, failedAt);
    if (failedAt.size >= Math.min(MOST_PLACES, places)) return false;
    this.#strikes.set(place, (this.#strikes.get(place) ?? 0) + 1);
    return true;
  }

  isBarred(place: string): boolean {
    return (this.#strikes.get(place) ?? 0) >= MOST_STRIKES;
  }
}
