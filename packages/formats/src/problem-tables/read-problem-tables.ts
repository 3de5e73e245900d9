import {
  idleRuleOf,
  type Order,
  periodIds,
  type PerPeriod,
  type Problem,
  PROBLEM_LIMITS,
  quoted,
  sum,
} from "@lotsmith/core";
import { overLimit } from "../input/input-limits.ts";
import type { ReadOptions } from "../input/read-options.ts";
import { openSheets } from "../tables/open-sheets.ts";
import { Reading } from "../tables/reading.ts";
import { TableReader } from "../tables/table-reader.ts";
import type { TableRow } from "../tables/table-row.ts";
import { Ends } from "./changeover-rules.ts";
import { expandChangeovers } from "./expand-changeovers.ts";
import { findTables, type ProblemSheets } from "./find-tables.ts";
import {
  LIST_TABLES,
  type ListName,
  MACHINE_NAME,
  ORDER_NAME,
  PERIOD,
  PERIOD_TABLES,
  type PeriodTableName,
  PRODUCT_NAME,
  RATE,
  ROUTE,
  SETTING,
} from "./layout.ts";
import { Names } from "./names.ts";
import { openChangeovers } from "./open-changeovers.ts";
import { PeriodTable } from "./period-table.ts";
import { inferPeriods, Periods, refuseTooManyPeriods } from "./periods.ts";
import { PlantDraft } from "./plant-draft.ts";
import { orderWindows, readDeliveries, readLots, readOrders } from "./read-orders.ts";
import { readSettings, type SettingRows } from "./settings.ts";
import { reconcileUnits, unitUses } from "./units.ts";

type Lists = Partial<Record<ListName, TableReader>>;

const ESSENTIAL = new Set(["Products", "Machines", "Routes"]);

function openLists(reading: Reading, sheets: ProblemSheets): Lists {
  const lists: Lists = {};
  for (const name of Object.keys(LIST_TABLES) as ListName[]) {
    const sheet = sheets[name];
    if (sheet && (sheet.rows.length > 0 || ESSENTIAL.has(name)))
      lists[name] = new TableReader(reading, sheet, LIST_TABLES[name]).checkHeader();
  }
  const routes = lists.Routes!;
  if (![ROUTE.unitTime, RATE, ROUTE.perPeriod].some((column) => routes.has(column)) && !sheets.Output)
    routes.failMissing(ROUTE.unitTime.title);
  if (Object.values(lists).some((table) => !table.isComplete())) reading.stopIfFailed();
  return lists;
}

/** Puts a problem together: names first, then periods and units, then the numbers. */
class ProblemAssembly {
  readonly #reading: Reading;
  readonly #sheets: ProblemSheets;
  readonly #lists: Lists;
  readonly #settings: SettingRows;
  readonly #draft: PlantDraft;
  readonly #periodTables = new Map<PeriodTableName, PeriodTable>();
  readonly #periods: Periods;
  readonly #statedPeriods: Problem["periods"] | undefined;

  constructor(reading: Reading, sheets: ProblemSheets) {
    const lists = openLists(reading, sheets);
    this.#reading = reading;
    this.#sheets = sheets;
    this.#lists = lists;
    this.#settings = readSettings(lists.Settings);
    this.#draft = new PlantDraft(lists.Products!, lists.Machines!, lists.Routes!);
    this.#statedPeriods = this.#readStatedPeriods();
    const stated = this.#statedPeriods ? new Periods(periodIds({ periods: this.#statedPeriods })) : undefined;
    for (const name of Object.keys(PERIOD_TABLES) as PeriodTableName[]) {
      const sheet = sheets[name];
      if (sheet)
        this.#periodTables.set(
          name,
          new PeriodTable(reading, sheet, PERIOD_TABLES[name], stated, this.#draft.isName),
        );
    }
    this.#periods = stated ?? this.#inferPeriods();
  }

