import { type Machine, type Product, quoted, type Route } from "@lotsmith/core";
import { headingKey } from "../tables/columns.ts";
import type { Reading } from "../tables/reading.ts";
import type { TableReader } from "../tables/table-reader.ts";
import { DASH, type TableRow } from "../tables/table-row.ts";
import { MACHINE, MACHINE_NAME, OVERTIME, PRODUCT, PRODUCT_NAME, RATE, ROUTE } from "./layout.ts";
import { Names } from "./names.ts";
import { Origins } from "./origins.ts";

/** Where a row has both, they may differ by this much, as one is usually the other rounded. */
const RATE_TOLERANCE = 0.01;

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
  /** Whether a route uses the name, which makes it more than the label of a totals row. */
  readonly isName: (text: string) => boolean;
  readonly #rows = new Map<Product | Machine, TableRow>();
  readonly #routeRows: TableRow[];
  readonly #routes = new Map<Machine, Map<string, Route>>();

  constructor(products: TableReader, machines: TableReader, routes: TableReader) {
    this.reading = products.reading;
    this.#routeRows = routes.rows();
    const routed = new Set(
      this.#routeRows.flatMap((row) => [row.name(MACHINE_NAME), row.name(PRODUCT_NAME)]),
    );
    this.isName = (text) => routed.has(text);
    for (const row of products.rows(this.isName)) this.#addProduct(row);
    this.#warnOfSimilarFamilies();
    for (const row of machines.rows(this.isName)) this.#addMachine(row);
    for (const [list, table] of [
      [this.products, products],
      [this.machines, machines],
    ] as const) {
      this.origins.note(list, () => table.sheet.label);
      if (list.length === 0) this.reading.stop(table.sheet.label, "the table has no rows");
    }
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

  readValues(): void {
    const { family: _, ...productColumns } = PRODUCT;
    for (const product of this.products)
      Object.assign(product, this.#rows.get(product)!.fields(productColumns));
    for (const machine of this.machines) this.#readMachine(machine, this.#rows.get(machine)!);
    for (const row of this.#routeRows) this.#readRoute(row);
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
  }

  #readRoute(row: TableRow): void {
    const [machine, product] = [
      this.machineNames.in(row, MACHINE_NAME),
      this.productNames.in(row, PRODUCT_NAME),
    ];
    const route = this.origins.noteRow(row.fields(ROUTE) as unknown as Route, row, ROUTE);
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
