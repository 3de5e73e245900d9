// Tells the columns of stages and materials from people's own under the same headings, by what they hold.
import { quoted } from "@lotsmith/core";
import { cellText, type SheetCell } from "../input/cells.ts";
import type { Column } from "../tables/columns.ts";
import { parseNumberText } from "../tables/number-text.ts";
import type { TableReader } from "../tables/table-reader.ts";
import { type Heading, isNotSet, isYesOrNo, secondsIn } from "../tables/table-row.ts";
import { PRODUCT, ROUTE } from "./layout.ts";
import { doubtAboutLeadTimes } from "./lead-times.ts";
import type { Periods } from "./periods.ts";
import { isOpenEnd } from "./route-dates.ts";
import type { UnitUse } from "./unit-uses.ts";
import { amountUnitIn, SCALED, sidesOf } from "./unit-words.ts";
import { notReadAs } from "./whole-plant-sheets.ts";

export const NOT_IN_DISCRETE_TIME = "it has no meaning in discrete time";

export interface Surroundings {
  periods: Periods;
  isDiscrete: boolean;
  /** The tables have a bill of materials, so they were made with stages in mind. */
  hasBill: boolean;
  units: UnitUse[];
}

const isNumber = (cell: SheetCell): boolean =>
  typeof cell === "number" ||
  secondsIn(cell) !== undefined ||
  (typeof cell === "object" ? cell.kind === "padded" : parseNumberText(String(cell)) !== undefined);

function doubtAboutUnit({ measure }: Column, { unit }: Heading, units: UnitUse[]): string | undefined {
  if (unit === undefined || !measure) return undefined;
  if (SCALED.test(sidesOf(unit).join(" "))) return `its unit ${quoted(unit)} is scaled`;
  const own = measure === "quantity" ? amountUnitIn(sidesOf(unit)[0]) : undefined;
  const other = units
    .filter((use) => /quantity|rate/.test(use.measure) && !use.isByRow && !use.isOfMaterials)
    .map((use) => amountUnitIn(sidesOf(use.unit)[0]))
    .find((stated) => stated && stated !== own);
  return own && other ? `it is in ${own}, and other amounts are in ${other}` : undefined;
}

function doubtAbout(
  table: TableReader,
  column: Column,
  heading: Heading,
  around: Surroundings,
): string | undefined {
  const { periods, isDiscrete, hasBill, units } = around;
  const cells = table.sample(heading).filter((cell) => !isNotSet(cell));
  if (cells.length === 0) return undefined;
  if (isDiscrete) return NOT_IN_DISCRETE_TIME;
  if (column === PRODUCT.leadTime) return doubtAboutLeadTimes(heading, cells, periods, hasBill);
  if (column.kind === "flag") return cells.some(isYesOrNo) ? undefined : "it holds no yes or no";
  if (column === ROUTE.from || column === ROUTE.to) {
    const texts = [...table.body()].flatMap((row) =>
      row.cell(heading) === undefined ? [] : (row.name(heading) ?? []),
    );
    const ends = [...new Set(texts)].filter((text) => !isOpenEnd(text));
    const fits =
      ends.length === 0 || ends.some((text) => periods.find(text, table.sheet) ?? periods.isLikeOne(text));
    return fits
      ? undefined
      : `it names none of the periods, ${quoted(periods.ids[0])} to ${quoted(periods.ids.at(-1)!)}`;
  }
  if (column.kind !== "number") return undefined;
  if (!cells.some(isNumber)) return `it holds no numbers, only text such as ${quoted(cellText(cells[0]))}`;
  const backlog = column === PRODUCT.lostSaleCost ? table.headings.get(PRODUCT.backlogCost) : undefined;
  const rows = backlog ? [...table.body()] : [];
  if (
    rows.length > 1 &&
    rows.every((row) => row.cell(backlog!) !== undefined && row.cell(heading) !== undefined)
  )
    return "every product has a backlog cost too, and demand is either late or lost";
  return doubtAboutUnit(column, heading, units);
}

/** Leaves out, with a warning, each column that plainly is not the one that its heading names, and returns those. */
export function releaseOwnColumns(table: TableReader, around: Surroundings): Heading[] {
  return [...table.headings].flatMap(([column, heading]) => {
    const doubt = column.mayBeOwn && doubtAbout(table, column, heading, around);
    if (!doubt) return [];
    table.release(column);
    table.reading.warn(table.header.place(heading), notReadAs(column.title, doubt));
    return [heading];
  });
}
