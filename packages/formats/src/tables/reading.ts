import { InputError, type InputIssue, quoted } from "@lotsmith/core";
import type { ReadOptions } from "../input/read-options.ts";
import { DecimalMarks } from "./decimal-marks.ts";
import { parseNumberText } from "./number-text.ts";
import type { Sheet } from "../input/sheet.ts";

const MOST_ISSUES = 500;
const MOST_WARNINGS = 30;

/** One pass over a set of tables. It collects what is wrong, so that the user hears of everything at once. */
export class Reading {
  readonly marks: DecimalMarks;
  readonly #file: string;
  readonly #isFinal: boolean;
  readonly #issues = new Map<string, InputIssue>();
  readonly #warnings = new Set<string>();
  #hasGuessed = false;

  private constructor(file: string, marks: DecimalMarks, isFinal: boolean) {
    this.#file = file;
    this.marks = marks;
    this.#isFinal = isFinal;
  }

  /** Runs `read`, and again if it met a number such as 1,234, which only the numbers around it can settle. */
  static run<Result>(file: string, { onWarning }: ReadOptions, read: (reading: Reading) => Result): Result {
    let reading = new Reading(file, new DecimalMarks(), false);
    try {
      let result = read(reading);
      if (reading.#hasGuessed) result = read((reading = new Reading(file, reading.marks, true)));
      reading.stopIfFailed();
      return result;
    } finally {
      for (const warning of reading.#warnings) onWarning?.(warning);
    }
  }

  /** `place` may be empty. */
  fail(place: string, cause: string): undefined {
    this.#issues.set(`${place}: ${cause}`, { place, cause });
    if (this.#issues.size >= MOST_ISSUES) this.stopIfFailed();
  }

  /** Reports issues that may only be echoes of those found so far, if they are at other places. */
  failElsewhere(issues: { place: string; cause: string }[]): void {
    const failed = new Set(Array.from(this.#issues.values(), ({ place }) => place));
    for (const { place, cause } of issues) if (!failed.has(place)) this.fail(place, cause);
  }

  warn(place: string, text: string): void {
    if (this.#warnings.size < MOST_WARNINGS)
      this.#warnings.add([this.#file, place, text].filter(Boolean).join(": "));
  }

  stopIfFailed(): void {
    if (this.#issues.size > 0) throw new InputError([...this.#issues.values()], this.#file);
  }

  stop(place: string, cause: string): never {
    throw new InputError([...this.#issues.values(), { place, cause }], this.#file);
  }

  /** The number that `text` spells, or why it has none. */
  numberIn(sheet: Sheet, text: string): number | string {
    const parsed = parseNumberText(text);
    if (!parsed)
      return `${quoted(text)} is not a number${/\d.*\p{L}$/u.test(text.slice(-40)) ? "; a unit goes in the header" : ""}`;
    if ("value" in parsed) {
      if (parsed.mark) this.marks.observe(sheet, parsed.mark);
      return parsed.value;
    }
    this.#hasGuessed = true;
    const mark = this.#isFinal ? this.marks.markFor(sheet, text) : ".";
    if (mark) return parsed.byMark[mark];
    const [decimal, thousands] = Object.values(parsed.byMark).sort((a, b) => Math.abs(a) - Math.abs(b));
    return (
      `${quoted(text)} is ambiguous: its mark may be a thousands separator or a decimal mark, and the other ` +
      `numbers do not settle which; write ${thousands}, or ${text}0 for ${decimal}`
    );
  }
}
