/** A growing list of overwritten values: which array, where, and what stood there. */
class Log {
  length = 0;
  places = new Int32Array(2048);
  values = new Float64Array(1024);

  add(array: number, index: number, value: number): void {
    const at = this.length++;
    if (at === this.values.length) this.#grow();
    this.places[2 * at] = array;
    this.places[2 * at + 1] = index;
    this.values[at] = value;
  }

  #grow(): void {
    const [places, values] = [this.places, this.values];
    this.places = new Int32Array(2 * places.length);
    this.values = new Float64Array(2 * values.length);
    this.places.set(places);
    this.values.set(values);
  }
}

/** An array whose changes a journal can take back. Read `values` directly; write through `set`. */
export class Tracked {
  readonly values: Float64Array;
  readonly #log: Log;
  readonly #id: number;

  constructor(values: Float64Array, log: Log, id: number) {
    this.values = values;
    this.#log = log;
    this.#id = id;
  }

  set(index: number, value: number): void {
    this.#log.add(this.#id, index, this.values[index]);
    this.values[index] = value;
  }

  add(index: number, change: number): void {
    this.set(index, this.values[index] + change);
  }
}

/**
 * Two levels of undo for all the state of a search: back to before the move being tried, and back to a
 * checkpoint. Each costs as much as what changed, whatever the size of the plant.
 */
export class Journal {
  readonly #arrays: Float64Array[] = [];
  /** Marks the entries whose value at the checkpoint is in `#sinceCheckpoint`. */
  readonly #saved: Uint8Array[] = [];
  readonly #trial = new Log();
  readonly #sinceCheckpoint = new Log();

  track(initial: number | ArrayLike<number>): Tracked {
    const values = typeof initial === "number" ? new Float64Array(initial) : new Float64Array(initial);
    this.#saved.push(new Uint8Array(values.length));
    return new Tracked(values, this.#trial, this.#arrays.push(values) - 1);
  }

  /** A point inside the trial that `undo` can return to. */
  mark(): number {
    return this.#trial.length;
  }

  undo(mark = 0): void {
    this.#replay(this.#trial, mark);
    this.#trial.length = mark;
  }

  /** Keeps the trial, and gives up the way back to the checkpoint. For use before the first. */
  forget(): void {
    this.#trial.length = 0;
  }

  commit(): void {
    const { places, values, length } = this.#trial;
    // Not after the loop: V8 compiles it during the long first call, and would then leave that code at every call.
    this.#trial.length = 0;
    for (let at = 0; at < length; at++) {
      const saved = this.#saved[places[2 * at]];
      const index = places[2 * at + 1];
      if (saved[index]) continue;
      saved[index] = 1;
      this.#sinceCheckpoint.add(places[2 * at], index, values[at]);
    }
  }

  /** Call between trials. */
  checkpoint(): void {
    const { places, length } = this.#sinceCheckpoint;
    this.#sinceCheckpoint.length = 0;
    for (let at = 0; at < length; at++) this.#saved[places[2 * at]][places[2 * at + 1]] = 0;
  }

  /** Returns to the checkpoint. Call between trials. */
  rollBack(): void {
    this.#replay(this.#sinceCheckpoint, 0);
    this.checkpoint();
  }

  #replay({ places, values, length }: Log, from: number): void {
    const arrays = this.#arrays;
    for (let at = length - 1; at >= from; at--) arrays[places[2 * at]][places[2 * at + 1]] = values[at];
  }
}
