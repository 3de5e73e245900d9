import { type Product, quoted } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import type { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import type { PlantDraft } from "./plant-draft.ts";
import { SCALED, sidesOf } from "./unit-words.ts";
import { BASE_QUANTITY, BILL } from "./whole-plant-layout.ts";

/** A bill of things that are not planned at all is the user's own. One unknown name is more likely a slip. */
export function doubtAboutBill({ productNames }: PlantDraft, rows: TableRow[]): string | undefined {
  const components = new Set(rows.map((row) => cellText(row.cell(BILL.product) ?? "")));
  return components.size > 1 && [...components].every((name) => !productNames.get(name))
    ? "none of its components is in Products; list them there, with their stock and receipts"
    : undefined;
}

/** How many units of the product a heading such as "Quantity per 1000" or "Quantity (%)" is for. */
function baseInHeading(table: TableReader): number {
  const heading = table.headings.get(BILL.quantity)!;
  const [above, below] = sidesOf(heading.unit);
  if (above.trim() === "%") return 100;
  const [, count] = /^\s*(\d+(?:[,.' ]000)*)(?![\d.,])/.exec(below) ?? [];
  if (SCALED.test(count ? above : `${above} ${below}`))
    table.header.fail(
      heading,
      `the unit ${quoted(heading.unit!)} is scaled; give plain amounts, for one unit`,
    );
  return Number(count?.replace(/\D/g, "")) || 1;
}

/** Gives each product its components, in the order of the rows. */
export async function readBill(draft: PlantDraft, table: TableReader, rows: TableRow[]): Promise<void> {
  const { productNames, origins, reading } = draft;
  const usualBase = baseInHeading(table);
  const listed = new Map<Product, Set<Product>>();
  await reading.pace.each(rows, (row) => {
    const [parent, part] = [productNames.in(row, BILL.parent), productNames.in(row, BILL.product)];
    const [quantity, base = usualBase] = [row.requiredAmount(BILL.quantity), row.amount(BASE_QUANTITY)];
    if (base === 0) return row.fail(BASE_QUANTITY, "must be more than 0");
    if (!parent || !part) return;
    const parts = listed.get(parent) ?? listed.set(parent, new Set()).get(parent)!;
    if (parts.has(part))
      reading.warn(row.place(), "repeats a product and component, and is added to the earlier quantity");
    parts.add(part);
    (parent.components ??= []).push(
      origins.noteRow({ product: part.id, quantity: quantity / base }, row, BILL),
    );
  });
}
