import type { ScenarioResult } from "@lotsmith/core";
import type { Cell, Table } from "../tables/table.ts";
import {
  ABOUT_PROOFS,
  changeOf,
  costMeasures,
  gapOf,
  machineMeasures,
  type Measure,
  proofOf,
  remarksOn,
  serviceMeasures,
  shareOf,
  totalOf,
} from "./measures.ts";

type Results = readonly ScenarioResult[];
type Column = [title: string, cell: (result: ScenarioResult) => Cell, format?: string];

const FORMATS = { amount: "#,##0.00", whole: "#,##0", share: "0.0%", fineShare: "0.00%" };
const withSign = (format: string): string => `+${format};-${format};0`;

function tableOf(name: string, results: Results, columns: Column[], notes?: string[]): Table {
  const all: Column[] = [["Scenario", (result) => result.name], ...columns];
  // Sums of many lots carry noise in their last digits.
  const tidy = (cell: Cell): Cell => (typeof cell === "number" ? Number(cell.toFixed(6)) + 0 : cell);
  return {
    name,
    notes,
    header: all.map(([title]) => title),
    rows: results.map((result) => all.map(([, cell]) => tidy(cell(result)))),
    formats: all.map(([, , format]) => format),
  };
}

function formatOf(results: Results, { isShare, of }: Measure): string {
  if (isShare) return FORMATS.share;
  return results.every((result) => Number.isInteger(of(result) ?? 0)) ? FORMATS.whole : FORMATS.amount;
}

const valuesOf = (results: Results, measures: Measure[]): Column[] =>
  measures.map((each) => [each.title, each.of, formatOf(results, each)]);

const changesOf = (results: Results, measures: Measure[], suffix = ""): Column[] =>
  measures.map((each) => [
    each.title + suffix,
    (result) => changeOf(each, result, results[0]),
    withSign(formatOf(results, each)),
  ]);

const allMeasures = (results: Results): Measure[] => [...costMeasures(results), ...serviceMeasures(results)];

function headline(results: Results): Column[] {
  const total = totalOf(results);
  const inTotal = (value: number | null | undefined): Cell =>
    typeof value === "number" ? total.sign * value : undefined;
  const [low, high] = total.sign > 0 ? (["least", "most"] as const) : (["most", "least"] as const);
  return [
    [total.title, total.of, FORMATS.amount],
    ["Difference", (result) => changeOf(total, result, results[0]), withSign(FORMATS.amount)],
    ["Difference %", (result) => shareOf(result, results[0], total.sign), withSign(FORMATS.fineShare)],
    ["The bounds prove", proofOf],
    ["Difference at least", ({ difference }) => inTotal(difference?.[low]), withSign(FORMATS.amount)],
    ["Difference at most", ({ difference }) => inTotal(difference?.[high]), withSign(FORMATS.amount)],
    ["Status", ({ plan }) => plan.status],
    ["Bound", ({ plan }) => inTotal(plan.bound), FORMATS.amount],
    ["Gap", gapOf, FORMATS.fineShare],
  ];
}

const WORDS: Column[] = [
  ["Changes", ({ changes }) => changes.join("; ")],
  ["Notes", (result) => remarksOn(result).join("; ")],
  ["Plan", ({ files }) => files?.plan],
];

/** Everything in one table, for a CSV file. */
export function wholeTable(results: Results): Table {
  const measures = allMeasures(results);
  const columns = [
    ...headline(results),
    ...valuesOf(results, measures),
    ...changesOf(results, measures, " difference"),
    ...WORDS,
  ];
  return tableOf("Comparison", results, columns);
}

export function workbookTables(results: Results): Table[] {
  const measures = allMeasures(results);
  return [
    tableOf("Comparison", results, [...headline(results), ...valuesOf(results, measures)], [ABOUT_PROOFS]),
    tableOf("Against the base", results, changesOf(results, [totalOf(results), ...measures])),
    tableOf("Load", results, valuesOf(results, machineMeasures(results))),
    tableOf("Changes", results, WORDS),
  ];
}
