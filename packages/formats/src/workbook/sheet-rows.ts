import { refuseOversize, type SheetCell, type SheetRow } from "../input/sheet.ts";
import { dateCell, formattedNumber, type NumberFormat } from "./number-formats.ts";
import { attribute, richText, type Tag, unescapeText, xmlTags } from "./xml-tags.ts";

/** What a workbook's sheets have in common. */
export interface SharedParts {
  strings: string[];
  formats: NumberFormat[];
  countsFrom1904: boolean;
}

interface Address {
  row: number;
  column: number;
}

const fault = (text: string): SheetCell => ({ kind: "fault", text });

function parseAddress(reference: string): Address {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  if (!letters) throw new Error("a cell has no valid address");
  const column = [...letters].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0) - 1;
  return { row: Number(digits), column };
}

function storedValue(cell: Tag, stored: string, shared: SharedParts): SheetCell {
  switch (attribute(cell, "t")) {
    case "s":
      return shared.strings[Number(stored)] ?? fault("the cell's text is missing from the workbook");
    case "str":
    case "inlineStr":
      return unescapeText(stored).trim();
    case "b":
      return stored === "1" || stored === "true";
    case "e":
      return fault(`the cell shows the error ${stored.slice(0, 20)}`);
    case "d":
      return dateCell(stored);
    default: {
      const value = Number(stored);
      if (!Number.isFinite(value)) return fault("the cell holds no finite number");
      return formattedNumber(value, shared.formats[Number(attribute(cell, "s") ?? 0)], shared.countsFrom1904);
    }
  }
}

/** Reads on to the end of the cell that `cell` opens. A blank one gives empty text. */
function readCell(cell: Tag, tags: Iterator<Tag>, shared: SharedParts): SheetCell {
  let [stored, hasFormula]: [string | undefined, boolean] = [undefined, false];
  for (let next = tags.next(); !next.done && next.value.name !== "/c"; next = tags.next()) {
    if (next.value.name === "is") return richText(tags, "/c");
    if (next.value.name === "/v") stored = next.value.textBefore.trim();
    hasFormula ||= next.value.name === "f";
  }
  if (stored) return storedValue(cell, stored, shared);
  const givesEmptyText = stored === "" && attribute(cell, "t") === "str";
  if (!hasFormula || givesEmptyText) return "";
  return fault("the formula has no saved result; open the workbook in a spreadsheet and save it again");
}

/** The filled cells of one sheet, in memory proportional to their number. */
class Grid {
  readonly #rows = new Map<number, SheetRow>();
  readonly #where: string;
  #cells = 0;

  constructor(where: string) {
    this.#where = where;
  }

  set({ row, column }: Address, cell: SheetCell): void {
    if (cell === "") return;
    this.#count(row, column);
    if (!this.#rows.has(row)) this.#rows.set(row, { number: row, cells: new Map() });
    this.#rows.get(row)!.cells.set(column, cell);
  }

  #count(rows: number, column: number): void {
    refuseOversize({ rows, columns: column + 1, cells: ++this.#cells }, this.#where);
  }

  /** A cell merged downwards speaks for each row. A number merged sideways could be each column's or their sum. */
  merge(first: Address, last: Address): void {
    const cell = this.#rows.get(first.row)?.cells.get(first.column);
    if (cell === undefined) return;
    for (let row = first.row + 1; row <= last.row; row++) {
      this.#count(row, first.column);
      this.#rows.get(row)?.cells.set(first.column, cell);
    }
    if (typeof cell === "number" && last.column > first.column)
      this.set(first, fault("the number is merged across columns; give each column its own"));
  }

  rows(): SheetRow[] {
    return [...this.#rows.values()].sort((a, b) => a.number - b.number);
  }
}

export function readSheetRows(xml: string, shared: SharedParts, where: string): SheetRow[] {
  const grid = new Grid(where);
  const tags = xmlTags(xml);
  let at: Address = { row: 0, column: -1 };
  for (const tag of tags) {
    if (tag.name === "row") at = { row: Number(attribute(tag, "r")) || at.row + 1, column: -1 };
    if (tag.name === "c") {
      const reference = attribute(tag, "r");
      at = reference ? parseAddress(reference) : { row: at.row, column: at.column + 1 };
      grid.set(at, readCell(tag, tags, shared));
    }
    if (tag.name === "mergeCell") {
      const [first, last = first] = (attribute(tag, "ref") ?? "").split(":").map(parseAddress);
      grid.merge(first, last);
    }
  }
  return grid.rows();
}
