// Tells the tables of materials and crews from people's own sheets of the same names, by their headings.
import { quoted } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import type { Sheet, SheetRow } from "../input/sheet.ts";
import { type Column, headingKey, headingMatcher, splitUnit } from "../tables/columns.ts";
import { columnsNamedIn, findHeader, matcherFor, statedMeaning } from "../tables/header.ts";
import { unguardName } from "../tables/text-guards.ts";
import { LIST_TABLES, PERIOD_NAME, PERIOD_TABLES, type PeriodLayout, PRODUCT_NAME } from "./layout.ts";
import type { Periods } from "./periods.ts";
import { SYNONYMS } from "./synonyms.ts";
import type { WholePlantTable } from "./table-names.ts";
import { BILL, RESOURCE, USE } from "./whole-plant-layout.ts";

export type WholePlantSheets = Partial<Record<WholePlantTable, Sheet>>;

export const notReadAs = (title: string, why: string): string =>
  `is not read as ${title}, and is ignored, as ${why}`;

const keyOf = (heading: string): string => headingKey(splitUnit(heading)[0]);

/** Those that the user has not given a meaning. */
function openHeadings(sheet: Sheet, columns: Column[]): string[] {
  const cells = sheet.rows[findHeader(sheet, columns)]?.cells.values() ?? [];
  return Array.from(cells, cellText).filter((text) => statedMeaning(sheet, text) === undefined);
}

/** The user's own word for a column stands. */
function withMeanings(sheet: Sheet, found: [Column, heading: string | undefined][]): Sheet {
  const meanings = new Map(sheet.meanings);
  for (const [column, heading] of found) {
    const isStated = [...meanings.values()].some(headingMatcher([column]));
    if (heading !== undefined && !isStated) meanings.set(headingKey(heading), column.title);
  }
  return { ...sheet, meanings };
}

/** A plain Item or Material is whichever end of the bill no other heading names. */
function asBill(sheet: Sheet): Sheet {
  const headings = openHeadings(sheet, [...Object.values(BILL), PRODUCT_NAME]);
  const [parent, component] = [SYNONYMS.parent, SYNONYMS.component].map((synonyms) =>
    headings.find((text) => synonyms.test(keyOf(text))),
  );
  const [first, second] = headings.filter((text) => SYNONYMS.product.test(keyOf(text)));
  if (parent !== undefined)
    return withMeanings(sheet, [
      [BILL.parent, parent],
      [BILL.product, component ?? first],
    ]);
  const isPair =
    component === undefined &&
    /^(product|sku)/.test(keyOf(first ?? "")) &&
    /^(material|part|item)/.test(keyOf(second ?? ""));
  return withMeanings(sheet, [
    [BILL.parent, first],
    [BILL.product, isPair ? second : undefined],
  ]);
}

/** A purchase order has several dates and quantities. What is still open arrives when it is expected. */
function asReceipts(sheet: Sheet): Sheet {
  const { value } = PERIOD_TABLES.Receipts;
  const headings = openHeadings(sheet, [PRODUCT_NAME, PERIOD_NAME, value]);
  const among = (synonyms: RegExp): string | undefined => headings.find((text) => synonyms.test(keyOf(text)));
  const quantity = among(SYNONYMS.openQuantity) ?? among(SYNONYMS.received);
  return withMeanings(sheet, [
    [PERIOD_NAME, among(SYNONYMS.arrival)],
    [value, quantity],
  ]);
}

/** The sheet, with the headings settled that mean something else in other tables. */
export function asWholePlantTable(table: string, sheet: Sheet): Sheet {
  return table === "Bill of materials" ? asBill(sheet) : table === "Receipts" ? asReceipts(sheet) : sheet;
}

function lacking(sheet: Sheet, all: Column[], needed: Column[]): string | undefined {
  const named = columnsNamedIn(sheet, all);
  const absent = needed.filter((column) => !named.has(column)).map(({ title }) => title);
  return absent.length > 0 ? `it has no column ${absent.join(" or ")}` : undefined;
}

function lackingUses(sheet: Sheet, columns: Column[]): string | undefined {
  const named = columnsNamedIn(sheet, columns);
  return named.has(USE.changeover) || named.has(USE.production)
    ? lacking(sheet, columns, [RESOURCE.id, USE.machine])
    : "it has no column Changeover or Production";
}

