import writeExcelFile, { type Cell as StyledCell, type CellObject } from "write-excel-file/node";
import { type Cell, DATE_AND_TIME, showsTime, type Table } from "./table.ts";
import { guardSpaces } from "./text-guards.ts";

const HEADER_STYLE = { fontWeight: "bold", textColor: "#FFFFFF", backgroundColor: "#1F3A5F" } as const;
const NOTE_STYLE = { fontStyle: "italic", textColor: "#5B6573" } as const;
const [NARROWEST, WIDEST] = [9, 110];

/** XML cannot hold control characters, so workbooks spell them `_x001B_` (ECMA-376, ST_Xstring). */
function textCell(text: string): { value: string; type: StringConstructor; format: string } {
  // The library indexes texts in a plain object, where one such as "constructor" is taken already.
  const value = guardSpaces(text).replace(
    text in {} ? /^./ : /_(?=x[\da-fA-F]{4})|(?![\n\t])[\p{Cc}\p{Cs}\ufdd0-\ufdef\ufffd-\uffff]/gu,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  );
  // The text format keeps 007 from turning into 7 when someone edits the cell.
  return { value, type: String, format: "@" };
}

function bodyCell(cell: Cell, format: string | undefined): CellObject | null {
  if (cell === null || cell === undefined || cell === "") return null;
  if (typeof cell === "boolean") return textCell(cell ? "yes" : "no");
  if (typeof cell === "string") return textCell(cell);
  if (cell instanceof Date)
    return {
      value: cell,
      type: Date,
      format: showsTime(cell, format) ? DATE_AND_TIME : "yyyy-mm-dd",
      align: "left",
    };
  return Number.isFinite(cell) ? { value: cell, type: Number, format } : null;
}

function columnWidth({ header, rows, formats = [] }: Table, column: number): number {
  const lengthOf = (cell: Cell): number => {
    if (cell instanceof Date) return showsTime(cell, formats[column]) ? DATE_AND_TIME.length : 10;
    return typeof cell === "number" ? Math.min(12, String(cell).length + 2) : String(cell ?? "").length;
  };
  const longest = rows.reduce((most, row) => Math.max(most, lengthOf(row[column])), header[column].length);
  return Math.min(WIDEST, Math.max(NARROWEST, longest + 3));
}

function sheetCells({ header, rows, notes = [], formats = [] }: Table): StyledCell[][] {
  const holdsNumbers = header.map((_, column) => rows.some((row) => typeof row[column] === "number"));
  // Text is indented where it would touch the right-aligned numbers before it.
  const layouts = holdsNumbers.map((isNumeric, column) =>
    isNumeric
      ? { align: "right" as const }
      : holdsNumbers[column - 1] && { align: "left" as const, indent: 1 },
  );
  const laidOut = (cell: CellObject | null, column: number): StyledCell =>
    cell && { ...cell, ...layouts[column] };
  return [
    ...notes.map((note) => [{ ...textCell(note), ...NOTE_STYLE }]),
    header.map((title, column) => laidOut({ ...textCell(title), ...HEADER_STYLE }, column)),
    ...rows.map((row) => row.map((cell, column) => laidOut(bodyCell(cell, formats[column]), column))),
  ];
}

/** An .xlsx file with a sheet for each table: a styled header that stays in view, and columns that fit. */
export async function workbookBytes(tables: readonly Table[]): Promise<Uint8Array> {
  const sheets = tables.map((table) => ({
    sheet: table.name,
    data: sheetCells(table),
    columns: table.header.map((_, column) => ({ width: columnWidth(table, column) })),
    stickyRowsCount: (table.notes?.length ?? 0) + 1,
    stickyColumnsCount: table.stickyColumns ?? 1,
  }));
  return writeExcelFile(sheets, { fontFamily: "Calibri", fontSize: 11 }).toBuffer();
}
