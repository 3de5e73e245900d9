import {
  idleRuleOf,
  type Order,
  type PerPeriod,
  type Problem,
  PROBLEM_LIMITS,
  quoted,
  type Resource,
  sum,
} from "@lotsmith/core";
import { overLimit } from "../input/input-limits.ts";
import type { ReadOptions } from "../input/read-options.ts";
import { Reading } from "../tables/reading.ts";
import type { TableAccount } from "../tables/table-account.ts";
import type { TableRow } from "../tables/table-row.ts";
import type { ChangeoverTable } from "./changeover-list.ts";
import { Ends } from "./changeover-rules.ts";
import { expandChangeovers } from "./expand-changeovers.ts";
import { findTables, type ProblemSheets } from "./find-tables.ts";
import { refuseTooManyPeriods } from "./infer-periods.ts";
import {
  type ListName,
  MACHINE_NAME,
  ORDER,
  ORDER_NAME,
  PERIOD,
  type PeriodTableName,
  PRODUCT_NAME,
  SETTING,
} from "./layout.ts";
import type { Names } from "./names.ts";
import { openChangeovers } from "./open-changeovers.ts";
import { openWholePlant } from "./open-whole-plant.ts";
import { ListTables } from "./list-tables.ts";
import { releaseOwnColumns } from "./own-columns.ts";
import type { PeriodTable, Series } from "./period-table.ts";
import type { Periods, Spot } from "./periods.ts";
import { PlantDraft } from "./plant-draft.ts";
import { readBill } from "./read-bill.ts";
import { readClosures, readShifts } from "./read-calendar.ts";
import { readFrozen } from "./read-frozen.ts";
import { readHorizon } from "./read-horizon.ts";
import { readOrders, readPins } from "./read-orders.ts";
import { readResources } from "./read-resources.ts";
import type { SettingRows } from "./settings.ts";
import { listSources } from "./table-sources.ts";
import { checkTitleScale, type UnitUse } from "./unit-uses.ts";
import { checkCurrencies, checkProductUnits, reconcileUnits } from "./units.ts";
import { RESOURCE } from "./whole-plant-layout.ts";

/** Puts a problem together: names first, then periods and units, then the numbers. */
class ProblemAssembly {
  readonly #reading: Reading;
  readonly #sheets: ProblemSheets;
  readonly #lists: ListTables;
  readonly #draft: PlantDraft;
  readonly #periodTables: PeriodTable[] = [];
  #changeovers: ChangeoverTable[] = [];
  #resources: Resource[] = [];
  /** As the problem is to state them. */
  #horizon!: Problem["periods"];
  #periods!: Periods;

  constructor(reading: Reading, sheets: ProblemSheets) {
    this.#reading = reading;
    this.#sheets = sheets;
    this.#lists = new ListTables(reading, sheets);
    this.#draft = new PlantDraft(reading);
  }

