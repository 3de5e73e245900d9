import { InputError, quoted } from "@lotsmith/core";

interface Token {
  text: string;
  line: number;
}

/** Reads whitespace-separated numbers in order. Each call names what it wants, for the error if that is not there. */
export class NumberReader {
  readonly #tokens: Token[];
  readonly #file: string;
  #next = 0;

  constructor(text: string, file: string) {
    this.#file = file;
    this.#tokens = text
      .split(/\r\n?|\n/)
      .flatMap((row, k) => (row.match(/\S+/g) ?? []).map((word) => ({ text: word, line: k + 1 })));
  }

  get remaining(): number {
    return this.#tokens.length - this.#next;
  }

  /** Fails at the number read last. */
  fail(cause: string): never {
    const line = this.#tokens[Math.max(0, this.#next - 1)]?.line ?? 1;
    throw new InputError([{ place: `line ${line}`, cause }], this.#file);
  }

  number(what: string): number {
    if (this.remaining === 0) this.fail(`the file ends before ${what}; is it cut off?`);
    const { text } = this.#tokens[this.#next++];
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
    if (!Number.isFinite(value)) this.fail(`${what}: ${quoted(text)} is not a finite number`);
    if (value < 0) this.fail(`${what}: ${text} must not be negative`);
    return value;
  }

  count(what: string, most: number): number {
    const value = this.number(what);
    if (!Number.isInteger(value) || value < 1 || value > most) {
      this.fail(`${what} must be a whole number from 1 to ${most}, not ${value}`);
    }
    return value;
  }

  numbers(count: number, what: string): number[] {
    return Array.from({ length: count }, () => this.number(what));
  }

  /** The numbers from here to the end of the next number's line. */
  line(what: string): number[] {
    const line = this.#tokens[this.#next]?.line;
    const values = [this.number(what)];
    while (this.#tokens[this.#next]?.line === line) values.push(this.number(what));
    return values;
  }

  expectEnd(last: string): void {
    const extra = this.remaining;
    if (extra === 0) return;
    this.#next++;
    this.fail(
      `${extra} more numbers follow ${last}, which should end the file; do the stated sizes match the data?`,
    );
  }
}
