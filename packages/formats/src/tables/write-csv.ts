import { stringify } from "csv-stringify/sync";
import { type Cell, showsTime, type Table } from "./table.ts";
import { guardFormula, guardSpaces } from "./text-guards.ts";

// Without this mark, Excel reads the file in the local code page.
const BYTE_ORDER_MARK = "\ufeff";
const needsMark = (text: string): boolean => /\P{ASCII}/u.test(text);

function lines(rows: Cell[][], formats: Table["formats"] = []): string {
  return stringify(rows, {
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
}

/** A table as comma-separated UTF-8, in which no text can run as a formula. */
export function csvText({ header, rows, formats }: Pick<Table, "header" | "rows" | "formats">): string {
  const text = lines([header, ...rows], formats);
  return needsMark(text) ? BYTE_ORDER_MARK + text : text;
}

/** The same for more rows than the heap would hold at once. */
export function csvInParts({ header, formats }: Table, parts: Iterable<Cell[][]>): Uint8Array {
  const chunks = [Buffer.from(lines([header]))];
  let isMarked = false;
  for (const rows of parts) {
    const text = lines(rows, formats);
    isMarked ||= needsMark(text);
    chunks.push(Buffer.from(text));
  }
  return Buffer.concat(isMarked ? [Buffer.from(BYTE_ORDER_MARK), ...chunks] : chunks);
}
