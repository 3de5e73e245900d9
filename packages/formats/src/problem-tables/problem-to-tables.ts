import {
  type Closure,
  dayText,
  parseDate,
  periodIds,
  periodIndexOfDate,
  periodStart,
  type PerPeriod,
  type Problem,
  type Weekday,
  WEEKDAYS,
} from "@lotsmith/core";
import type { Column } from "../tables/columns.ts";
import type { Cell, Table } from "../tables/table.ts";
import { guardTotalsLabel } from "../tables/text-guards.ts";
import { changeoverRecords, defaultCoversFamily } from "./changeover-records.ts";
import {
  CALENDAR,
  CLOSURE,
  FAMILY_ENDS,
  NO_SHIFTS,
  SHIFT,
  CHANGEOVER,
  DELIVERY,
  LOT,
  MACHINE,
  MACHINE_NAME,
  ORDER,
  OVERTIME,
  PERIOD,
  PERIOD_TABLES,
  type PeriodTableName,
  PRODUCT,
  ROUTE,
  SETTING,
  SETTINGS,
  type TableName,
} from "./layout.ts";
import { looksLikePeriod } from "./period-order.ts";
import { billRecords, frozenChangeoverRecords, useRecords } from "./whole-plant-records.ts";
import {
  BILL,
  FROZEN_CHANGEOVER,
  INITIAL_CHANGEOVER,
  LOST_SALE,
  MATERIAL,
  RESOURCE,
  ROUTE_LIMITS,
  SPANNING,
  USE,
} from "./whole-plant-layout.ts";

type Owned = [keys: string[], values: PerPeriod | undefined, firstPeriod?: number];

/** Columns that most plants never fill. They are written only when they hold something. */
const RARE = new Set<Column>([
  PRODUCT.demand,
  PRODUCT.safetyStock,
  PRODUCT.shortfallCost,
  MACHINE.carryover,
  MACHINE.mustStart,
  MACHINE.maxLotsPerPeriod,
  MACHINE.idle,
  MACHINE.idleBefore,
  ROUTE.setupTime,
  ROUTE.setupCost,
  ROUTE.perPeriod,
  CHANGEOVER.forbidden,
  FAMILY_ENDS.from,
  FAMILY_ENDS.to,
  CALENDAR.timeUnit,
  PERIOD.warehouseCapacity,
  ...[MATERIAL, ROUTE_LIMITS, SPANNING, INITIAL_CHANGEOVER].flatMap(Object.values),
]);

/** A list of values by period goes in a table of its own. */
function cellOf(value: unknown): Cell {
  if (Array.isArray(value)) return undefined;
  return typeof value === "string" ? guardTotalsLabel(value) : (value as Cell);
}

function listTable(name: TableName, columns: Record<string, Column>, records: object[]): Table {
  const cell = (record: object, key: string): Cell => cellOf(Reflect.get(record, key));
  const keys = Object.keys(columns).filter(
    (key) => !RARE.has(columns[key]) || records.some((record) => cell(record, key) !== undefined),
  );
  return {
    name,
    header: keys
      .map((key) => columns[key])
      .map(({ title, writtenUnit }) => (writtenUnit ? `${title} (${writtenUnit})` : title)),
    rows: records.map((record) => keys.map((key) => cell(record, key))),
  };
}

const unlessEmpty = (table: Table): Table | undefined => (table.rows.length > 0 ? table : undefined);

function periodTable(name: PeriodTableName, periods: string[], owners: Owned[]): Table {
  const rows = owners.flatMap(([keys, values, first = 0]) =>
    Array.isArray(values) ? [[...keys.map(cellOf), ...periods.map((_, t): Cell => values[t - first])]] : [],
  );
  const titles = PERIOD_TABLES[name].keys.map(({ title }) => title);
  return { name, header: [...titles, ...periods.map(guardTotalsLabel)], rows, stickyColumns: titles.length };
}

