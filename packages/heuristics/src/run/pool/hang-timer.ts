export const TICK_SECONDS = 0.25;
/** How many times longer than expected a piece of work may take, before the pool's patience starts to run. */
const SLACK = 3;
const NEVER = 2 ** 31 - 1;
const SCOPES = { task: 0, solve: 1 };

/**
 * Two countdowns in shared memory, for a task and for its current solve. The worker winds them and the pool
 * runs them down. They count the pool's ticks, so a process that was suspended does not blame its workers.
 */
export class HangTimer {
  readonly memory: SharedArrayBuffer;
  readonly #ticksLeft: Int32Array;

  constructor(memory?: SharedArrayBuffer) {
    this.memory = memory ?? new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT);
    this.#ticksLeft = new Int32Array(this.memory);
    if (!memory) this.#ticksLeft.fill(NEVER);
  }

  expect(scope: keyof typeof SCOPES, seconds: number): void {
    Atomics.store(this.#ticksLeft, SCOPES[scope], Math.min(NEVER, (SLACK * seconds) / TICK_SECONDS));
  }

  /** Returns the seconds by which the work is overdue; negative while it is not. */
  tick(): number {
    const left = Object.values(SCOPES).map((index) => Atomics.sub(this.#ticksLeft, index, 1));
    return -Math.min(...left) * TICK_SECONDS;
  }
}
