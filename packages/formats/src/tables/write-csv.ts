import { stringify } from "csv-stringify/sync";
import { showsTime, type Table } from "./table.ts";
import { guardFormula, guardSpaces } from "./text-guards.ts";

/** A table as comma-separated UTF-8, in which no text can run as a formula. */
export function csvText({ header, rows, formats = [] }: Pick<Table, "header" | "rows" | "formats">): string {
  const text = stringify([header, ...rows], {
    // A spreadsheet set to another separator would split such text, and could run the second part.
    quoted_match: /[;\t|\r\n]/,
    cast: {
      string: (cell) => guardFormula(guardSpaces(cell)),
      boolean: (cell) => (cell ? "yes" : "no"),
      date: (cell, { index }) =>
        cell
          .toISOString()
          .slice(0, showsTime(cell, formats[index]) ? 19 : 10)
          .replace("T", " "),
    },
  });
  // Without the mark, Excel reads the file in the local code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
