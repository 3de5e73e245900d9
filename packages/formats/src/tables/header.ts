// Finds a table's header among its titles, and joins a header that takes two rows.
import { cellText, type SheetCell } from "../input/cells.ts";
import type { Sheet, SheetRow } from "../input/sheet.ts";
import { type Column, headingKey, type HeadingMatch, headingMatcher, RANK, splitUnit } from "./columns.ts";
import { parseNumberText } from "./number-text.ts";
import { isTotalsLabel } from "./text-guards.ts";

/** How far down a header is looked for. */
export const HEADER_SEARCH_ROWS = 40;
/** What the user writes as the meaning of a column that is not to be read. */
export const IGNORED = "(ignore)";

const YEAR = /^(19|20)\d\d$/;
const UNIT =
  /^[([].*[)\]]$|^(h|hrs?|hours?|mins?|minutes?|s|secs?|seconds?|days?|units?|pcs|kg|t|eur|usd|gbp|\p{Sc}|%|['’]?000s?)(\s*\/.*| per .*)?$/iu;

type Matcher = (heading: string) => HeadingMatch | undefined;

/** What the user has said that a heading means. */
export function statedMeaning({ meanings }: Sheet, heading: string): string | undefined {
  return meanings?.get(headingKey(heading)) ?? meanings?.get(headingKey(splitUnit(heading)[0]));
}

/** As `headingMatcher`, where the user's own word outranks all else. */
export function matcherFor(sheet: Sheet, columns: readonly Column[]): Matcher {
  const match = headingMatcher(columns);
  return (heading) => {
    const meaning = statedMeaning(sheet, heading);
    if (meaning === undefined) return match(heading);
    const stated = match(meaning);
    return stated && { ...stated, unit: stated.unit ?? splitUnit(heading)[1], rank: RANK.stated };
  };
}

/** The index of the row that names the most columns, or -1. Rows above it are titles. */
export function findHeader(sheet: Sheet, columns: readonly Column[]): number {
  const match = matcherFor(sheet, columns);
  const scores = sheet.rows.slice(0, HEADER_SEARCH_ROWS).map(({ cells }) => {
    const found = new Map<Column, number>();
    for (const cell of cells.values()) {
      const { column, rank = 0 } = (typeof cell === "string" && match(cell)) || {};
      // Synonyms are everyday words, which a row of data may hold too.
      if (column) found.set(column, Math.max(found.get(column) ?? 0, rank === RANK.synonym ? 0.6 : rank));
    }
    const named = [...found.values()].reduce((total, points) => total + points, 0);
    // A lone cell is more likely a title, such as "Products", than a header.
    const isOverWiderRows = cells.size === 1 && sheet.rows.at(-1)!.cells.size > 1;
    return named && (isOverWiderRows ? named / 4 : named + (cells.size > 1 ? 1.5 : 0) - 1 / (cells.size + 1));
  });
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.indexOf(best) : -1;
}

/** The columns that a sheet's header names, and how surely. */
export function columnsNamedIn(sheet: Sheet, columns: readonly Column[]): Map<Column, number> {
  const match = matcherFor(sheet, columns);
  const cells = [...(sheet.rows[findHeader(sheet, columns)]?.cells.values() ?? [])];
  const matches = cells.flatMap((cell) => match(cellText(cell)) ?? []).sort((a, b) => a.rank - b.rank);
  return new Map(matches.map(({ column, rank }) => [column, rank]));
}

export interface Header {
  row: SheetRow;
  /** The indices of its first row, and of the first row of data. */
  start: number;
  end: number;
}

const isNumber = (cell: SheetCell): boolean =>
  typeof cell === "object" ? cell.kind !== "date" : parseNumberText(String(cell)) !== undefined;

/** A heading that spans several columns stands in the first of them. */
function spanning({ cells }: SheetRow, column: number): string {
  for (let k = column; k >= 0; k--) if (cells.has(k)) return cellText(cells.get(k)!);
  return "";
}

function joined(upper: SheetRow, lower: SheetRow, match: Matcher, addsYears = true): SheetRow {
  const cells = new Map(upper.cells);
  const isGrouped = [...lower.cells.keys()].some((column) => !upper.cells.has(column));
  for (const [column, cell] of lower.cells) {
    if (lower.continued?.includes(column)) continue;
    const [above, below] = [spanning(upper, column), cellText(cell)];
    if (UNIT.test(below)) cells.set(column, `${above} (${below.replace(/^[([]|[)\]]$/g, "")})`);
    else if (match(`${above} ${below}`)) cells.set(column, `${above} ${below}`);
    else if (YEAR.test(above) && typeof cell !== "object")
      cells.set(column, addsYears ? `${below} ${above}` : cell);
    else if (isGrouped || match(below) || !/\d/.test(above))
      cells.set(column, match(above) && !isGrouped ? above : cell);
  }
  return { number: upper.number, width: upper.width, cells };
}

/** Whether `lower` has no names where the header asks for them, and more headings beside. */
function continuesHeader(upper: SheetRow, lower: SheetRow, match: Matcher): boolean {
  const isOwn = (column: number): boolean => lower.cells.has(column) && !lower.continued?.includes(column);
  const keys = [...upper.cells].filter(([, cell]) => match(cellText(cell))?.column.isKey);
  const own = [...lower.cells].filter(([column]) => isOwn(column));
  if (lower.number !== upper.number + 1 || own.length === 0 || keys.some(([column]) => isOwn(column)))
    return false;
  const isUnit = ([column, cell]: [number, SheetCell]): boolean =>
    UNIT.test(cellText(cell)) && match(spanning(upper, column))?.column.kind === "number";
  // Where a row of data may lack its names, only units tell a header's second row from one.
  if (!keys.some(([, cell]) => match(cellText(cell))!.column.required)) return own.every(isUnit);
  const isDeclared = lower.continued !== undefined || upper.cells.size < own.length;
  return isDeclared || own.every(([, cell]) => !isNumber(cell) && !isTotalsLabel(cellText(cell)));
}

/** Jan to Dec and Jan again under their years, or years that run backwards. */
function needsYears(upper: SheetRow, lower: SheetRow, isDated: boolean): boolean {
  const names = Array.from(lower.cells.values(), cellText);
  const lackYears = isDated && !names.some((name) => /\d{3}|\d\D+\d/.test(name));
  const years = Array.from(upper.cells.values(), cellText).filter((text) => YEAR.test(text));
  return (
    ((lackYears || new Set(names).size < names.length) && years.length > 0) ||
    years.some((year, k) => year < years[k - 1])
  );
}

/** Without a calendar, months keep their plain names where those will do, as other tables and saved plans use them. */
export function headerAt(sheet: Sheet, columns: readonly Column[], index: number, isDated = false): Header {
  const match = matcherFor(sheet, columns);
  const [above, below] = [sheet.rows[index - 1], sheet.rows[index + 1]];
  const row: SheetRow = sheet.rows[index] ?? { number: 1, cells: new Map() };
  if (above && (row.continued ? continuesHeader(above, row, match) : needsYears(above, row, isDated)))
    return {
      row: { ...joined(above, row, match, needsYears(above, row, isDated)), number: row.number },
      start: index - 1,
      end: index + 1,
    };
  if (below && continuesHeader(row, below, match))
    return { row: joined(row, below, match), start: index, end: index + 2 };
  return { row, start: index, end: index + 1 };
}
