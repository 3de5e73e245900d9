import { quoted } from "@lotsmith/core";
import type { Sheet } from "../../input/sheet.ts";
import { datesOf, isoDate, type Label, type Pattern } from "./time-label.ts";

const NUMERIC_DATE = /^(\d\d?)[-./](\d\d?)[-./](\d\d|\d{4})\b/;

/** Learns whether day or month comes first from the dates that can be read in only one way. */
export class DateOrder {
  /** Set when the user has said. */
  stated: Pattern | undefined;
  readonly #sheets: readonly Sheet[];
  readonly #shown = new Map<Sheet, Set<Pattern>>();

  constructor(sheets: readonly Sheet[]) {
    this.#sheets = sheets;
  }

  #shownBy(sheet: Sheet): Set<Pattern> {
    if (this.#shown.has(sheet)) return this.#shown.get(sheet)!;
    const patterns = new Set<Pattern>();
    for (const { cells } of sheet.rows) {
      for (const cell of cells.values()) {
        const [, first, second] = (typeof cell === "string" && NUMERIC_DATE.exec(cell)) || [];
        if (Number(first) > 12 !== Number(second) > 12) patterns.add(Number(first) > 12 ? "DMY" : "MDY");
      }
    }
    this.#shown.set(sheet, patterns);
    return patterns;
  }

  /** By the setting, the sheet's own dates, or else those of the others. */
  of(sheet: Sheet): Pattern | undefined {
    if (this.stated) return this.stated;
    const own = this.#shownBy(sheet);
    const shown = own.size > 0 ? own : new Set(this.#sheets.flatMap((other) => [...this.#shownBy(other)]));
    return shown.size === 1 ? [...shown][0] : undefined;
  }

  /** The day that a label names, or why that is open. Undefined if it is no date. */
  dayOf(label: Label, sheet: Sheet): number | string | undefined {
    const dates = datesOf(label);
    if (dates.every(({ day }) => day === dates[0].day)) return dates[0]?.day;
    // Nobody who writes dates with points puts the month first.
    const pattern = this.stated ?? (label.shape.startsWith("#.#.") ? "DMY" : this.of(sheet));
    return (
      dates.find((date) => date.pattern === pattern)?.day ??
      `${quoted(label.text)} may be ${dates.map(({ day }) => isoDate(day)).join(" or ")}, and the other dates do not ` +
        "settle which; add the setting Date order, as day first or month first"
    );
  }
}
