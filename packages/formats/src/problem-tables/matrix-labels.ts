// What the corner and the titles of a changeover matrix say about it.
import { type Machine, quoted } from "@lotsmith/core";
import { splitUnit } from "../tables/columns.ts";
import type { TableReader } from "../tables/table-reader.ts";
import type { Ends, Term } from "./changeover-rules.ts";
import type { PlantDraft } from "./plant-draft.ts";

const ROLES = {
  from: "from|von|previous|prev|current",
  to: "to|nach|next",
  down: "[↓⬇▼⇓]|rows?|down",
  across: "[→➡►▶⇒>]|columns?|cols?|across",
};
type Role = keyof typeof ROLES;

function rolesIn(text: string): Role[] {
  const tokens = text.toLowerCase().match(/\p{L}+|[^\s\p{L}]/gu) ?? [];
  const roles = Object.keys(ROLES) as Role[];
  return tokens.flatMap((token) => roles.find((role) => new RegExp(`^(${ROLES[role]})$`).test(token)) ?? []);
}

const isSide = (role: Role | undefined): role is "from" | "to" => role === "from" || role === "to";

/** The side that arrows or the words "rows" and "columns" give to the rows. */
function markedSide(roles: Role[]): "from" | "to" | undefined {
  // An arrow between the two, as in "From → To", shows the changeover and not the layout.
  if (
    roles.length === 3 &&
    roles[1] === "across" &&
    isSide(roles[0]) &&
    isSide(roles[2]) &&
    roles[0] === "from"
  )
    return undefined;
  for (let k = 0; k + 1 < roles.length; k++) {
    const pair = [roles[k], roles[k + 1]];
    const [side, mark] = [pair.find(isSide), pair.find((role) => !isSide(role))];
    if (side && mark) return mark === "down" ? side : side === "from" ? "to" : "from";
  }
  return undefined;
}

/** Whether the rows are changed from or to, by the corner or a title. Undefined if neither says. */
export function sideOfRows(corner: string, titles: string[]): "from" | "to" | undefined {
  const own = rolesIn(corner);
  const marked = [own, ...titles.map(rolesIn)].map(markedSide).find(Boolean);
  // A lone From or To above the header stands over the columns.
  const over = titles
    .filter((title) => /^\p{L}+( (product|sku|item|family))?:?$/iu.test(title))
    .flatMap(rolesIn);
  const opposite = over.length === 1 && isSide(over[0]) ? (over[0] === "from" ? "to" : "from") : undefined;
  return marked ?? own.find(isSide) ?? opposite;
}

/** Times or costs, by the first of the corner, the sheet's name and its title that says. */
export function termOf(table: TableReader, corner: string): Term {
  for (const text of [corner, table.sheet.name, ...table.titles()]) {
    const [isCost, isTime] = [
      /cost|kosten|\p{Sc}/iu.test(text),
      /time|zeit|duration|hours|minutes|\((h|min)\)/i.test(text),
    ];
    if (isCost !== isTime) return isCost ? "cost" : "time";
  }
  table.reading.warn(table.sheet.label, "the matrix is read as times; for costs, name it Changeover costs");
  return "time";
}

const LONGEST_NAME = 5;
const MACHINE_LIKE = /\b(?:line|machine|linie|maschine) +(?:\p{L}*-?\d+|[a-z])\b/iu;

/** The machines whose names stand in a title as whole words. A bare number or letter needs "Line" or "Machine" before it. */
function machinesIn(title: string, { machineNames }: PlantDraft, ends: Ends): Machine[] {
  const words = title
    .slice(0, 300)
    .split(/[\s,:;()[\]"]+/)
    .filter(Boolean);
  const found: Machine[] = [];
  for (let k = 0; k < words.length; k++) {
    for (let length = Math.min(LONGEST_NAME, words.length - k); length > 0; length--) {
      const name = words.slice(k, k + length).join(" ");
      const machine = machineNames.get(name) ?? machineNames.get(name.replace(/\.$/, ""));
      const isPlain =
        (name.length > 1 && /\p{L}/u.test(name) && !ends.get(name)) ||
        /^(line|machine)$/i.test(words[k - 1] ?? "");
      if (!machine || !isPlain) continue;
      found.push(machine);
      k += length - 1;
      break;
    }
  }
  return found;
}

/** The machine that a table's corner or title names. */
export function machineInTitles(
  table: TableReader,
  draft: PlantDraft,
  ends: Ends,
  corner = "",
): Machine | undefined {
  const texts = [splitUnit(corner)[0], ...table.titles()];
  const [whole] = texts.flatMap((text) => (ends.get(text) ? [] : (draft.machineNames.get(text) ?? [])));
  const named = new Set(texts.flatMap((text) => machinesIn(text, draft, ends)));
  const [stranger] = texts.flatMap((text) => MACHINE_LIKE.exec(text.slice(0, 300)) ?? []);
  if (!whole && named.size === 0 && stranger)
    table.reading.warn(
      table.sheet.label,
      `the title names ${quoted(stranger)}, which is no machine, so the table applies to all machines`,
    );
  if (whole || named.size === 0) return whole;
  const ids = Array.from(named, ({ id }) => quoted(id)).join(" and ");
  const fate =
    named.size > 1
      ? "and the table applies to all machines; for some only, add a column Machine"
      : "so the table applies to that machine only";
  table.reading.warn(table.sheet.label, `the title names ${ids}, ${fate}`);
  return named.size === 1 ? [...named][0] : undefined;
}
