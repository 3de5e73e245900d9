import { extname } from "node:path";
import { InputError, type PlanFile, type Problem, withProvenClaims } from "@lotsmith/core";
import { INPUT_LIMITS } from "../input/input-limits.ts";
import { BYTES_PER_WRITTEN_CELL, hasRoomFor, refuseWithoutRoom } from "../input/pace.ts";
import { replaceFile } from "../replace-file.ts";
import { planJson, withFigures } from "./plan-json.ts";
import { costsTable, loadTable, ordersTable, scheduleTable, workbookTables } from "./plan-tables.ts";
import { boughtProducts } from "../review/materials.ts";
import { type Review, reviewPlan } from "../review/review.ts";
import type { Table } from "../tables/table.ts";
import { stockRows, stockTable } from "./stock-table.ts";
import { wholePlantTables } from "./whole-plant-tables.ts";

/** The content of each of a format's files, in the order of `planFilesFor`. */
type Writer = (problem: Problem, plan: PlanFile, path: string) => Promise<(string | Uint8Array)[]>;

/** `plan.csv` is the schedule, and these lie beside it as `plan.orders.csv` and so on. */
const csvSiblings = (problem?: Problem): Record<string, (review: Review) => Table> => ({
  orders: ordersTable,
  stock: stockTable,
  load: loadTable,
  costs: costsTable,
  ...wholePlantTables(problem),
});

const ALWAYS_WRITTEN_ROWS = 5000;
const BYTES_PER_ROW = { workbook: 9 * BYTES_PER_WRITTEN_CELL, csv: 600 };

/** Of every table but Stock. Each lot may have a changeover. */
const rowsIn = ({ problem, lots, orders, load, resourceLoad, lostSales, periods }: Review): number =>
  2 * lots.length +
  orders.length +
  lostSales.length +
  (load.length + resourceLoad.length + boughtProducts(problem).length) * periods.length;

const WRITERS: Record<string, Writer> = {
  ".json": async (problem, plan) => {
    const proven = withProvenClaims(problem, plan);
    return [planJson(proven.costs && !problem.calendar ? proven : withFigures(reviewPlan(problem, plan)))];
  },
  ".xlsx": async (problem, plan, path) => {
    const { workbookBytes } = await import("../tables/write-workbook.ts");
    const review = reviewPlan(problem, plan);
    const [rows, stock] = [rowsIn(review), review.netStock.length * review.periods.length];
    refuseWithoutRoom(rows * BYTES_PER_ROW.workbook, path, "write .json or .csv");
    const hasStock =
      stock < INPUT_LIMITS.rows &&
      (stock < ALWAYS_WRITTEN_ROWS || hasRoomFor((rows + stock) * BYTES_PER_ROW.workbook));
    return [await workbookBytes(workbookTables(review, hasStock))];
  },
  ".csv": async (problem, plan, path) => {
    const { csvInParts, csvText } = await import("../tables/write-csv.ts");
    const review = reviewPlan(problem, plan);
    refuseWithoutRoom(rowsIn(review) * BYTES_PER_ROW.csv, path, "write .json");
    return [scheduleTable, ...Object.values(csvSiblings(problem))].map((table) =>
      table === stockTable ? csvInParts(stockTable(review, []), stockRows(review)) : csvText(table(review)),
    );
  },
  ".html": async (problem, plan) => {
    const { reportPage } = await import("../report/page.ts");
    return [reportPage(reviewPlan(problem, plan))];
  },
};

/** The endings that `writePlan` knows. */
export const PLAN_ENDINGS: readonly string[] = Object.keys(WRITERS);

/**
 * Every file that `writePlan` creates or replaces for `path`, or without a problem, that it may. Throws an `InputError`
 * for an unknown ending.
 */
export function planFilesFor(path: string, problem?: Problem): string[] {
  const ending = extname(path);
  if (!PLAN_ENDINGS.includes(ending.toLowerCase())) {
    throw new InputError(`the ending must be one of ${PLAN_ENDINGS.join(", ")}`, path);
  }
  const siblings = ending.toLowerCase() === ".csv" ? Object.keys(csvSiblings(problem)) : [];
  return [path, ...siblings.map((name) => `${path.slice(0, -ending.length)}.${name}${ending}`)];
}

/** Writes a plan in the format of the path's ending. Each file is replaced whole or not at all. */
export async function writePlan(path: string, problem: Problem, plan: PlanFile): Promise<void> {
  const files = planFilesFor(path, problem);
  const contents = await WRITERS[extname(path).toLowerCase()](problem, plan, path);
  for (const [k, file] of files.entries()) await replaceFile(file, contents[k]);
}
