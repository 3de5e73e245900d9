import { InputError, type InputIssue, quoted } from "@lotsmith/core";
import type { ReadOptions } from "../input/read-options.ts";
import { cellText } from "../input/cells.ts";
import { Pace } from "../input/pace.ts";
import { DateOrder } from "./dates/date-order.ts";
import { DecimalMarks } from "./decimal-marks.ts";
import { Warnings } from "./warnings.ts";
import { parseNumberText } from "./number-text.ts";
import type { Sheet } from "../input/sheet.ts";

const MOST_ISSUES = 500;

/** One pass over a set of tables. It collects what is wrong, so that the user hears of everything at once. */
export class Reading {
  readonly marks: DecimalMarks;
  readonly dates: DateOrder;
  readonly pace: Pace;
  /** The unit of the problem's times, once the tables have shown it. */
  timeUnit: { name: string; seconds: number } | undefined;
  /** The problem has a calendar, so its periods must be dates. */
  isDated = false;
  /** Each currency that a cell is written with, and the first such cell. */
  readonly currencies = new Map<string, string>();
  readonly #file: string;
  readonly #sheets: readonly Sheet[];
  readonly #isFinal: boolean;
  readonly #issues = new Map<string, InputIssue>();
  readonly #warnings = new Warnings();
  #hasGuessed = false;

  private constructor(file: string, sheets: readonly Sheet[], pace: Pace, marks?: DecimalMarks) {
    this.#file = file;
    this.#sheets = sheets;
    this.pace = pace;
    this.dates = new DateOrder(sheets);
    this.marks = marks ?? new DecimalMarks();
    this.#isFinal = marks !== undefined;
  }

  /** Runs `read`, and again if it met a number such as 1,234, which only the numbers around it can settle. */
  static async run<Result>(
    file: string,
    { onWarning, signal }: ReadOptions,
    read: (reading: Reading) => Result | Promise<Result>,
    sheets: readonly Sheet[] = [],
  ): Promise<Result> {
    let reading = new Reading(file, sheets, new Pace(file, signal));
    try {
      let result: Result | undefined = await read(reading);
      if (reading.#hasGuessed) {
        // There may not be room for two results.
        result = undefined;
        result = await read((reading = new Reading(file, sheets, reading.pace, reading.marks)));
      }
      reading.stopIfFailed();
      return result as Result;
    } finally {
      for (const warning of reading.#warnings.lines()) onWarning?.(`${file}: ${warning}`);
    }
  }

  /** Those of `texts` that a table other than `own` holds too. */
  usedElsewhere(texts: ReadonlySet<string>, own: Sheet): Set<string> {
    const used = new Set<string>();
    for (const { rows } of this.#sheets.filter((sheet) => sheet !== own))
      for (const { cells } of rows)
        for (const cell of cells.values()) if (texts.has(cellText(cell))) used.add(cellText(cell));
    return used;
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
    this.#warnings.add(place, text);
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