/** Names such as W7, W8, W9, which the header of Demand states as well as a table of periods would. */
function isPlainSeries(periods: string[]): boolean {
  const [, prefix, first] = /^([A-Za-z]{1,2}|Week |Day |)(\d{1,4})$/.exec(periods[0]) ?? [];
  return looksLikePeriod(periods[0]) && periods.every((id, t) => id === `${prefix}${Number(first) + t}`);
}

function settingsTable(problem: Problem): Table {
  const values: Record<string, unknown> = {
    ...problem,
    periods: problem.calendar ? undefined : problem.periods,
    through: problem.frozen?.through,
    freeWithinFamily: defaultCoversFamily(problem) ? false : undefined,
  };
  const records = Object.entries(SETTINGS).map(([key, name]) => ({ name, value: values[key] }));
  return listTable(
    "Settings",
    SETTING,
    records.filter(({ value }) => cellOf(value) !== undefined),
  );
}

/** Such as Mon-Fri, where each day follows the one before. */
function daysText(days: Weekday[]): string {
  const first = WEEKDAYS.indexOf(days[0]);
  const isRun =
    days.length > 2 && days.length <= 7 && days.every((day, k) => day === WEEKDAYS[(first + k) % 7]);
  return isRun ? `${days[0]}-${days.at(-1)}` : days.join(", ");
}

function calendarTables({ calendar, periods, machines }: Problem): Table[] {
  if (!calendar) return [];
  const shifts = machines.flatMap(({ id: machine, shifts: own }): object[] =>
    own?.length === 0
      ? [{ machine, days: NO_SHIFTS }]
      : (own ?? []).map((shift) => ({ ...shift, machine, days: shift.days && daysText(shift.days) })),
  );
  const closures = (closed: Closure[] = [], machine?: string): object[] =>
    closed.map((closure) => ({ ...closure, machine }));
  return [
    listTable("Calendar", CALENDAR, [{ ...calendar, periods }]),
    listTable("Shifts", SHIFT, shifts),
    listTable("Closed", CLOSURE, [
      ...closures(calendar.closed),
      ...machines.flatMap(({ id, closed }) => closures(closed, id)),
    ]),
  ];
}

/** With a calendar a window may reach past the horizon, so its revenues are listed by date. */
function datedRevenues({ calendar, orders = [] }: Problem): Table {
  const rows = orders.flatMap(({ id, from, revenue }) => {
    const first = periodIndexOfDate(calendar!, from)!;
    return Array.isArray(revenue)
      ? revenue.map((value, k) => [cellOf(id), dayText(periodStart(calendar!, first + k)), value])
      : [];
  });
  return { name: "Revenue", header: [ORDER.id.title, PERIOD.id.title, ORDER.revenue.title], rows };
}

function periodTables(problem: Problem, periods: string[]): Record<PeriodTableName, Table> {
  const { products, machines, orders = [], resources = [] } = problem;
  const indexOf = new Map(periods.map((id, t) => [id, t]));
  const owners: Record<PeriodTableName, Owned[]> = {
    Demand: products.map(({ id, demand }) => [[id], demand]),
    Capacity: machines.map(({ id, capacity }) => [[id], capacity]),
    "Safety stock": products.map(({ id, safetyStock }) => [[id], safetyStock]),
    "Overtime limit": machines.map(({ id, overtime }) => [[id], overtime?.limit]),
    "Overtime cost": machines.map(({ id, overtime }) => [[id], overtime?.cost]),
    Output: machines.flatMap(({ id, products: routes }) =>
      routes.map((route): Owned => [[id, route.product], route.perPeriod]),
    ),
    Revenue: orders.map(({ id, revenue, from }) => [[id], revenue, indexOf.get(from)]),
    Receipts: products.map(({ id, receipts }) => [[id], receipts]),
    "Max stock": products.map(({ id, maxStock }) => [[id], maxStock]),
    "Resource capacity": resources.map(({ id, capacity }) => [[id], capacity]),
  };
  const tables = Object.entries(owners).map(([name, rows]) => [
    name,
    periodTable(name as PeriodTableName, periods, rows),
  ]);
  return { ...Object.fromEntries(tables), ...(problem.calendar && { Revenue: datedRevenues(problem) }) };
}

