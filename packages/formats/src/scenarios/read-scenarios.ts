import {
  applyScenarios,
  InputError,
  type InputIssue,
  type Problem,
  type Scenario,
  scenarioIssues,
} from "@lotsmith/core";
import { decodeText } from "../input/decode-text.ts";
import { Pace } from "../input/pace.ts";
import { isFolder, readBytes } from "../input/read-bytes.ts";
import type { ReadOptions } from "../input/read-options.ts";
import { isCsvName } from "../input/sheet.ts";
import { type Path, validated } from "../input/text-document.ts";

const ZIP_MARK = "504b0304";

function misfitsOf(problem: Problem, scenarios: Scenario[]): InputIssue[] {
  try {
    applyScenarios(problem, scenarios);
    return [];
  } catch (error) {
    if (error instanceof InputError) return [...error.issues];
    throw error;
  }
}

/** JSON is YAML too. The file holds a list of scenarios, bare or under `scenarios`. */
async function readText(
  path: string,
  bytes: Buffer,
  problem: Problem,
  options: ReadOptions,
): Promise<Scenario[]> {
  const [{ parseYaml }, { tidyScenarios }] = [
    await import("../read/yaml-document.ts"),
    await import("./scenario-text.ts"),
  ];
  const text = (await decodeText(bytes, path, options)).replace(/\r\n?/g, "\n");
  const parsed = await parseYaml(text, path, new Pace(path, options.signal));
  if (parsed.value === null) throw new InputError("the file is empty", path);
  const isBare = Array.isArray(parsed.value);
  if (typeof parsed.value !== "object")
    throw new InputError("is not a list of scenarios in YAML or JSON, a workbook or a .csv file", path);
  if (!isBare && "products" in parsed.value!)
    throw new InputError("is a problem; give the scenarios after it", path);
  const linesOf = (paths: Path[]): number[] =>
    parsed.linesOf!(paths.map((steps) => steps.slice(Number(isBare))));
  const value = tidyScenarios(isBare ? { scenarios: parsed.value } : parsed.value, (steps, message) =>
    options.onWarning?.(`${path}: line ${linesOf([steps])[0]}: ${message}`),
  );
  const { scenarios } = await validated<{ scenarios: Scenario[] }>({ value, linesOf }, scenarioIssues, path);
  return validated({ value: scenarios, linesOf }, () => misfitsOf(problem, scenarios), path);
}

/**
 * Reads scenarios from YAML, JSON, a CSV file, or the table Scenarios of a workbook or folder. Throws an `InputError`
 * with the line or cell of every change that is malformed or does not fit `problem`.
 */
export async function readScenarios(
  path: string,
  problem: Problem,
  options: ReadOptions = {},
): Promise<Scenario[]> {
  const bytes = (await isFolder(path)) ? undefined : await readBytes(path);
  const isWorkbook = bytes?.toString("hex", 0, 4) === ZIP_MARK;
  if (!isWorkbook && /\.xls[xm]?$/i.test(path))
    throw new InputError(
      "cannot be read as a workbook; open it and save it as .xlsx, without a password",
      path,
    );
  if (bytes && !isWorkbook && !isCsvName(path)) return readText(path, bytes, problem, options);
  const [{ csvSource, openSheets }, { readScenarioTable }] = [
    await import("../tables/open-sheets.ts"),
    await import("./scenario-table.ts"),
  ];
  const sources =
    bytes && !isWorkbook ? [csvSource(path, options, bytes)] : await openSheets(path, bytes, options);
  return readScenarioTable(path, sources, problem, options, (scenarios) => misfitsOf(problem, scenarios));
}
