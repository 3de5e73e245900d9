import { type Plant, sumOf } from "@lotsmith/core";
import { orderedProducts } from "../net-demand.ts";
import type { Cuttable } from "../cut.ts";

/**
 * Adds whole-number columns to branch on: whether an order is taken, and how many new lots an ordered product has had by
 * each period. Ruling out one period only moves an order or a lot to the next, which hardly raises the bound.
 */
export function addTotals(plant: Plant, { builder, deliver, products }: Cuttable): void {
  const total = (columns: number[]): void => {
    if (columns.length < 2) return;
    const tag = { kind: "total" };
    builder.equal(tag, [...sumOf(columns), [builder.integer(tag), -1]], 0);
  };
  for (const columns of deliver) total(columns);
  for (const product of orderedProducts(plant))
    for (let end = 2; end <= plant.periods; end++)
      total(
        products[product].choices.flatMap((row) => row.slice(0, end).flatMap((choice) => choice.entries)),
      );
}