const DATED_TABLES = /^(Calendar|Closed|Routes|Orders|Revenue|Pinned lots|Frozen .*)$/;
const DATED_COLUMNS = [CALENDAR.start, ORDER.from, ORDER.to, PERIOD.id, FROZEN_CHANGEOVER.lotPeriod].map(
  ({ title }) => title,
);

/** Dates become date cells where those say the same. They have no offset, and cannot tell midnight from a whole day. */
function withDateCells(table: Table): Table {
  if (!DATED_TABLES.test(table.name)) return table;
  const namesProduct = (title: string): boolean =>
    table.name === "Frozen changeovers" && title === FROZEN_CHANGEOVER.to.title;
  const isDated = table.header.map((title) => DATED_COLUMNS.includes(title) && !namesProduct(title));
  const dated = (cell: Cell, k: number): Cell => {
    const isPlain = typeof cell === "string" && /^2\d{3}-\d\d-\d\d(T(?!00:00|24)\d\d:\d\d)?$/.test(cell);
    return isPlain && isDated[k] ? new Date(parseDate(cell)!.wall) : cell;
  };
  return { ...table, rows: table.rows.map((row) => row.map(dated)) };
}

/** The tables that read back as the same problem. */
export function problemTables(problem: Problem): Table[] {
  const { products, machines, orders, resources, pinnedLots, frozen, warehouseCapacity } = problem;
  const periods = periodIds(problem);
  const { Demand, ...varying } = periodTables(problem, periods);
  const { id, capacity, ...machineColumns } = MACHINE;
  const routes = machines.flatMap((machine) =>
    machine.products.map((route) => ({ ...route, machine: machine.id })),
  );
  const lines = orders?.flatMap(({ revenue, ...order }) =>
    order.lines.map((line, k) => ({ ...order, ...line, revenue: k === 0 ? revenue : undefined })),
  );
  const needsPeriods =
    Array.isArray(warehouseCapacity) ||
    (problem.calendar ? Array.isArray(problem.periods) : !isPlainSeries(periods));
  const periodRecords = periods.map((period, t) => ({
    id: period,
    warehouseCapacity: Array.isArray(warehouseCapacity) ? warehouseCapacity[t] : undefined,
  }));
  const optional = [settingsTable(problem), ...Object.values(varying)].filter(({ rows }) => rows.length > 0);
  const tables = [
    listTable("Products", PRODUCT, products),
    Demand,
    listTable(
      "Machines",
      { id, capacity, ...OVERTIME, ...machineColumns, ...INITIAL_CHANGEOVER },
      machines.map((machine) => ({ ...machine, ...machine.overtime, ...machine.initialChangeover })),
    ),
    ...optional.filter(({ name }) => name === "Capacity"),
    ...calendarTables(problem),
    listTable("Routes", { machine: MACHINE_NAME, ...ROUTE }, routes),
    listTable(
      "Changeovers",
      { ...CHANGEOVER, fromFamily: FAMILY_ENDS.from, toFamily: FAMILY_ENDS.to },
      changeoverRecords(problem),
    ),
    unlessEmpty(listTable("Bill of materials", BILL, billRecords(problem))),
    resources && listTable("Resources", RESOURCE, resources),
    resources && listTable("Resource uses", { id: RESOURCE.id, ...USE }, useRecords(resources)),
    lines && listTable("Orders", ORDER, lines),
    ...optional.filter(({ name }) => name !== "Capacity"),
    needsPeriods ? listTable("Periods", PERIOD, periodRecords) : undefined,
    pinnedLots && listTable("Pinned lots", LOT, pinnedLots),
    frozen && listTable("Frozen lots", LOT, frozen.lots),
    frozen?.deliveries && listTable("Frozen deliveries", DELIVERY, frozen.deliveries),
    frozen?.lostSales && listTable("Frozen lost sales", LOST_SALE, frozen.lostSales),
    frozen &&
      unlessEmpty(listTable("Frozen changeovers", FROZEN_CHANGEOVER, frozenChangeoverRecords(frozen))),
  ].filter((table) => table !== undefined);
  return problem.calendar ? tables.map(withDateCells) : tables;
}
