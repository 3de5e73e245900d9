/** Not the time of day, which can be set between the start of a long-lived process and that of its child. */
const ORIGIN = Number(process.hrtime.bigint()) / 1e6 - performance.now();
const now = (): number => ORIGIN + performance.now();

/** The deadline of a run, in memory that its workers share. Any thread may read it. */
export class RunClock {
  readonly memory: SharedArrayBuffer;
  readonly #deadline: Float64Array;

  constructor(memory: SharedArrayBuffer = new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT)) {
    this.memory = memory;
    this.#deadline = new Float64Array(memory);
  }

  /** In milliseconds of this machine's steady clock, so it means the same in another process here. 0 once stopped. */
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
