import { type Product, valueAt } from "@lotsmith/core";
import { type Movements, movementsOf } from "../review/movements.ts";
import type { Review } from "../review/review.ts";
import type { Cell, Table } from "../tables/table.ts";
import { periodCell, rounded, tableOf } from "./plan-cells.ts";

type Figure = (t: number, product: Product, movements: Movements, net: number[]) => Cell;

const moved =
  (kind: keyof Movements): Figure =>
  (t, _, movements) =>
    rounded(movements[kind][t]);
const limit =
  (field: "safetyStock" | "maxStock"): Figure =>
  (t, product) =>
    product[field] === undefined ? null : valueAt(product[field], t);

/** A column that names a field is there only where some product has it. */
const COLUMNS: [title: string, Figure, needs?: keyof Product][] = [
  ["Made", moved("made")],
  ["Arrived", moved("arrived"), "leadTime"],
  ["Receipts", moved("received"), "receipts"],
  ["Demand", moved("demand")],
  ["Lost sales", moved("lost"), "lostSaleCost"],
  ["Orders delivered", moved("ordered")],
  ["Used as component", moved("used"), "components"],
  ["Stock", (t, _, __, net) => rounded(Math.max(0, net[t]))],
  ["Backlog", (t, _, __, net) => rounded(Math.max(0, -net[t]))],
  ["In transit", moved("inTransit"), "leadTime"],
  ["Safety stock", limit("safetyStock")],
  ["Max stock", limit("maxStock"), "maxStock"],
];

const columnsOf = ({ problem }: Review): typeof COLUMNS =>
  COLUMNS.filter(([, , needs]) => !needs || problem.products.some((product) => product[needs] !== undefined));

/** Product by product, as there may be millions. */
export function* stockRows(review: Review): Generator<Cell[][]> {
  const [movements, columns] = [movementsOf(review), columnsOf(review)];
  const periods = review.periods.map((period) => periodCell(review, period));
  for (const [p, net] of review.netStock.entries()) {
    const [product, own] = [review.problem.products[p], movements(p)];
    yield periods.map((period, t) => [
      product.id,
      period,
      ...columns.map(([, figure]) => figure(t, product, own, net)),
    ]);
  }
}

export function stockTable(review: Review, rows = [...stockRows(review)].flat()): Table {
  return tableOf(
    review,
    "Stock",
    ["Product", "Period", ...columnsOf(review).map(([title]) => title)],
    () => rows,
  );
}
