import type { Resource } from "@lotsmith/core";
import type { ProblemSheets } from "./find-tables.ts";
import { PERIOD_TABLES } from "./layout.ts";
import type { ListTables } from "./list-tables.ts";
import { NOT_IN_DISCRETE_TIME } from "./own-columns.ts";
import { PeriodTable } from "./period-table.ts";
import type { Periods } from "./periods.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { doubtAboutBill } from "./read-bill.ts";
import { readResourceNames } from "./read-resources.ts";
import { doubtAboutSeries, notReadAs } from "./whole-plant-sheets.ts";

/**
 * Opens the tables that follow the horizon into `tables`, and leaves out those whose rows show them to be the user's
 * own. Returns the resources, with only their names.
 */
export async function openWholePlant(
  draft: PlantDraft,
  lists: ListTables,
  sheets: ProblemSheets,
  periods: Periods,
  tables: PeriodTable[],
): Promise<Resource[]> {
  const always = lists.isDiscrete ? NOT_IN_DISCRETE_TIME : undefined;
  const doubt = always ?? doubtAboutBill(draft, lists.rows("Bill of materials"));
  if (doubt) lists.drop("Bill of materials", doubt);
  if (always) for (const name of ["Resources", "Resource uses"] as const) lists.drop(name, always);
  const resources = readResourceNames(draft, lists.rows("Resources"));
  for (const name of ["Receipts", "Max stock", "Resource capacity"] as const) {
    const sheet = sheets[name];
    if (!sheet) continue;
    const why = always ?? doubtAboutSeries(sheet, PERIOD_TABLES[name], periods, draft.isKnown);
    if (why) draft.reading.warn(sheet.label, notReadAs(name, why));
    else tables.push(await PeriodTable.open(draft, sheet, name, periods));
  }
  return resources;
}