  #rows(name: ListName): TableRow[] {
    return this.#lists[name]?.rows(this.#draft.isName) ?? [];
  }

  #readStatedPeriods(): Problem["periods"] | undefined {
    const rows = this.#rows("Periods").filter((row) => row.requiredName(PERIOD.id) !== undefined);
    const ids = this.#draft.origins.note(
      rows.map((row) => row.name(PERIOD.id)!),
      (t) => rows[Number(t)].place(PERIOD.id),
    );
    const countRow = this.#settings.periods;
    const count = countRow?.amount(SETTING.value);
    refuseTooManyPeriods(this.#reading, count ?? ids.length, countRow?.place(SETTING.value) ?? "");
    if (count === undefined) return ids.length > 0 ? ids : undefined;
    const place = countRow!.place(SETTING.value);
    if (!Number.isInteger(count) || count < 1) this.#reading.stop(place, "must be a whole number of periods");
    if (ids.length > 0 && ids.length !== count)
      this.#reading.stop(place, `the Periods table lists ${ids.length}`);
    return ids.every((id, t) => id === String(t + 1)) ? count : ids;
  }

  #inferPeriods(): Periods {
    const tables = [...this.#periodTables].filter(([name]) => name !== "Revenue");
    const listings = tables.map(([, table]) => table.listing());
    const windows = orderWindows(this.#sheets.Orders?.label ?? "", this.#rows("Orders"));
    return new Periods(inferPeriods(this.#reading, [...listings, windows]));
  }

  /** Sets `key` of each owner that the table has a row for. */
  #spread<Key extends string, Owner extends Partial<Record<Key, PerPeriod>>>(
    name: PeriodTableName,
    key: Key,
    ownerOf: (row: TableRow) => Owner | undefined,
  ): void {
    const table = this.#periodTables.get(name);
    for (const [owner, series] of table?.series(this.#periods, ownerOf) ?? []) {
      const values = table!.filled(series, owner[key], this.#periods);
      Object.assign(owner, {
        [key]: Array.isArray(values) ? this.#draft.origins.noteRow(values, series.row) : values,
      });
    }
  }

  #spreadPlant(): void {
    const draft = this.#draft;
    const owners = draft.products.length + sum(draft.machines.map(({ products }) => products.length + 1));
    if (owners * this.#periods.ids.length > PROBLEM_LIMITS.entries)
      this.#reading.stop(
        "",
        `periods × (products + machines + routes) is ${overLimit(PROBLEM_LIMITS.entries, "cells")}`,
      );
    for (const [name, key] of [
      ["Demand", "demand"],
      ["Safety stock", "safetyStock"],
    ] as const)
      this.#spread(name, key, (row) => draft.productNames.in(row, PRODUCT_NAME));
    this.#spread("Capacity", "capacity", (row) => draft.machineNames.in(row, MACHINE_NAME));
    for (const [name, key] of [
      ["Overtime limit", "limit"],
      ["Overtime cost", "cost"],
    ] as const) {
      this.#spread(name, key, (row) => {
        const machine = draft.machineNames.in(row, MACHINE_NAME);
        return machine && (machine.overtime ??= {} as { limit: number });
      });
    }
    this.#spread("Output", "perPeriod", (row) => draft.routeIn(row));
    draft.dropOvertimeWithoutLimit();
  }

  #spreadRevenue(orders: Names<Order>): void {
    const [table, periods] = [this.#periodTables.get("Revenue"), this.#periods];
    for (const [order, series] of table?.series(periods, (row) => orders.in(row, ORDER_NAME)) ?? []) {
      const [first, last] = [periods.get(order.from)!, periods.get(order.to)!];
      const outside = [...series.values].find(([t, revenue]) => revenue > 0 && (t < first || t > last));
      if (outside)
        series.row.fail(
          undefined,
          `the period ${quoted(periods.ids[outside[0]])} is outside the order's window`,
        );
      order.revenue = table!.filled(series, order.revenue, periods, first, last);
    }
  }

  #warehouseCapacity(): PerPeriod | undefined {
    const single = this.#settings.warehouseCapacity?.amount(SETTING.value);
    const rows = this.#rows("Periods");
    if (rows.every((row) => row.cell(PERIOD.warehouseCapacity) === undefined)) return single;
    const capacities = rows.map(
      (row) => row.amount(PERIOD.warehouseCapacity) ?? single ?? row.requiredAmount(PERIOD.warehouseCapacity),
    );
    return this.#draft.origins.note(capacities, (t) => rows[Number(t)].place(PERIOD.warehouseCapacity));
  }

  #frozen(orders: Names<Order>): Problem["frozen"] {
    const [draft, periods, row] = [this.#draft, this.#periods, this.#settings.through];
    const lots = readLots(draft, this.#rows("Frozen lots"), periods);
    const deliveries = readDeliveries(draft, this.#rows("Frozen deliveries"), periods, orders);
    if (!row && lots.length + deliveries.length > 0)
      this.#reading.fail(
        "",
        "frozen lots and deliveries need the setting Frozen through, the last frozen period",
      );
    const through = row && periods.ids[periods.in(row, SETTING.value) ?? -1];
    if (!through) return undefined;
    return draft.origins.noteRow(
      { through, lots, ...(this.#lists["Frozen deliveries"] && { deliveries }) },
      row,
      { through: SETTING.value },
    );
  }

  #fields(): Problem {
    const [draft, periods] = [this.#draft, this.#periods];
    const setting = (key: keyof SettingRows): string | undefined => this.#settings[key]?.name(SETTING.value);
    const [orders, orderNames] = readOrders(draft, this.#rows("Orders"), periods);
    this.#spreadRevenue(orderNames);
    const fields = Object.entries({
      version: 1,
      name: setting("name"),
      timeModel: setting("timeModel")?.toLowerCase(),
      idle: setting("idle")?.toLowerCase(),
      periods: this.#statedPeriods ?? periods.ids,
      wholeUnits: this.#settings.wholeUnits?.flag(SETTING.value),
      warehouseCapacity: this.#warehouseCapacity(),
      products: draft.products,
      machines: draft.machines,
      orders: this.#lists.Orders && orders,
      pinnedLots: this.#lists["Pinned lots"] && readLots(draft, this.#rows("Pinned lots"), periods),
      frozen: this.#frozen(orderNames),
    });
    const problem = Object.fromEntries(
      fields.filter(([, value]) => value !== undefined),
    ) as unknown as Problem;
    return draft.origins.note(
      problem,
      (key) => this.#settings[key as keyof SettingRows]?.place(SETTING.value) ?? "",
    );
  }

  read(): Problem {
    const [draft, ends] = [this.#draft, new Ends(this.#draft.products)];
    const changeovers = this.#sheets.Changeovers.flatMap((sheet) => openChangeovers(sheet, draft, ends));
    reconcileUnits(this.#reading, [
      ...Object.values(this.#lists).flatMap(unitUses),
      ...[...this.#periodTables.values()].flatMap((table) => table.bind(this.#periods)),
      ...changeovers.flatMap(({ units }) => units),
    ]);
    draft.readValues();
    this.#spreadPlant();
    const problem = this.#fields();
    expandChangeovers(
      draft,
      ends,
      changeovers.flatMap(({ rules }) => rules()),
      {
        place: this.#sheets.Changeovers[0]?.label ?? "",
        freeWithinFamily: this.#settings.freeWithinFamily?.flag(SETTING.value) ?? true,
        hasIdleState: (machine) => idleRuleOf(problem, machine) === "reset",
      },
    );
    this.#reading.failElsewhere(draft.origins.issuesIn(problem));
    return problem;
  }
}

/** Reads and validates the problem in a workbook, or without one in the folder at `path`. */
export async function readProblemTables(
  path: string,
  workbook: Buffer | undefined,
  options: ReadOptions,
): Promise<Problem> {
  const sheets = await findTables(await openSheets(path, workbook, options), path, options);
  return Reading.run(path, options, (reading) => new ProblemAssembly(reading, sheets).read());
}
