import type { ScenarioResult } from "@lotsmith/core";
import { columns, fill, section, terminalText } from "../write/text-layout.ts";
import { textWidth } from "../write/text-width.ts";
import {
  ABOUT_PROOFS,
  changeOf,
  costMeasures,
  type Measure,
  proofOf,
  remarksOn,
  serviceMeasures,
  shareOf,
  shown,
  signed,
  signedShare,
  totalOf,
} from "./measures.ts";

function totals(results: readonly ScenarioResult[]): string[] {
  const [[base], total] = [results, totalOf(results)];
  const figures = columns([
    ["Scenario", total.title, "Difference", ""],
    ...results.map((result) => [
      result.name,
      shown(total, total.of(result)),
      changeOf(total, result, base) === undefined ? "" : signed(total, changeOf(total, result, base)) || "0",
      signedShare(shareOf(result, base, total.sign)),
    ]),
  ]);
  const widest = Math.max(...figures.map((line) => textWidth(line)));
  const proofs = ["The bounds prove", ...results.map(proofOf)];
  return figures.map((line, k) => `${line}${" ".repeat(widest - textWidth(line))}  ${proofs[k]}`);
}

/** The base's figures and each scenario's differences from them, in as many blocks as the width needs. */
function againstBase(results: readonly ScenarioResult[], measures: Measure[], width: number): string[] {
  const [base] = results;
  const cell = (each: Measure, result: ScenarioResult): string => {
    const change = changeOf(each, result, base);
    return change === undefined ? shown(each, each.of(result)) : signed(each, change) || "·";
  };
  const block = (some: Measure[]): string[] =>
    columns([
      ["", ...some.map(({ title }) => title)],
      ...results.map((result) => [result.name, ...some.map((each) => cell(each, result))]),
    ]);
  if (measures.length === 0) return [];
  let count = measures.length;
  while (count > 1 && textWidth(block(measures.slice(0, count))[0]) > width) count--;
  const rest = againstBase(results, measures.slice(count), width);
  return [...block(measures.slice(0, count)), ...(rest.length > 0 ? ["", ...rest] : [])];
}

/** The comparison for a terminal. The first result is the base. */
export function summarizeScenarios(results: readonly ScenarioResult[], width = 120): string {
  const [{ problem, figures }] = results;
  const how = figures ? ", against the base" : "";
  const remarks = results.flatMap((result) =>
    remarksOn(result).flatMap((remark) => fill("  ", `${result.name}: ${remark}`.split(" "), " ", width)),
  );
  return terminalText([
    ...(problem.name ? [problem.name, ""] : []),
    ...totals(results),
    "",
    ...fill("", ABOUT_PROOFS.split(" "), " ", width),
    ...section(`Costs${how}`, againstBase(results, costMeasures(results), width)),
    ...section(`Service and load${how}`, againstBase(results, serviceMeasures(results), width)),
    ...section("Notes", remarks),
  ]);
}
