const now = (): number => performance.timeOrigin + performance.now();

/** The deadline of a run, in memory that its workers share. Any thread may read it. */
export class RunClock {
  readonly memory: SharedArrayBuffer;
  readonly #deadline: Float64Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.#deadline = new Float64Array(memory);
  }

  /** In milliseconds since 1970, so that it means the same in another process. 0 once stopped. */
  get deadline(): number {
    return this.#deadline[0];
  }

  set deadline(milliseconds: number) {
    this.#deadline[0] = milliseconds;
  }

  allow(seconds: number): void {
    this.deadline = now() + 1000 * seconds;
  }

  stop(): void {
    this.deadline = 0;
  }

  secondsLeft(): number {
    return Math.max(0, (this.deadline - now()) / 1000);
  }

  shouldStop(): boolean {
    return this.secondsLeft() === 0;
  }
}
