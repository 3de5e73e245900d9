import type { DecimalMark } from "./number-text.ts";
import type { Sheet } from "../input/sheet.ts";

/** Learns each table's decimal mark from its numbers that can be read in only one way. */
export class DecimalMarks {
  /** Set when the user has said which mark is in use. */
  stated: DecimalMark | undefined;
  readonly #seen = new Map<Sheet, Set<DecimalMark>>();

  observe(sheet: Sheet, mark: DecimalMark): void {
    if (!this.#seen.get(sheet)?.add(mark)) this.#seen.set(sheet, new Set([mark]));
  }

  /** The mark under which to read `text`, such as 1,234; undefined where nothing settles it. */
  markFor(sheet: Sheet, text: string): DecimalMark | undefined {
    if (this.stated) return this.stated;
    const marks = this.#seen.get(sheet) ?? this.#marksOfSimilar(sheet);
    if (marks.size === 1) return [...marks][0];
    // Where commas separate the fields, a point is a decimal point unless something shows otherwise.
    return marks.size === 0 && sheet.separator === "," && text.includes(".") ? "." : undefined;
  }

  /** Files with another separator were saved by another program, or under other regional settings. */
  #marksOfSimilar({ separator }: Sheet): Set<DecimalMark> {
    return new Set(
      [...this.#seen].flatMap(([other, marks]) => (other.separator === separator ? [...marks] : [])),
    );
  }
}
