import { formatNumber, formatPercent, printable, sum } from "@lotsmith/core";
import { stringify } from "csv-stringify/sync";
import stringWidth from "string-width";
import type { Result } from "./trial.ts";

interface Column<Row> {
  heading: string;
  cell: (row: Row) => string | number | undefined;
  alignRight?: boolean;
}

const shown = (value: number | undefined, format = formatNumber): string =>
  value === undefined ? "" : format(value);
const signedPercent = (ratio: number): string => `${ratio < 0 ? "-" : "+"}${formatPercent(Math.abs(ratio))}`;
const mean = (values: number[]): number | undefined =>
  values.length ? sum(values) / values.length : undefined;
const hasPlan = (result: Result): boolean => result.objective !== undefined;

const RESULT_COLUMNS: Column<Result>[] = [
  { heading: "Problem", cell: (result) => result.problem },
  { heading: "Method", cell: (result) => result.method },
  { heading: "Backend", cell: (result) => result.backend },
  { heading: "Seed", cell: (result) => result.seed, alignRight: true },
  { heading: "Status", cell: (result) => result.status },
  { heading: "Objective", cell: (result) => shown(result.objective), alignRight: true },
  { heading: "Bound", cell: (result) => shown(result.bound), alignRight: true },
  { heading: "Reference", cell: (result) => shown(result.reference), alignRight: true },
  { heading: "Excess", cell: (result) => shown(result.excess, signedPercent), alignRight: true },
  { heading: "Seconds", cell: (result) => result.seconds?.toFixed(1), alignRight: true },
  { heading: "Note", cell: (result) => (hasPlan(result) ? "" : result.note) },
];

const SUMMARY_COLUMNS: Column<Result[]>[] = [
  { heading: "Method", cell: ([first]) => first.method },
  { heading: "Backend", cell: ([first]) => first.backend },
  {
    heading: "Plans",
    cell: (group) => `${group.filter(hasPlan).length} of ${group.length}`,
    alignRight: true,
  },
  {
    heading: "Mean excess",
    cell: (group) => shown(mean(group.flatMap(({ excess }) => excess ?? [])), signedPercent),
    alignRight: true,
  },
];

/** An aligned Markdown table, without the columns that are empty. */
function table<Row>(columns: Column<Row>[], rows: Row[]): string {
  const filled = columns.flatMap(({ heading, cell, alignRight }) => {
    const cells = rows.map((row) =>
      printable(String(cell(row) ?? ""))
        .replace(/\s+/g, " ")
        .replaceAll("|", "\\|"),
    );
    if (!cells.some(Boolean)) return [];
    const width = Math.max(...[heading, ...cells].map((text) => stringWidth(text)));
    const pad = (text: string): string => {
      const room = " ".repeat(width - stringWidth(text));
      return alignRight ? room + text : text + room;
    };
    return [[pad(heading), "-".repeat(width - 1) + (alignRight ? ":" : "-"), ...cells.map(pad)]];
  });
  return filled[0].map((_, line) => `| ${filled.map((column) => column[line]).join(" | ")} |`).join("\n");
}

/** A row for each run and, where runs share a method and backend, a row for each such group. */
export function resultsTable(results: Result[]): string {
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const key = `${result.method}\n${result.backend}`;
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  const summary = groups.size < results.length ? [table(SUMMARY_COLUMNS, [...groups.values()])] : [];
  return [table(RESULT_COLUMNS, results), ...summary].join("\n\n");
}

export function resultsCsv(results: Result[]): string {
  const columns = "problem method backend seed status objective bound reference excess seconds note".split(
    " ",
  );
  // Spreadsheets run text that starts like a formula. Numbers are left alone, so that negative ones stay numbers.
  const string = (text: string): string => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);
  return stringify(results, { header: true, columns, cast: { string } });
}
