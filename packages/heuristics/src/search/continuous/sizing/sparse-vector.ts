/** A vector that knows which entries were written, so that walking and clearing it cost only that many. */
export class SparseVector {
  readonly values: Float64Array;
  readonly indices: Int32Array;
  count = 0;
  readonly #listed: Uint8Array;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.indices = new Int32Array(size);
    this.#listed = new Uint8Array(size);
  }

  list(index: number): void {
    if (this.#listed[index]) return;
    this.#listed[index] = 1;
    this.indices[this.count++] = index;
  }

  add(index: number, value: number): void {
    this.list(index);
    this.values[index] += value;
  }

  /** Zeroes the entry at a position of `indices`, and moves the last one there. */
  removeAt(position: number): void {
    const index = this.indices[position];
    this.#listed[index] = 0;
    this.values[index] = 0;
    this.indices[position] = this.indices[--this.count];
  }

  clear(): void {
    for (let position = 0; position < this.count; position++) {
      const index = this.indices[position];
      this.#listed[index] = 0;
      this.values[index] = 0;
    }
    this.count = 0;
  }
}
