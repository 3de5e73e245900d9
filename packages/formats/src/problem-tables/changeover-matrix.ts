import { cellText, type SheetCell } from "../input/cells.ts";
import type { Sheet } from "../input/sheet.ts";
import { HEADER_SEARCH_ROWS } from "../tables/header.ts";
import { isDash, parseNumberText } from "../tables/number-text.ts";
import { isRemarkHeading, TableReader } from "../tables/table-reader.ts";
import type { Heading, TableRow } from "../tables/table-row.ts";
import {
  type ChangeoverContext,
  type ChangeoverTable,
  isForbidden,
  isNameIn,
  machineIn,
  scopeOf,
} from "./changeover-list.ts";
import { CLEAN, type End, type Ends, NOTHING_TO_CLEAN, type Rule, type Term } from "./changeover-rules.ts";
import { CHANGEOVER } from "./layout.ts";
import { machineInTitles, sideOfRows, termOf } from "./matrix-labels.ts";
import { needsUnit, unitInTitles } from "./unit-uses.ts";

const NOT_APPLICABLE = /^(n\.?\/?a\.?|the cell shows the error #N\/A|#N\/A)$/i;

/** Whether the row at `index` starts a list: it is under a row of headings, and two columns hold only names. */
export function startsList({ rows }: Sheet, index: number, ends: Ends): boolean {
  const [above, body] = [rows[index - 1], rows.slice(index, index + HEADER_SEARCH_ROWS)];
  if (!above || above.cells.size < body[0].cells.size) return false;
  const areHeadings = [...above.cells.values()].every(
    (cell) => !ends.get(cellText(cell)) && !parseNumberText(cellText(cell)),
  );
  const holdsNames = (column: number): boolean =>
    body.every(({ cells }) => ends.get(cellText(cells.get(column) ?? "")));
  return areHeadings && [...above.cells.keys()].filter(holdsNames).length >= 2;
}

/** The index of the first row that names the most products or families, or -1. */
export function findMatrixHeader({ rows }: Sheet, ends: Ends): number {
  const named = rows
    .slice(0, HEADER_SEARCH_ROWS)
    .map(({ cells }) => new Set([...cells.values()].flatMap((cell) => ends.get(cellText(cell)) ?? [])).size);
  // Where names are numbers, a row of data may match one more than the header: its own label.
  const enough = Math.max(1, Math.max(0, ...named) - 1);
  const first = named.findIndex((count) => count >= Math.max(2, enough));
  return first >= 0 ? first : named.indexOf(1);
}

/** The column of row labels: the first besides Machine in which the rows name products or families. */
function labelColumn(table: TableReader, ends: Ends): Heading {
  const machineIndex = table.headings.get(CHANGEOVER.machine)?.index;
  const body = table.sheet.rows
    .filter(({ number }) => number > table.header.number)
    .slice(0, HEADER_SEARCH_ROWS);
  const candidates = body.flatMap(({ cells }) =>
    [...cells]
      .flatMap(([index, cell]) => (index !== machineIndex && ends.get(cellText(cell)) ? [index] : []))
      .slice(0, 1),
  );
  const index = candidates.length > 0 ? Math.min(...candidates) : machineIndex === 0 ? 1 : 0;
  return table.others.find((heading) => heading.index === index) ?? { index, text: "" };
}

const isWord = (cell: SheetCell): boolean =>
  typeof cell === "string" &&
  /\p{L}{2}/u.test(cell) &&
  !isForbidden(cell) &&
  !NOT_APPLICABLE.test(cell) &&
  !parseNumberText(cell);

function termsAt(
  row: TableRow,
  heading: Heading,
  term: Term,
  isDiagonal: boolean,
): Rule["terms"] | undefined {
  const cell = row.cell(heading);
  const isVoid = typeof cell !== "number" && (isDash(cell) || NOT_APPLICABLE.test(cellText(cell!)));
  if (isDiagonal && (isVoid || isForbidden(cell))) return undefined;
  if (isVoid)
    return (
      row.fail(
        heading,
        `${isDash(cell) ? "a dash" : "n/a"} is ambiguous here; write 0 for a free changeover, or x for a forbidden one`,
      ) ?? {}
    );
  if (isForbidden(cell)) return { forbidden: true };
  return term === "time" ? { time: row.amount(heading) } : { cost: row.amount(heading) };
}

/** A row for each product changed from and a column for each changed to, unless its labels say otherwise. */
export function openChangeoverMatrix(
  sheet: Sheet,
  headerIndex: number,
  outer: ChangeoverContext,
): ChangeoverTable {
  const { draft, ends } = outer;
  const table = new TableReader(draft.reading, sheet, [CHANGEOVER.machine], headerIndex);
  const labels = labelColumn(table, ends);
  if (labels.text === "") table.claimColumn(labels.index);
  const context = { ...outer, machine: outer.machine ?? machineInTitles(table, draft, ends, labels.text) };
  const [term, side] = [termOf(table, labels.text), sideOfRows(labels.text, table.titles())];
  const covers = [term];
  if (!side)
    draft.reading.warn(
      sheet.label,
      "the rows are read as From and the columns as To; to say so, write From\\To in the corner, or else To\\From",
    );
  table.placed.set(labels.index, side === "to" ? "To" : "From");
  const columns = new Map<number, [Heading, End, Rule["columns"]]>();
  for (const heading of table.others) {
    if (heading === labels || (isRemarkHeading(heading.text) && !ends.get(heading.text))) continue;
    const isAttribute =
      !ends.get(heading.text) && table.sample(heading).some(isWord) && !ends.isNear(heading.text);
    const end = isAttribute ? undefined : ends.in(table.header, heading);
    if (isAttribute)
      draft.reading.warn(table.header.place(heading), "is no product or family, and is ignored");
    if (!end) continue;
    heading.measure = term === "time" ? "time" : "money";
    columns.set(heading.index, [heading, end, { [term]: heading, "": heading }]);
    table.placed.set(heading.index, `a product or family changed ${side === "to" ? "from" : "to"}`);
  }
  function* rules(): Generator<Rule> {
    let hasBegun = false;
    for (const row of table.eachRow({ isName: (text) => isNameIn(context, text) })) {
      const label = cellText(row.cell(labels) ?? "");
      hasBegun ||= ends.get(label) !== undefined || ends.isNear(label);
      if (!hasBegun) {
        draft.reading.warn(
          row.place(),
          "is taken for a line of the header, as it names no product or family, and is ignored",
        );
        continue;
      }
      const [scope, own] = [machineIn(row, context), ends.in(row, labels)];
      for (const index of scope && own ? row.cells.keys() : []) {
        const [heading, other, places] = columns.get(index) ?? [];
        if (heading && (side === "to" ? own : other) === CLEAN) {
          if (Number(row.cell(heading)) !== 0 && !isDash(row.cell(heading)))
            draft.reading.warn(sheet.label, NOTHING_TO_CLEAN);
          continue;
        }
        const terms = heading && termsAt(row, heading, term, own === other);
        if (!other || !terms || (own === other && other.rank === 2 && !terms[term])) continue;
        const [from, to] = side === "to" ? [other, own!] : [own!, other];
        yield { machine: scope!.machine, from, to, covers, terms, row, columns: places! };
      }
    }
  }
  const headings = Array.from(columns.values(), ([heading]) => heading);
  const unit = unitInTitles(table, labels.text);
  for (const heading of headings) heading.unit = unit;
  const hasTimes = term === "time" && (unit !== undefined || needsUnit(table, headings));
  return {
    table,
    readAs: `Changeover ${term}s${scopeOf(context)}, as a matrix`,
    units: hasTimes ? [{ place: sheet.label, measure: "time", unit, headings }] : [],
    rules,
  };
}
