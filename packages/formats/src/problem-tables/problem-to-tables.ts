import {
  type Closure,
  dayText,
  InputError,
  type Machine,
  parseDate,
  periodIds,
  periodIndexOfDate,
  periodStart,
  type PerPeriod,
  type Problem,
  type Weekday,
  WEEKDAYS,
} from "@lotsmith/core";
import { INPUT_LIMITS, overLimit } from "../input/input-limits.ts";
import type { Column } from "../tables/columns.ts";
import type { Cell, Table } from "../tables/table.ts";
import { guardTotalsLabel } from "../tables/text-guards.ts";
import {
  ANY_PRODUCT,
  CALENDAR,
  CLOSURE,
  FAMILY_ENDS,
  NO_SHIFTS,
  SHIFT,
  CHANGEOVER,
  DELIVERY,
  IDLE_STATE,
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
import { byFamilies } from "./family-rules.ts";
import { headingNameKey } from "./names.ts";
import { looksLikePeriod } from "./period-order.ts";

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
    header: keys.map((key) => columns[key].title),
    rows: records.map((record) => keys.map((key) => cell(record, key))),
  };
}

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

function changeoverRecords(problem: Problem): object[] {
  const taken = new Set(problem.products.flatMap(({ id, family = "" }) => [id, family].map(headingNameKey)));
  const word = (spellings: string[]): string => {
    const free = spellings.find((spelling) => !taken.has(spelling));
    if (free === undefined)
      throw new InputError(
        `tables need one of the names ${spellings.join(", ")} for themselves; rename a product`,
      );
    return free;
  };
  const fallbackOf = ({ id, defaultChangeover: terms }: Machine): object[] =>
    terms === undefined
      ? []
      : [
          {
            machine: id,
            from: word(ANY_PRODUCT),
            to: word(ANY_PRODUCT),
            ...(terms === "forbidden" ? { forbidden: true } : terms),
          },
        ];
  const rulesOf = byFamilies(problem);
  return problem.machines.flatMap((machine) => {
    const { pairs, families } = rulesOf(machine);
    if (pairs.length >= INPUT_LIMITS.rows)
      throw new InputError(
        `the Changeovers table would be ${overLimit(INPUT_LIMITS.rows, "rows")}; write JSON`,
      );
    return [
      ...families.map((rule) => ({ ...rule, machine: machine.id })),
      ...pairs.map((pair) => ({
        ...pair,
        machine: machine.id,
        from: pair.from ?? word(IDLE_STATE),
        to: pair.to ?? word(IDLE_STATE),
      })),
      ...fallbackOf(machine),
    ];
  });
}

/** Whether the rule that changeovers within a family are free would change what a machine's default means. */
function defaultCoversFamily({ products, machines }: Problem): boolean {
  const familyOf = new Map(products.map(({ id, family }) => [id, family]));
  return machines.some(({ products: routes, defaultChangeover }) => {
    const families = routes.flatMap(({ product }) => familyOf.get(product) ?? []);
    return defaultChangeover !== undefined && new Set(families).size < families.length;
  });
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
  const { products, machines, orders = [] } = problem;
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
  };
  const tables = Object.entries(owners).map(([name, rows]) => [
    name,
    periodTable(name as PeriodTableName, periods, rows),
  ]);
  return { ...Object.fromEntries(tables), ...(problem.calendar && { Revenue: datedRevenues(problem) }) };
}

const DATED_TABLES = /^(Calendar|Closed|Orders|Revenue|Pinned lots|Frozen .*)$/;
const DATED_COLUMNS = [CALENDAR.start, ORDER.from, ORDER.to, PERIOD.id].map(({ title }) => title);

/** Dates become date cells where those say the same. They have no offset, and cannot tell midnight from a whole day. */
function withDateCells(table: Table): Table {
  if (!DATED_TABLES.test(table.name)) return table;
  const dated = (cell: Cell, k: number): Cell => {
    const isPlain = typeof cell === "string" && /^2\d{3}-\d\d-\d\d(T(?!00:00|24)\d\d:\d\d)?$/.test(cell);
    return isPlain && DATED_COLUMNS.includes(table.header[k]) ? new Date(parseDate(cell)!.wall) : cell;
  };
  return { ...table, rows: table.rows.map((row) => row.map(dated)) };
}

/** The tables that read back as the same problem. */
export function problemTables(problem: Problem): Table[] {
  const { products, machines, orders, pinnedLots, frozen, warehouseCapacity } = problem;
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
      { id, capacity, ...OVERTIME, ...machineColumns },
      machines.map((machine) => ({ ...machine, ...machine.overtime })),
    ),
    ...optional.filter(({ name }) => name === "Capacity"),
    ...calendarTables(problem),
    listTable("Routes", { machine: MACHINE_NAME, ...ROUTE }, routes),
    listTable(
      "Changeovers",
      { ...CHANGEOVER, fromFamily: FAMILY_ENDS.from, toFamily: FAMILY_ENDS.to },
      changeoverRecords(problem),
    ),
    lines && listTable("Orders", ORDER, lines),
    ...optional.filter(({ name }) => name !== "Capacity"),
    needsPeriods ? listTable("Periods", PERIOD, periodRecords) : undefined,
    pinnedLots && listTable("Pinned lots", LOT, pinnedLots),
    frozen && listTable("Frozen lots", LOT, frozen.lots),
    frozen?.deliveries && listTable("Frozen deliveries", DELIVERY, frozen.deliveries),
  ].filter((table) => table !== undefined);
  return problem.calendar ? tables.map(withDateCells) : tables;
}
