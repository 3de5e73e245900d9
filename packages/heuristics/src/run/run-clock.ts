const DEADLINE = 0;
const STOPPED = 1;

const now = (): number => performance.timeOrigin + performance.now();

/** The deadline and stop flag of a run, in memory that its workers share. Any thread may read it. */
export class RunClock {
  readonly memory: SharedArrayBuffer;
  readonly #cells: Float64Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(16)) {
    this.memory = memory;
    this.#cells = new Float64Array(memory);
  }

  allow(seconds: number): void {
    this.#cells[DEADLINE] = now() + 1000 * seconds;
  }

  stop(): void {
    this.#cells[STOPPED] = 1;
  }

  secondsLeft(): number {
    return this.#cells[STOPPED] ? 0 : Math.max(0, (this.#cells[DEADLINE] - now()) / 1000);
  }

  shouldStop(): boolean {
    return this.secondsLeft() === 0;
  }
}
