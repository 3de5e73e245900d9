import { headingKey, singular, splitUnit } from "../tables/columns.ts";
import { TABLE_NAMES, type TableName } from "./layout.ts";
import { CHANGEOVER_NAME, CHANGEOVER_SYNONYM, TABLE_SYNONYMS, WHOLE_PLANT_SYNONYMS } from "./synonyms.ts";

const BY_KEY = new Map<string, TableName>([
  ...TABLE_NAMES.map((name) => [singular(headingKey(name)), name] as const),
  ["capacitie", "Capacity"],
  ["routing", "Routes"],
]);

/** A spreadsheet that exports every sheet names the files like "Plant - Products". */
const ownPart = (name: string): string => name.split(" - ").at(-1)!;
const keyOf = (name: string): string => headingKey(splitUnit(ownPart(name))[0]);

/** The table that a sheet or CSV file of this name holds. */
export function tableNamed(name: string): TableName | undefined {
  if (CHANGEOVER_NAME.test(name) || CHANGEOVER_NAME.test(ownPart(name))) return "Changeovers";
  return BY_KEY.get(singular(keyOf(name)));
}

const undatedKeyOf = (name: string): string => keyOf(name).replace(/(export)?\d*$/, "");

export type WholePlantTable = keyof typeof WHOLE_PLANT_SYNONYMS;
export const WHOLE_PLANT_TABLES = Object.keys(WHOLE_PLANT_SYNONYMS) as WholePlantTable[];

/** The table of materials or crews that it may hold. People have sheets of their own by all these names. */
export function wholePlantTableNamed(name: string): WholePlantTable | undefined {
  return WHOLE_PLANT_TABLES.find((table) => WHOLE_PLANT_SYNONYMS[table].test(undatedKeyOf(name)));
}

/** The table that it may hold, by a synonym or as an export with a date in its name. */
export function tableSuggestedBy(name: string): TableName | undefined {
  if (CHANGEOVER_SYNONYM.test(name)) return "Changeovers";
  const key = undatedKeyOf(name);
  if (/^(closures?|holidays?|downtimes?|maintenance|closed(days|times))$/.test(key)) return "Closed";
  if (/^(shift(plan|pattern)s?|workinghours)$/.test(key)) return "Shifts";
  const names = Object.keys(TABLE_SYNONYMS) as (keyof typeof TABLE_SYNONYMS)[];
  return names.find((table) => TABLE_SYNONYMS[table].test(key) || BY_KEY.get(singular(key)) === table);
}
