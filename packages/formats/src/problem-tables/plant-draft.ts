import { type Machine, type Product, quoted, type Resource, type Route } from "@lotsmith/core";
import { type Column, headingKey } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import type { TableReader } from "../tables/table-reader.ts";
import { DASH, type TableRow } from "../tables/table-row.ts";
import { MACHINE, MACHINE_NAME, OVERTIME, PRODUCT, PRODUCT_NAME, RATE, ROUTE } from "./layout.ts";
import { leadTimeIn } from "./lead-times.ts";
import { Names } from "./names.ts";
import type { RouteTable } from "./open-routes.ts";
import { Origins } from "./origins.ts";
import type { Periods } from "./periods.ts";
import { routeDatesIn } from "./route-dates.ts";
import { INITIAL_CHANGEOVER } from "./whole-plant-layout.ts";

/** Where a row has both, they may differ by this much, as one is usually the other rounded. */
const RATE_TOLERANCE = 0.01;

const { from: _from, to: _to, ...UNDATED_ROUTE } = ROUTE;

function unitTimeIn(row: TableRow, stated: number | undefined): number | undefined {
  const rate = row.amount(RATE);
  if (rate === undefined) return stated;
  if (rate === 0)
    return row.fail(RATE, "must be more than 0; leave out a product that the machine cannot make") ?? 1;
  if (stated !== undefined && Math.abs(stated * rate - 1) > RATE_TOLERANCE)
    row.fail(RATE, `a rate of ${rate} contradicts the unit time of ${stated}; give only one`);
  return stated ?? 1 / rate;
}

/** The products, machines and routes, as far as they have been read. Names come first, and numbers once units are known. */
export class PlantDraft {
  readonly reading: Reading;
  readonly origins = new Origins();
  readonly products: Product[] = [];
  readonly machines: Machine[] = [];
  readonly productNames = new Names<Product>("product");
  readonly machineNames = new Names<Machine>("machine");
  readonly resourceNames = new Names<Resource>("resource");
  /** Whether it is a product, machine or resource, which makes it more than the label of a totals row. */
  readonly isKnown = (text: string): boolean =>
    Boolean(this.productNames.get(text) ?? this.machineNames.get(text) ?? this.resourceNames.get(text));
  readonly #rows = new Map<Product | Machine, TableRow>();
  #routeRows: TableRow[] = [];
  readonly #routes = new Map<Machine, Map<string, Route>>();

  constructor(reading: Reading) {
    this.reading = reading;
  }

  async readNames(products: TableReader, machines: TableReader, routes: RouteTable): Promise<void> {
    const routed = new Set<string | undefined>();
    await this.reading.pace.each(routes.rows(), (row) => {
      this.#routeRows.push(row);
      routed.add(row.name(MACHINE_NAME)).add(row.name(PRODUCT_NAME));
    });
    const rules = { isName: (text: string): boolean => routed.has(text), definesNames: true };
    await this.reading.pace.each(products.eachRow(rules), (row) => this.#addProduct(row));
    this.#warnOfSimilarFamilies();
    await this.reading.pace.each(machines.eachRow(rules), (row) => this.#addMachine(row));
    for (const [list, table] of [
      [this.products, products],
      [this.machines, machines],
    ] as const) {
      this.origins.note(list, () => table.sheet.label);
      if (list.length === 0) this.reading.stop(table.sheet.label, "the table has no rows");
    }
  }

  /** Finds a table's columns of products and machines by what they hold, where the headings do not tell. */
  findNames(table: TableReader, columns: Column[]): void {
    if (columns.includes(PRODUCT_NAME))
      table.findByContent(PRODUCT_NAME, (text) => this.productNames.get(text) !== undefined);
    if (columns.includes(MACHINE_NAME))
      table.findByContent(MACHINE_NAME, (text) => this.machineNames.get(text) !== undefined);
  }

  #addProduct(row: TableRow): void {
    const [id, family] = [row.requiredName(PRODUCT.id), row.name(PRODUCT.family)];
    if (id === undefined) return;
    const product = this.origins.noteRow(
      { id, ...(family && !DASH.test(family) && { family }) },
      row,
      PRODUCT,
    );
    this.products.push(product);
    this.productNames.add(id, product);
    this.#rows.set(product, row);
  }

  /** A family spelt in two ways is two families, which quietly changes its changeovers. */
  #warnOfSimilarFamilies(): void {
    const spellings = new Map<string, string>();
    for (const product of this.products) {
      const { family = "" } = product;
      const first = spellings.get(headingKey(family)) ?? family;
      spellings.set(headingKey(family), first);
      if (first === family || headingKey(family) === "") continue;
      const place = this.#rows.get(product)!.place(PRODUCT.family);
      this.reading.warn(place, `${quoted(family)} is read as another family than ${quoted(first)}`);
    }
  }

