import { type Machine, quoted } from "@lotsmith/core";
import type { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import { CLEAN, type End, type Ends, NOTHING_TO_CLEAN, type Rule, type Term } from "./changeover-rules.ts";
import { ANY_PRODUCT, CHANGEOVER, FAMILY_ENDS } from "./layout.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { type UnitUse, unitUses } from "./unit-uses.ts";
import { machineInTitles } from "./matrix-labels.ts";

/** One sheet of changeovers, opened. Its rules are read once the units are reconciled. */
export interface ChangeoverTable {
  table: TableReader;
  readAs: string;
  units: UnitUse[];
  rules: () => Iterable<Rule>;
}

export interface ChangeoverContext {
  draft: PlantDraft;
  ends: Ends;
  /** The machine that the sheet's name gives. */
  machine: Machine | undefined;
}

export const isNameIn = ({ draft, ends }: ChangeoverContext, text: string): boolean =>
  draft.isKnown(text) || ends.get(text) !== undefined;

export const scopeOf = ({ machine }: ChangeoverContext): string => (machine ? ` on ${machine.id}` : "");

export function isForbidden(cell: unknown): boolean {
  return typeof cell === "string" && /^(x|forbidden|never|not allowed)$/i.test(cell);
}

/** Wrapped, because a rule for all machines has none. Undefined when the name is unknown. */
export function machineIn(
  row: TableRow,
  { draft, machine }: ChangeoverContext,
): { machine: Machine | undefined } | undefined {
  const name = row.name(CHANGEOVER.machine);
  if (name === undefined) return { machine };
  if (!draft.machineNames.get(name) && ANY_PRODUCT.includes(name.toLowerCase()))
    return { machine: undefined };
  const named = draft.machineNames.in(row, CHANGEOVER.machine);
  return named && { machine: named };
}

function endIn(row: TableRow, side: "from" | "to", { draft, ends }: ChangeoverContext): End | undefined {
  const name = row.name(CHANGEOVER[side]);
  if (name === undefined && row.cell(FAMILY_ENDS[side]) !== undefined)
    return ends.familyIn(row, FAMILY_ENDS[side]);
  if (name !== undefined && ends.isProductAndFamily(name))
    draft.reading.warn(
      "",
      `in From and To, ${quoted(name)} is the product; for the family, use the columns From family and To family`,
    );
  return ends.in(row, CHANGEOVER[side]);
}

function termsIn(row: TableRow): Rule["terms"] {
  const { time, cost, forbidden } = CHANGEOVER;
  if (isForbidden(row.cell(time)) || isForbidden(row.cell(cost))) return { forbidden: true };
  return row.fields({ time, cost, forbidden });
}

export function openChangeoverList(table: TableReader, outer: ChangeoverContext): ChangeoverTable {
  const isOpen = !outer.machine && !table.has(CHANGEOVER.machine);
  const context = isOpen ? { ...outer, machine: machineInTitles(table, outer.draft, outer.ends) } : outer;
  table.checkHeader();
  const covers = (["time", "cost"] as Term[]).filter((term) => table.has(CHANGEOVER[term]));
  if (covers.length === 0 && !table.has(CHANGEOVER.forbidden)) table.failMissing(CHANGEOVER.time.title);
  const ruleIn = (row: TableRow): Rule[] => {
    const [scope, from, to] = [
      machineIn(row, context),
      endIn(row, "from", context),
      endIn(row, "to", context),
    ];
    if (to === CLEAN) context.draft.reading.warn(row.place(), NOTHING_TO_CLEAN);
    const terms = termsIn(row);
    return scope && from && to && to !== CLEAN
      ? [{ machine: scope.machine, from, to, covers, terms, row, columns: CHANGEOVER }]
      : [];
  };
  function* rules(): Generator<Rule> {
    for (const row of table.eachRow({ isName: (text) => isNameIn(context, text) })) yield* ruleIn(row);
  }
  return {
    table,
    readAs: `Changeovers${scopeOf(context)}, as a list`,
    units: unitUses(table, CHANGEOVER.time),
    rules,
  };
}