  get #settings(): SettingRows {
    return this.#lists.settings;
  }

  #rows(name: ListName): TableRow[] {
    return this.#lists.rows(name);
  }

  /** The first of the tables of this name, and the numbers that they all give each owner. */
  async #series<Owner>(
    name: PeriodTableName,
    ownerOf: (row: TableRow) => Owner | undefined,
  ): Promise<[PeriodTable, Map<Owner, Series>]> {
    const [tables, byOwner] = [
      this.#periodTables.filter((table) => table.name === name),
      new Map<Owner, Series>(),
    ];
    for (const table of tables) await table.read(this.#periods, ownerOf, byOwner);
    return [tables[0], byOwner];
  }

  /** Sets `key` of each owner that the table has a row for. */
  async #spread<Key extends string, Owner extends Partial<Record<Key, PerPeriod>>>(
    name: PeriodTableName,
    key: Key,
    ownerOf: (row: TableRow) => Owner | undefined,
  ): Promise<void> {
    const [table, byOwner] = await this.#series(name, ownerOf);
    await this.#reading.pace.each(byOwner, ([owner, series]) => {
      const values = table.filled(series, owner[key], this.#periods);
      Object.assign(owner, {
        [key]: Array.isArray(values) ? this.#draft.origins.noteRow(values, series.row) : values,
      });
    });
  }

  async #spreadPlant(): Promise<void> {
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
      ["Receipts", "receipts"],
      ["Max stock", "maxStock"],
    ] as const)
      await this.#spread(name, key, (row) => draft.productNames.in(row, PRODUCT_NAME));
    await this.#spread("Capacity", "capacity", (row) => draft.machineNames.in(row, MACHINE_NAME));
    for (const [name, key] of [
      ["Overtime limit", "limit"],
      ["Overtime cost", "cost"],
    ] as const) {
      await this.#spread(name, key, (row) => {
        const machine = draft.machineNames.in(row, MACHINE_NAME);
        return machine && (machine.overtime ??= {} as { limit: number });
      });
    }
    await this.#spread("Output", "perPeriod", (row) => draft.routeIn(row));
    await this.#spread("Resource capacity", "capacity", (row) => draft.resourceNames.in(row, RESOURCE.id));
    draft.dropOvertimeWithoutLimit();
  }

  async #spreadRevenue(orders: Names<Order>): Promise<void> {
    const periods = this.#periods;
    const [table, byOrder] = await this.#series("Revenue", (row) => orders.in(row, ORDER_NAME));
    await this.#reading.pace.each(byOrder, ([order, series]) => {
      const [first, last] = [order.from, order.to].map(
        (end) => (periods.find(end, series.row.sheet) as Spot).t,
      );
      refuseTooManyPeriods(this.#reading, last - first + 1, series.row.place());
      const outside = Object.keys(series.values)
        .map(Number)
        .find((t) => series.values[t] > 0 && (t < first || t > last));
      if (outside !== undefined)
        series.row.fail(
          undefined,
          `the period ${quoted(periods.ids[outside] ?? "of this date")} is outside the order's window`,
        );
      order.revenue = table.filled(series, order.revenue, periods, first, last);
    });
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

  #units(): UnitUse[] {
    const [lists, periods] = [this.#lists, this.#periods];
    const others = [
      ...this.#periodTables.flatMap((table) =>
        table.bind(periods).map((use) => ({ ...use, isOfMaterials: table.name === "Receipts" })),
      ),
      ...this.#changeovers.flatMap((table) => table.units),
    ];
    const units = [...lists.units(), ...others];
    const around = {
      periods,
      units,
      isDiscrete: lists.isDiscrete,
      hasBill: this.#rows("Bill of materials").length > 0,
    };
    const released = Object.values(lists.tables).flatMap((table) => releaseOwnColumns(table, around));
    return units.filter(({ headings }) => !released.includes(headings[0]));
  }

  async #fields(): Promise<Problem> {
    const [draft, periods] = [this.#draft, this.#periods];
    const setting = (key: keyof SettingRows): string | undefined => this.#settings[key]?.name(SETTING.value);
    const { Orders, "Pinned lots": pins } = this.#lists.tables;
    const [orders, orderNames] = await readOrders(
      draft,
      this.#rows("Orders"),
      periods,
      Orders?.has(ORDER.from) ?? true,
    );
    await this.#spreadRevenue(orderNames);
    const fields = Object.entries({
      version: 1,
      name: setting("name"),
      timeModel: setting("timeModel")?.toLowerCase(),
      idle: setting("idle")?.toLowerCase(),
      periods: this.#horizon,
      calendar: this.#periods.calendar,
      wholeUnits: this.#settings.wholeUnits?.flag(SETTING.value),
      warehouseCapacity: this.#warehouseCapacity(),
      products: draft.products,
      machines: draft.machines,
      orders: Orders && orders,
      resources: this.#resources.length > 0 ? this.#resources : undefined,
      pinnedLots: pins && readPins(draft, this.#rows("Pinned lots"), periods),
      frozen: readFrozen(draft, this.#lists, periods, orderNames),
    });
    const problem = Object.fromEntries(
      fields.filter(([, value]) => value !== undefined),
    ) as unknown as Problem;
    return draft.origins.note(
      problem,
      (key) => this.#settings[key as keyof SettingRows]?.place(SETTING.value) ?? "",
    );
  }

  async read(): Promise<Problem> {
    const [reading, draft, lists] = [this.#reading, this.#draft, this.#lists];
    await lists.open(draft);
    [this.#horizon, this.#periods] = await readHorizon(draft, lists, this.#sheets, this.#periodTables);
    this.#resources = await openWholePlant(draft, lists, this.#sheets, this.#periods, this.#periodTables);
    const ends = new Ends(draft.products, lists.isDiscrete);
    this.#changeovers = this.#sheets.Changeovers.flatMap((sheet) => openChangeovers(sheet, draft, ends));
    const units = this.#units();
    reconcileUnits(reading, units, this.#periods);
    const [listTables, periodTables] = [
      Object.values(lists.tables),
      this.#periodTables.map(({ table }) => table),
    ];
    for (const table of periodTables) checkTitleScale(table, true);
    for (const table of [...listTables, ...this.#changeovers.map((opened) => opened.table)])
      checkTitleScale(table, false);
    checkProductUnits([...listTables, ...periodTables]);
    await draft.readValues(lists.tables.Products!, this.#periods);
    const bill = lists.tables["Bill of materials"];
    if (bill) await readBill(draft, bill, this.#rows("Bill of materials"));
    readResources(draft, this.#resources, this.#rows("Resources"), this.#rows("Resource uses"));
    await this.#spreadPlant();
    if (lists.tables.Shifts) readShifts(draft, lists.tables.Shifts, this.#rows("Shifts"));
    for (const table of lists.closures) readClosures(draft, this.#periods.calendar!, table.rows());
    const problem = await this.#fields();
    draft.warnOfBareProducts();
    await expandChangeovers(
      draft,
      ends,
      this.#changeovers.map(({ rules }) => rules()),
      {
        place: this.#sheets.Changeovers[0]?.label ?? "",
        freeWithinFamily: this.#settings.freeWithinFamily?.flag(SETTING.value) ?? true,
        hasIdleState: (machine) => idleRuleOf(problem, machine) === "reset",
      },
    );
    checkCurrencies(reading, units, [...listTables, ...this.#changeovers.map(({ table }) => table)]);
    reading.failElsewhere(await draft.origins.issuesIn(problem, reading.pace));
    return problem;
  }

  accounts(): TableAccount[] {
    return [
      ...this.#lists.accounts(),
      ...this.#periodTables.map((table) => table.account()),
      ...this.#changeovers.map(({ table, readAs }) => table.account(readAs)),
    ];
  }
}

/** Reads and validates the problem in a workbook, or without one in the folder at `path`. */
export async function readProblemTables(
  path: string,
  workbook: Buffer | undefined,
  options: ReadOptions,
  onTable?: (account: TableAccount) => void,
): Promise<Problem> {
  const sheets = await findTables(await listSources(path, workbook, options), path, options);
  let assembly: ProblemAssembly | undefined;
  const read = (reading: Reading): Promise<Problem> =>
    (assembly = new ProblemAssembly(reading, sheets)).read();
  try {
    return await Reading.run(path, options, read, Object.values(sheets).flat());
  } finally {
    if (onTable) assembly?.accounts().forEach((account) => onTable(account));
  }
}