  #addMachine(row: TableRow): void {
    const id = row.requiredName(MACHINE.id);
    if (id === undefined) return;
    const machine = this.origins.noteRow({ id } as Machine, row, MACHINE);
    this.machines.push(machine);
    this.machineNames.add(id, machine);
    this.#rows.set(machine, row);
    this.#routes.set(machine, new Map());
  }

  async readValues(products: TableReader, periods: Periods): Promise<void> {
    const { pace } = this.reading;
    const { family: _, leadTime: __, ...productColumns } = PRODUCT;
    const leadTimes = products.headings.get(PRODUCT.leadTime);
    await pace.each(this.products, (product) => {
      const row = this.#rows.get(product)!;
      const leadTime = leadTimes && leadTimeIn(this.reading, row, leadTimes, periods);
      Object.assign(product, row.fields(productColumns), leadTime !== undefined && { leadTime });
      if (product.maxStock === 0 && (product.initialStock || product.safetyStock))
        this.reading.warn(
          row.place(PRODUCT.maxStock),
          "is 0, so no stock may be kept; for no limit, leave it blank",
        );
    });
    for (const machine of this.machines) this.#readMachine(machine, this.#rows.get(machine)!);
    await pace.each(this.#routeRows, (row) => this.#readRoute(row, periods));
  }

  #readMachine(machine: Machine, row: TableRow): void {
    Object.assign(machine, row.fields(MACHINE));
    const { initialProduct, idle } = machine;
    if (idle) machine.idle = idle.toLowerCase() as Machine["idle"];
    const initial = initialProduct === undefined ? undefined : this.productNames.get(initialProduct);
    if (initial) machine.initialProduct = initial.id;
    else if (/^([-–—]|none|clean)$/i.test(initialProduct ?? "")) delete machine.initialProduct;
    const overtime = row.fields(OVERTIME);
    if (Object.keys(overtime).length > 0)
      machine.overtime = this.origins.noteRow(overtime, row, OVERTIME) as { limit: number };
    machine.products = [];
    if (Object.values(INITIAL_CHANGEOVER).every((column) => row.cell(column) === undefined)) return;
    const [to, done] = [
      this.productNames.in(row, INITIAL_CHANGEOVER.to),
      row.amount(INITIAL_CHANGEOVER.done) ?? 0,
    ];
    if (to) machine.initialChangeover = this.origins.noteRow({ to: to.id, done }, row, INITIAL_CHANGEOVER);
  }

  #readRoute(row: TableRow, periods: Periods): void {
    const [machine, product] = [
      this.machineNames.in(row, MACHINE_NAME),
      this.productNames.in(row, PRODUCT_NAME),
    ];
    const route = this.origins.noteRow(row.fields(UNDATED_ROUTE) as unknown as Route, row, ROUTE);
    Object.assign(route, routeDatesIn(this.reading, row, periods));
    if (route.maxLot === 0) {
      this.reading.warn(row.place(ROUTE.maxLot), "is 0, which is taken to mean no limit");
      delete route.maxLot;
    }
    const unitTime = unitTimeIn(row, route.unitTime);
    if (!machine || !product) return;
    machine.products.push(
      Object.assign(route, { product: product.id }, unitTime !== undefined && { unitTime }),
    );
    this.#routes.get(machine)!.set(product.id, route);
  }

  /** The route that a row's Machine and Product name. */
  routeIn(row: TableRow): Route | undefined {
    const [machine, product] = [
      this.machineNames.in(row, MACHINE_NAME),
      this.productNames.in(row, PRODUCT_NAME),
    ];
    if (!machine || !product) return undefined;
    return (
      this.#routes.get(machine)!.get(product.id) ??
      row.fail(PRODUCT_NAME, "Routes does not list it for this machine")
    );
  }

  /** A section's heading or a report's last line looks like a product that has nothing but its name. */
  warnOfBareProducts(): void {
    const isBare = (product: Product): boolean => this.#rows.get(product)!.cells.size === 1;
    if (this.products.every(isBare)) return;
    const parts = new Set(
      this.products.flatMap(({ components = [] }) => components.map(({ product }) => product)),
    );
    const bare = this.products.filter(
      (product) => isBare(product) && Object.keys(product).length === 1 && !parts.has(product.id),
    );
    const routes = [...this.#routes.values()];
    for (const product of bare.filter(({ id }) => !routes.some((made) => made.has(id))))
      this.reading.warn(
        this.#rows.get(product)!.place(PRODUCT.id),
        "is read as a product, although it has no numbers, demand or route; if it is a heading or a note, remove it",
      );
  }

  /** An overtime cost alone allows no overtime. */
  dropOvertimeWithoutLimit(): void {
    for (const machine of this.machines) {
      if (!machine.overtime || machine.overtime.limit !== undefined) continue;
      const place = this.#rows.get(machine)!.place(OVERTIME.limit);
      if (machine.overtime.cost !== 0)
        this.reading.warn(place, "is blank, so there is no overtime, although it has a cost");
      delete machine.overtime;
    }
  }
}
