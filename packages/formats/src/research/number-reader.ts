import { InputError, quoted } from "@lotsmith/core";

/** Reads whitespace-separated numbers in order. Each call names what it wants, for the error if that is not there. */
export class NumberReader {
  readonly #text: string;
  readonly #file: string;
  /** The next word, with the space before it. */
  readonly #word = /(\s*)(\S+)/y;
  #line = 1;
  #remaining = 0;

  constructor(text: string, file: string) {
    this.#text = text;
    this.#file = file;
    for (const word = /\S+/g; word.test(text);) this.#remaining++;
  }

  get remaining(): number {
    return this.#remaining;
  }

  #take(): string {
    const [, space, word] = this.#word.exec(this.#text)!;
    this.#line += space.match(/\r\n?|\n/g)?.length ?? 0;
    this.#remaining--;
    return word;
  }

  #lineGoesOn(): boolean {
    const sameLine = /[^\S\r\n]*\S/y;
    sameLine.lastIndex = this.#word.lastIndex;
    return sameLine.test(this.#text);
  }

  /** Fails at the number read last. */
  fail(cause: string): never {
    throw new InputError([{ place: `line ${this.#line}`, cause }], this.#file);
  }

  number(what: string): number {
    if (this.remaining === 0) this.fail(`the file ends before ${what}; is it cut off?`);
    const text = this.#take();
    const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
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
    const values = [this.number(what)];
    while (this.#lineGoesOn()) values.push(this.number(what));
    return values;
  }

  expectEnd(last: string): void {
    const extra = this.remaining;
    if (extra === 0) return;
    this.#take();
    this.fail(
      `${extra} more numbers follow ${last}, which should end the file; do the stated sizes match the data?`,
    );
  }
}
