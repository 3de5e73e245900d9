/** Lists of entries, one after another: list k has those from `start[k]` up to `start[k + 1]`. */
export class SparseMatrix {
  start: Int32Array;
  index: Int32Array = new Int32Array(1024);
  value: Float64Array = new Float64Array(1024);
  /** The lists that have been ended, and the entries in all. */
  lists = 0;
  size = 0;

  constructor(lists: number) {
    this.start = new Int32Array(lists + 2);
  }

  /** Adds to the list that has not been ended yet. */
  add(index: number, value: number): void {
    if (this.size === this.index.length) this.#reserve(2 * this.size);
    this.index[this.size] = index;
    this.value[this.size++] = value;
  }

  endList(): void {
    if (this.lists + 2 > this.start.length) {
      const { start } = this;
      this.start = new Int32Array(2 * start.length);
      this.start.set(start);
    }
    this.start[++this.lists] = this.size;
  }

  /** Drops all but the first lists. */
  keep(lists: number): void {
    this.lists = lists;
    this.size = this.start[lists];
  }

  /** Becomes another matrix turned over, with the number of lists that it was made for. */
  transpose({ start: ends, index, value, lists, size }: SparseMatrix): this {
    if (this.index.length < size) this.#reserve(2 * size);
    const start = this.start.fill(0);
    // Counted two places on, so that filling moves each start to where it belongs.
    for (let at = 0; at < size; at++) start[index[at] + 2]++;
    for (let list = 2; list < start.length; list++) start[list] += start[list - 1];
    for (let list = 0; list < lists; list++) {
      for (let at = ends[list]; at < ends[list + 1]; at++) {
        const place = start[index[at] + 1]++;
        this.index[place] = list;
        this.value[place] = value[at];
      }
    }
    [this.lists, this.size] = [start.length - 2, size];
    return this;
  }

  #reserve(size: number): void {
    const { index, value } = this;
    [this.index, this.value] = [new Int32Array(size), new Float64Array(size)];
    this.index.set(index);
    this.value.set(value);
  }
}
