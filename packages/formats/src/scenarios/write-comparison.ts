import { extname } from "node:path";
import { InputError, type ScenarioResult } from "@lotsmith/core";
import { replaceFile } from "../replace-file.ts";
import { wholeTable, workbookTables } from "./comparison-tables.ts";

type Writer = (results: readonly ScenarioResult[]) => Promise<string | Uint8Array>;

/** Each scenario with its plan's figures in place of the plan and the problem, which have files of their own. */
export function comparisonJson(results: readonly ScenarioResult[]): string {
  const rows = results.map((result) => {
    const { name, problem: _, plan, notes, ...rest } = result;
    const { status, objective, bound } = plan;
    return { name, status, objective, bound, ...rest, notes: [...notes, ...(plan.notes ?? [])] };
  });
  return `${JSON.stringify(rows, null, 2)}\n`;
}

const WRITERS: Record<string, Writer> = {
  ".json": async (results) => comparisonJson(results),
  ".csv": async (results) => (await import("../tables/write-csv.ts")).csvText(wholeTable(results)),
  ".xlsx": async (results) =>
    (await import("../tables/write-workbook.ts")).workbookBytes(workbookTables(results)),
  ".html": async (results) => (await import("./page.ts")).comparisonPage(results),
};

export const COMPARISON_ENDINGS: readonly string[] = Object.keys(WRITERS);

/** Writes the results of `solveScenarios` in the format of the path's ending. */
export async function writeComparison(path: string, results: readonly ScenarioResult[]): Promise<void> {
  const ending = extname(path).toLowerCase();
  if (!COMPARISON_ENDINGS.includes(ending))
    throw new InputError(`the ending must be one of ${COMPARISON_ENDINGS.join(", ")}`, path);
  await replaceFile(path, await WRITERS[ending](results));
}
