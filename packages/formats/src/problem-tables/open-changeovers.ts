import type { Machine } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import type { Sheet } from "../input/sheet.ts";
import { TableReader } from "../tables/table-reader.ts";
import { type ChangeoverTable, openChangeoverList } from "./changeover-list.ts";
import { findMatrixHeader, openChangeoverMatrix, startsList } from "./changeover-matrix.ts";
import type { Ends } from "./changeover-rules.ts";
import { tableNamed } from "./table-names.ts";
import { CHANGEOVER_NAME, CHANGEOVER_SYNONYM } from "./synonyms.ts";
import { CHANGEOVER, CHANGEOVER_COLUMNS, FAMILY_ENDS } from "./layout.ts";
import type { PlantDraft } from "./plant-draft.ts";

const KIND_WORDS =
  /(?<![^\s_-])(times?|costs?|matrix|list|famil(y|ies))(?![^\s_-])|[([](s|min|h|hours|minutes|\p{Sc}|eur|usd)[)\]]/giu;

const unwrapped = (text: string): string => text.replace(/^[\s_:.([-]+/, "").replace(/[\s_)\]-]{1,9}$/, "");

/** A sheet called Setup may be about anything. */
const isOnlySuggested = (name: string): boolean => tableNamed(name) === undefined;

/** The machine in a name such as `Changeover times Line 1`. */
function machineOf({ name, label }: Sheet, { machineNames, reading }: PlantDraft): Machine | undefined {
  const own = CHANGEOVER_NAME.test(name) ? name : name.split(" - ").at(-1)!;
  const rest = own.replace(CHANGEOVER_NAME, "").replace(CHANGEOVER_SYNONYM, "");
  const bare = unwrapped(rest.replace(KIND_WORDS, ""));
  const named = [rest.trim(), bare, bare.replace(/[_-]/g, " ")]
    .map((text) => machineNames.get(text))
    .find(Boolean);
  if (named || bare === "" || isOnlySuggested(name)) return named;
  return reading.stop(
    label,
    `what follows Changeovers in the name must be a machine: ${machineNames.unknown(bare)}`,
  );
}

/** Opens a sheet of changeovers as the list or the matrix that it is. */
export function openChangeovers(sheet: Sheet, draft: PlantDraft, ends: Ends): ChangeoverTable[] {
  if (sheet.rows.length === 0) return [];
  const context = { draft, ends, machine: machineOf(sheet, draft) };
  const list = new TableReader(draft.reading, sheet, CHANGEOVER_COLUMNS);
  const absent = (["from", "to"] as const).filter(
    (side) => !list.has(CHANGEOVER[side]) && !list.has(FAMILY_ENDS[side]),
  );
  if (absent.length === 0) return [openChangeoverList(list, context)];
  const listsTerms = [CHANGEOVER.time, CHANGEOVER.cost].some((column) => list.has(column));
  const matrixHeader = absent.length === 1 && listsTerms ? -1 : findMatrixHeader(sheet, ends);
  const named = [...(sheet.rows[matrixHeader]?.cells.values() ?? [])].filter((cell) =>
    ends.get(cellText(cell)),
  );
  if (isOnlySuggested(sheet.name) && named.length < 2) {
    draft.reading.warn(sheet.label, "has no From and To after all, and is ignored");
    return [];
  }
  if (matrixHeader >= 0 && !startsList(sheet, matrixHeader, ends))
    return [openChangeoverMatrix(sheet, matrixHeader, context)];
  const headed =
    matrixHeader > 0 ? new TableReader(draft.reading, sheet, CHANGEOVER_COLUMNS, matrixHeader - 1) : list;
  headed.failMissing(
    ...absent.map((side) => CHANGEOVER[side].title),
    ...(listsTerms ? [] : [CHANGEOVER.time.title]),
  );
  return [];
}
