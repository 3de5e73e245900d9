// Routes come as a list, with a row for each machine and product, or as a matrix of the two.
import { quoted } from "@lotsmith/core";
import { cellText } from "../input/cells.ts";
import { type Column, headingMatcher, RANK, splitUnit } from "../tables/columns.ts";
import { HEADER_SEARCH_ROWS } from "../tables/header.ts";
import { isDash } from "../tables/number-text.ts";
import { TableReader } from "../tables/table-reader.ts";
import { type Heading, TableRow } from "../tables/table-row.ts";
import { LIST_TABLES, MACHINE_NAME, PRODUCT_NAME, RATE, ROUTE } from "./layout.ts";
import { type UnitUse, unitUses } from "./unit-uses.ts";
import { sidesOf, timeUnitIn } from "./unit-words.ts";

export interface RouteTable {
  table: TableReader;
  readAs: string;
  /** Each has a machine and a product. */
  rows: () => Iterable<TableRow>;
  units: () => UnitUse[];
}

type IsName = (text: string) => boolean;

const CANNOT = /^(x|n\/?a|no|0)$/i;
const matchSpeed = headingMatcher([ROUTE.unitTime, RATE]);

/** Whether a text speaks of rates or of unit times, and in which unit. */
function speedIn(text: string): [Column, unit: string | undefined] | undefined {
  const unit =
    /[\p{L}]+(?: ?\/ ?| per )\p{L}+/u.exec(text)?.[0] ?? splitUnit(text)[1] ?? /\bin (\w+)$/.exec(text)?.[1];
  const [above, below] = sidesOf(unit).map((side) => timeUnitIn(side) !== undefined);
  const byWord = /\b(rates?|speeds?|throughput)\b/i.test(text)
    ? RATE
    : /\b(unit|cycle|run|processing) times?\b/i.test(text)
      ? ROUTE.unitTime
      : undefined;
  const column =
    matchSpeed(text)?.column ?? byWord ?? (above === below ? undefined : above ? ROUTE.unitTime : RATE);
  return column && [column, above || below ? unit : undefined];
}

function openMatrix(table: TableReader, down: Column, across: Column, names: Heading[]): RouteTable {
  const { reading, sheet } = table;
  const hints = [
    ...names.map(({ text }) => splitUnit(text)[1] ?? ""),
    table.headings.get(down)!.text,
    ...table.titles(),
    sheet.name,
  ];
  const speeds = hints.flatMap((text) => {
    const speed = speedIn(text);
    return speed ? [speed] : [];
  });
  if (speeds.length === 0) {
    const fix = `say which in a title above it, such as ${quoted("Rate (units/h)")} or ${quoted("Unit time (h)")}, or list one row for each machine and product, with the columns Machine, Product and Rate or Unit time`;
    reading.stop(
      sheet.label,
      `this is a table of products and machines, and nothing says whether it holds rates or unit times; ${fix}`,
    );
  }
  const [[speed]] = speeds;
  const frames = names.map((heading) => {
    const [name, ownUnit] = splitUnit(heading.text);
    const value: Heading = { ...heading, unit: ownUnit ?? speeds.find(([, unit]) => unit)?.[1] };
    table.placed.set(
      heading.index,
      `${speed.title} of a ${across.title.toLowerCase()}${value.unit ? `, in ${value.unit}` : ""}`,
    );
    return table.frameOf(value, across, speed, ownUnit ? name : heading.text);
  });
  table.checkHeader(table.others.filter((heading) => !names.includes(heading)));
  function* rows(): Generator<TableRow> {
    for (const { source } of table.eachRow()) {
      for (const frame of frames) {
        const cell = source.cells.get(frame.headings.get(speed)!.index);
        if (cell !== undefined && !isDash(cell) && !CANNOT.test(cellText(cell)))
          yield new TableRow(frame, source);
        else if (cell !== undefined && /^[0x]$/i.test(cellText(cell)))
          reading.warn(
            sheet.label,
            `${cellText(cell)} is taken to mean that the machine cannot make the product`,
          );
      }
    }
  }
  const speedUses = frames.map(({ headings }): UnitUse => {
    const heading = headings.get(speed)!;
    return {
      place: table.header.place(heading),
      measure: speed.measure!,
      unit: heading.unit,
      headings: [heading],
    };
  });
  return { table, readAs: "Routes, as a matrix", rows, units: () => [...unitUses(table), ...speedUses] };
}

/** A header that names machines over a column of products, or the other way round. */
function findMatrix(
  { reading, sheet }: TableReader,
  isProduct: IsName,
  isMachine: IsName,
): RouteTable | undefined {
  const ways = [
    [PRODUCT_NAME, isProduct, MACHINE_NAME, isMachine],
    [MACHINE_NAME, isMachine, PRODUCT_NAME, isProduct],
  ] as const;
  for (const [index, { cells }] of sheet.rows.slice(0, HEADER_SEARCH_ROWS).entries()) {
    for (const [down, isDown, across, isAcross] of ways) {
      const isNamed = (text: string): boolean => isAcross(text) || isAcross(splitUnit(text)[0]);
      if (![...cells.values()].some((cell) => isNamed(cellText(cell)))) continue;
      const shared = LIST_TABLES.Routes.filter((column) => ![across, RATE, ROUTE.unitTime].includes(column));
      const table = new TableReader(reading, sheet, shared, index);
      const [label] = sheet.rows[index + 1]?.cells ?? [];
      const names = table.others.filter((heading) => isNamed(heading.text) && heading.index !== label?.[0]);
      if (names.length === 0 || !label) continue;
      if (!table.has(down) && isDown(cellText(label[1]))) table.adopt(down, label[0]);
      if (table.has(down)) return openMatrix(table, down, across, names);
    }
  }
  return undefined;
}

export function openRoutes(
  list: TableReader,
  isProduct: IsName,
  isMachine: IsName,
  hasOutput: boolean,
): RouteTable {
  const hasSpeed = (): boolean => [ROUTE.unitTime, RATE, ROUTE.perPeriod].some((column) => list.has(column));
  const matrix =
    list.has(MACHINE_NAME) && list.has(PRODUCT_NAME) ? undefined : findMatrix(list, isProduct, isMachine);
  if (matrix) return matrix;
  list.findByContent(MACHINE_NAME, isMachine);
  list.findByContent(PRODUCT_NAME, isProduct);
  // Beside a unit time, a column such as Speed is the user's own.
  const ranks = [ROUTE.unitTime, RATE].map((column) =>
    list.has(column) ? list.rankOf(list.headings.get(column)!) : 0,
  );
  if (Math.min(...ranks) === RANK.synonym) list.release(ranks[1] === RANK.synonym ? RATE : ROUTE.unitTime);
  list.checkHeader();
  if (!hasSpeed() && !hasOutput) list.failMissing(ROUTE.unitTime.title);
  return { table: list, readAs: "Routes", rows: () => list.eachRow(), units: () => unitUses(list) };
}
