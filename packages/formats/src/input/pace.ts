import { setImmediate } from "node:timers/promises";
import { getHeapStatistics } from "node:v8";
import { InputError } from "@lotsmith/core";

const LONGEST_STRETCH_MS = 20;
const STEPS_BETWEEN_LOOKS = 16;
/** V8 collects garbage well before this share of its heap is taken, so what takes it is mostly alive. */
const FULLEST_HEAP = 0.88;
/** A program whose heap is full of its own things may still read a small file. */
const TOO_LITTLE_TO_BLAME = 2 ** 24;

/** What the workbook library holds at once for each cell. */
export const BYTES_PER_WRITTEN_CELL = 500;

const heapUsed = (): number => getHeapStatistics().used_heap_size;

export function hasRoomFor(bytes: number): boolean {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used + bytes <= FULLEST_HEAP * limit;
}

/** Throws unless the heap has room for `bytes` beyond those `taken` so far. Running out would end the whole program. */
export function refuseWithoutRoom(bytes: number, file: string, advice: string, taken = 0): void {
  if (hasRoomFor(bytes) || taken + bytes < TOO_LITTLE_TO_BLAME) return;
  const megabytes = Math.round(getHeapStatistics().heap_size_limit / 2 ** 20);
  const more = `give Node more with NODE_OPTIONS=--max-old-space-size=${4 * megabytes}`;
  throw new InputError(`needs more than the ${megabytes} MB of memory at hand; ${advice}, or ${more}`, file);
}

/** Breaks long work into stretches, between which timers and signals are served and the work can be aborted. */
export class Pace {
  readonly #file: string;
  readonly #signal: AbortSignal | undefined;
  readonly #heapAtStart = heapUsed();
  #steps = 0;
  #since = performance.now();

  constructor(file: string, signal?: AbortSignal) {
    signal?.throwIfAborted();
    this.#file = file;
    this.#signal = signal;
  }

  isDue(): boolean {
    return ++this.#steps % STEPS_BETWEEN_LOOKS === 0 && performance.now() - this.#since > LONGEST_STRETCH_MS;
  }

  async turn(): Promise<void> {
    await setImmediate();
    this.#signal?.throwIfAborted();
    refuseWithoutRoom(0, this.#file, "make it smaller", heapUsed() - this.#heapAtStart);
    this.#since = performance.now();
  }

  async each<Item>(items: Iterable<Item>, visit: (item: Item) => unknown): Promise<void> {
    for (const item of items) {
      visit(item);
      if (this.isDue()) await this.turn();
    }
  }

  async collect<Item>(items: Iterable<Item>): Promise<Item[]> {
    const all: Item[] = [];
    await this.each(items, (item) => all.push(item));
    return all;
  }
}
