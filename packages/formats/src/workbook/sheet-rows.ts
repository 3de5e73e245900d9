import { counted, quoted } from "@lotsmith/core";
import type { SheetCell } from "../input/cells.ts";
import type { Pace } from "../input/pace.ts";
import type { Sheet } from "../input/sheet.ts";
import { type Address, Grid } from "./grid.ts";
import { dateCell, formattedNumber, type NumberFormat } from "./number-formats.ts";
import { attribute, richText, type Tag, unescapeText, xmlTags } from "./xml-tags.ts";

/** What a workbook's sheets have in common. */
export interface SharedParts {
  strings: string[];
  formats: NumberFormat[];
  countsFrom1904: boolean;
  /** The program that wrote it asks for all formulas to be worked out, so it may not have done so itself. */
  asksToCalculate: boolean;
}

/** What is noticed on the way through one sheet. */
interface Findings {
  currencies: Set<string>;
  /** Those that number formats show, as `0 "min"` does. */
  units: Set<string>;
  /** The numbers of the rows that are hidden or filtered out. */
  hidden: Set<number>;
  /** Formulas whose saved result is 0, in a workbook that asks to be calculated. */
  zeroFormulas: Address[];
  hasOtherResults: boolean;
}

const UNSAVED = "the formula has no saved result; open the workbook in a spreadsheet and save it again";

const fault = (text: string): SheetCell => ({ kind: "fault", text });

function parseAddress(reference: string): Address {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  if (!letters) throw new Error("a cell has no valid address");
  const column = [...letters].reduce((total, letter) => 26 * total + letter.charCodeAt(0) - 64, 0) - 1;
  return { row: Number(digits), column };
}

function storedValue(cell: Tag, stored: string, shared: SharedParts, found: Findings): SheetCell {
  switch (attribute(cell, "t")) {
    case "s":
      return shared.strings[Number(stored)] ?? fault("the cell's text is missing from the workbook");
    case "str":
    case "inlineStr":
      return unescapeText(stored).trim();
    case "b":
      return stored === "1" || stored === "true";
    case "e":
      return fault(`the cell shows the error ${stored.slice(0, 20)}`);
    case "d":
      return dateCell(stored);
    default: {
      const value = Number(stored);
      if (!Number.isFinite(value)) return fault("the cell holds no finite number");
      const format = shared.formats[Number(attribute(cell, "s") ?? 0)];
      if (typeof format === "object") {
        if ("unit" in format) found.units.add(format.unit);
        else found.currencies.add(format.currency);
      }
      return formattedNumber(value, format, shared.countsFrom1904);
    }
  }
}

/** Reads on to the end of the cell that `cell` opens. A blank one gives empty text. */
function readCell(
  cell: Tag,
  at: Address,
  tags: Iterator<Tag>,
  shared: SharedParts,
  found: Findings,
): SheetCell {
  let [stored, hasFormula]: [string | undefined, boolean] = [undefined, false];
  for (let next = tags.next(); !next.done && next.value.name !== "/c"; next = tags.next()) {
    if (next.value.name === "is") return richText(tags, "/c");
    if (next.value.name === "/v") stored = next.value.textBefore.trim();
    hasFormula ||= next.value.name === "f";
  }
  if (stored && hasFormula && shared.asksToCalculate) {
    if (stored === "0") found.zeroFormulas.push(at);
    else found.hasOtherResults = true;
  }
  if (stored) return storedValue(cell, stored, shared, found);
  const givesEmptyText = stored === "" && attribute(cell, "t") === "str";
  if (!hasFormula || givesEmptyText) return "";
  return fault(UNSAVED);
}

function remarksOn(
  { currencies, units, hidden, zeroFormulas, hasOtherResults }: Findings,
  rows: Sheet["rows"],
): string[] {
  const remarks: string[] = [];
  const unseen = rows.filter(({ number }) => hidden.has(number));
  if (unseen.length > 0)
    remarks.push(
      `what is hidden or filtered out is read too: ${counted(unseen.length, "row")}, from row ${unseen[0].number}`,
    );
  if (units.size > 0)
    remarks.push(
      `its number formats show ${[...units].slice(0, 8).map(quoted).join(" and ")}, which is not read; a unit goes in the heading`,
    );
  if (currencies.size > 1)
    remarks.push(`its cells are formatted in ${[...currencies].join(" and ")}, and are read as one currency`);
  if (hasOtherResults && zeroFormulas.length > 0)
    remarks.push(
      `the formula in row ${zeroFormulas[0].row} is read as 0, which may be a placeholder; if so, open the workbook in a spreadsheet and save it again`,
    );
  return remarks;
}

export async function readSheetRows(
  xml: string,
  shared: SharedParts,
  where: string,
  pace: Pace,
): Promise<Pick<Sheet, "rows" | "remarks">> {
  const [grid, tags] = [new Grid(where), xmlTags(xml)];
  const found: Findings = {
    currencies: new Set(),
    units: new Set(),
    hidden: new Set(),
    zeroFormulas: [],
    hasOtherResults: false,
  };
  let at: Address = { row: 0, column: -1 };
  await pace.each(tags, (tag) => {
    if (tag.name === "row") {
      at = { row: Number(attribute(tag, "r")) || at.row + 1, column: -1 };
      if (/^(1|true)$/.test(attribute(tag, "hidden") ?? "")) found.hidden.add(at.row);
    }
    if (tag.name === "c") {
      const reference = attribute(tag, "r");
      at = reference ? parseAddress(reference) : { row: at.row, column: at.column + 1 };
      grid.add(at, readCell(tag, at, tags, shared, found));
    }
    // Libraries that write formulas without working them out save 0 for every one.
    if (tag.name === "/sheetData" && !found.hasOtherResults)
      for (const address of found.zeroFormulas) grid.replace(address, fault(UNSAVED));
    if (tag.name === "mergeCell") {
      const [first, last = first] = (attribute(tag, "ref") ?? "").split(":").map(parseAddress);
      grid.merge(first, last);
    }
  });
  const rows = grid.rows();
  return { rows, remarks: [...grid.remarks(), ...remarksOn(found, rows)] };
}