/** A wide table's headings are judged once the periods are known. */
function lackingPeriods(sheet: Sheet, { keys, value }: PeriodLayout): string | undefined {
  const columns = [...keys, PERIOD_NAME, value];
  const named = columnsNamedIn(sheet, columns);
  const isTurned = named.has(PERIOD_NAME) && !named.has(value) && !named.has(keys[0]);
  return isTurned ? undefined : lacking(sheet, columns, keys);
}

/** Why the sheet that has a table's name is not that table; undefined if it is. */
export function doubtAbout(table: WholePlantTable, sheets: WholePlantSheets): string | undefined {
  const sheet = sheets[table]!;
  if (sheet.rows.length === 0) return "it is empty";
  if (table === "Bill of materials") return lacking(sheet, LIST_TABLES[table], Object.values(BILL));
  if (table === "Receipts" || table === "Max stock") return lackingPeriods(sheet, PERIOD_TABLES[table]);
  if (table === "Resources") {
    const uses = sheets["Resource uses"];
    const isUsed =
      (uses && !lackingUses(uses, LIST_TABLES["Resource uses"])) ||
      !lackingUses(sheet, LIST_TABLES.Resources);
    return isUsed
      ? lacking(sheet, LIST_TABLES.Resources, [RESOURCE.id])
      : "nothing says which machines take them: a Resource uses table, with the columns Resource, Machine, and Changeover or Production";
  }
  if (!sheets.Resources || doubtAbout("Resources", sheets)) return "no Resources table is read";
  return table === "Resource uses"
    ? lackingUses(sheet, LIST_TABLES[table])
    : lackingPeriods(sheet, PERIOD_TABLES[table]);
}

const SAMPLED_ROWS = 2000;

/** Why a table of values by period is about other things or other times than the problem; undefined if it is not. */
export function doubtAboutSeries(
  sheet: Sheet,
  { keys, value }: PeriodLayout,
  periods: Periods,
  isKnown: (text: string) => boolean,
): string | undefined {
  const columns = [...keys, PERIOD_NAME, value];
  const [at, named, match] = [
    Math.max(0, findHeader(sheet, columns)),
    columnsNamedIn(sheet, columns),
    matcherFor(sheet, columns),
  ];
  const rows = sheet.rows.slice(at, at + SAMPLED_ROWS);
  const textsOf = ({ cells }: SheetRow): string[] =>
    Array.from(cells.values(), (cell) => unguardName(cellText(cell)));
  const isPeriod = (text: string): boolean =>
    periods.isLikeOne(text) || periods.find(text, sheet) !== undefined;
  const headsPeriods = (row: SheetRow): boolean =>
    textsOf(row).some((text) => isPeriod(text) || isPeriod(splitUnit(text)[0]));
  if (rows.length < 2)
    return rows.some(headsPeriods) || !lacking(sheet, columns, columns) ? undefined : "it has no rows";
  const isTurned = !named.has(keys[0]) && textsOf(rows[0]).some(isKnown);
  if (!isTurned && !named.has(keys[0])) return lacking(sheet, columns, keys);
  // One unknown name is more likely a slip.
  if (rows.length > 2 && !rows.flatMap(textsOf).some(isKnown))
    return `it names no ${keys[0].title.toLowerCase()} of this problem`;
  if (!isTurned && headsPeriods(rows[0])) return undefined;
  const none = `it names none of the periods, ${quoted(periods.ids[0])} to ${quoted(periods.ids.at(-1)!)}`;
  // A header may take two rows.
  if (!named.has(PERIOD_NAME) && !named.has(value))
    return !textsOf(rows[1]).some(isKnown) && headsPeriods(rows[1]) ? undefined : none;
  const dated = [...rows[0].cells].filter(([, cell]) => match(cellText(cell))?.column === PERIOD_NAME);
  const hasPeriod = rows
    .slice(1)
    .some(({ cells }) => dated.some(([index]) => isPeriod(cellText(cells.get(index) ?? ""))));
  return lacking(sheet, columns, isTurned ? [] : [PERIOD_NAME, value]) ?? (hasPeriod ? undefined : none);
}
