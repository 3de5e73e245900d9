import { extname } from "node:path";
import { InputError, type PlanFile, planIssues, type Problem } from "@lotsmith/core";
import { looksLikeCsplib, parseCsplib } from "../research/csplib.ts";
import { looksLikeGlsppl, parseGlsppl } from "../research/glsppl.ts";
import { isCsvName } from "../input/sheet.ts";
import { decodeText } from "../input/decode-text.ts";
import { Pace } from "../input/pace.ts";
import { pacedProblemIssues } from "../input/plain-bulk.ts";
import type { TableAccount } from "../tables/table-account.ts";
import { isFolder, readBytes } from "../input/read-bytes.ts";
import type { PlanReadOptions, ReadOptions } from "../input/read-options.ts";
import { type TextDocument, validated } from "../input/text-document.ts";

export type { ReadOptions } from "../input/read-options.ts";

const ZIP_MARK = "504b0304";
const OLD_OFFICE_MARK = "d0cf11e0";

type Input = { form: "folder" } | { form: "workbook" | "csv" | "text"; bytes: Buffer };

async function openInput(path: string): Promise<Input> {
  if (await isFolder(path)) return { form: "folder" };
  const bytes = await readBytes(path);
  if (bytes.length === 0) throw new InputError("the file is empty", path);
  const mark = bytes.toString("hex", 0, 4);
  if (mark === ZIP_MARK) return { form: "workbook", bytes };
  if (mark === OLD_OFFICE_MARK)
    throw new InputError("is an old .xls workbook, or has a password; save it as .xlsx without one", path);
  if (/\.xls[xm]?$/i.test(path))
    throw new InputError("is not a workbook, despite its name; open it and save it as .xlsx", path);
  return { form: isCsvName(path) ? "csv" : "text", bytes };
}

// Each parser is loaded when it is needed, because start-up counts against the time limit.
async function parseText(bytes: Buffer, path: string, options: ReadOptions): Promise<TextDocument> {
  const pace = new Pace(path, options.signal);
  const decoded = await decodeText(bytes, path, options);
  // JSON takes Windows line ends as they are, which spares a copy of the largest files.
  const text = decoded.replace(/^\s*\{\s*"/.test(decoded) ? /\r(?!\n)/g : /\r\n?/g, "\n");
  if (text.trim() === "") throw new InputError("the file is empty", path);
  if (looksLikeGlsppl(text)) return { value: parseGlsppl(text, path) };
  if (looksLikeCsplib(text)) return { value: parseCsplib(text, path) };
  const ending = extname(path).toLowerCase();
  const isYaml = ending === ".yaml" || ending === ".yml";
  if (!isYaml && (ending === ".json" || /^\s*[{[]/.test(text)))
    return (await import("./json-document.ts")).parseJson(text, path, pace);
  const document = await (await import("./yaml-document.ts")).parseYaml(text, path, pace);
  if (isYaml || typeof document.value === "object") return document;
  throw new InputError("is not JSON, YAML, a workbook or a whole GLSPPL or CSPLib file", path);
}

/** As `readProblem`. Where the problem is in tables, `onTable` hears how each was understood, faults or not. */
export async function readAndAccount(
  path: string,
  options: ReadOptions,
  onTable?: (account: TableAccount) => void,
): Promise<Problem> {
  const pace = new Pace(path, options.signal);
  const input = await openInput(path);
  if (input.form === "text")
    return validated(
      await parseText(input.bytes, path, options),
      (value) => pacedProblemIssues(value, pace),
      path,
    );
  if (input.form === "csv")
    throw new InputError("a problem needs several tables; give the folder that holds its CSV files", path);
  const { readProblemTables } = await import("../problem-tables/read-problem-tables.ts");
  return readProblemTables(path, input.form === "folder" ? undefined : input.bytes, options, onTable);
}

/** Reads and validates a problem: JSON, YAML, a workbook, a folder of CSV files or a research file. */
export function readProblem(path: string, options: ReadOptions = {}): Promise<Problem> {
  return readAndAccount(path, options);
}

/** Reads a plan or a planner's own schedule: JSON, YAML, a workbook, a CSV file or a folder of CSV files. */
export async function readPlan(path: string, options: PlanReadOptions = {}): Promise<PlanFile> {
  const input = await openInput(path);
  if (input.form === "text") return validated(await parseText(input.bytes, path, options), planIssues, path);
  const { readPlanCsv, readPlanTables } = await import("./plan-tables.ts");
  if (input.form === "csv") return readPlanCsv(path, input.bytes, options);
  return readPlanTables(path, input.form === "folder" ? undefined : input.bytes, options);
}

/** Reads a CSV file of problems' names and their reference objectives. */
export async function readReferences(path: string): Promise<Map<string, number>> {
  return (await import("./reference-values.ts")).readReferenceValues(path);
}
