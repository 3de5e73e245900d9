import { splitUnit } from "../tables/columns.ts";
import { cellText, type Sheet } from "../input/sheet.ts";
import { HEADER_SEARCH_ROWS, isRemarkHeading, TableReader } from "../tables/table-reader.ts";
import { DASH, type Heading, type TableRow } from "../tables/table-row.ts";
import { type ChangeoverContext, type ChangeoverTable, isForbidden, machineIn } from "./changeover-list.ts";
import type { End, Ends, Rule, Term } from "./changeover-rules.ts";
import { CHANGEOVER } from "./layout.ts";
import { unitInTitles } from "./units.ts";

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

/** Times or costs, by the first of the corner, the sheet's name and its title that says. */
function termOf(table: TableReader, corner: string): Term {
  for (const text of [corner, table.sheet.name, ...table.titles()]) {
    const [isCost, isTime] = [
      /cost|\p{Sc}/iu.test(text),
      /time|duration|hours|minutes|\((h|min)\)/i.test(text),
    ];
    if (isCost !== isTime) return isCost ? "cost" : "time";
  }
  table.reading.warn(table.sheet.label, "the matrix is read as times; for costs, name it Changeover costs");
  return "time";
}

function termsAt(
  row: TableRow,
  heading: Heading,
  term: Term,
  isDiagonal: boolean,
): Rule["terms"] | undefined {
  const cell = row.cell(heading);
  const isDash = typeof cell === "string" && DASH.test(cell);
  if (isDiagonal && (isDash || isForbidden(cell))) return undefined;
  if (isDash)
    return (
      row.fail(
        heading,
        "a dash is ambiguous here; write 0 for a free changeover, or x for a forbidden one",
      ) ?? {}
    );
  if (isForbidden(cell)) return { forbidden: true };
  return { [term]: row.amount(heading) };
}

/** A row for each product changed from and a column for each changed to, unless the corner starts with To. */
export function openChangeoverMatrix(
  sheet: Sheet,
  headerIndex: number,
  outer: ChangeoverContext,
): ChangeoverTable {
  const { draft, ends } = outer;
  const table = new TableReader(draft.reading, sheet, [CHANGEOVER.machine], headerIndex);
  const labels = labelColumn(table, ends);
  if (labels.text === "") table.claimColumn(labels.index);
  const named = [splitUnit(labels.text)[0], ...table.titles()].flatMap((text) =>
    ends.get(text) ? [] : (draft.machineNames.get(text) ?? []),
  );
  const context = { ...outer, machine: outer.machine ?? named[0] };
  const term = termOf(table, labels.text);
  const isTransposed = /^to\b/i.test(labels.text) && !/^to\s*[→>]/i.test(labels.text);
  const columns = new Map<number, [Heading, End]>();
  for (const heading of table.others) {
    if (heading === labels || (isRemarkHeading(heading.text) && !ends.get(heading.text))) continue;
    const end = ends.in(table.header, heading);
    if (end) columns.set(heading.index, [heading, end]);
  }
  const rulesIn = (row: TableRow): Rule[] => {
    const [scope, own] = [machineIn(row, context), ends.in(row, labels)];
    return [...row.cells.keys()].flatMap((index) => {
      const [heading, other] = columns.get(index) ?? [];
      const terms = heading && termsAt(row, heading, term, own === other);
      if (!scope || !own || !other || !terms || (own === other && own.rank === 2 && !terms[term])) return [];
      const [from, to] = isTransposed ? [other, own] : [own, other];
      return [
        {
          machine: scope.machine,
          from,
          to,
          covers: [term],
          terms,
          row,
          columns: { [term]: heading, "": heading },
        },
      ];
    });
  };
  const headings = Array.from(columns.values(), ([heading]) => heading);
  const isName = (text: string): boolean => draft.isName(text) || ends.get(text) !== undefined;
  return {
    units:
      term === "time"
        ? [{ place: sheet.label, measure: "time", unit: unitInTitles(table, labels.text), headings }]
        : [],
    rules: () => table.rows(isName).flatMap(rulesIn),
  };
}
