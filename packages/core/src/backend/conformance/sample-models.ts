import type { Model } from "../../model/model.ts";
import { type ColumnOptions, ModelBuilder, type Term } from "../../model/model-builder.ts";

type Column = ColumnOptions & { integer?: boolean };
type Row = [lower: number, coefficients: number[], upper: number];

export function denseModel(
  columns: Column[],
  rows: Row[],
  sense: Model["sense"] = "minimize",
  offset = 0,
): Model {
  const builder = new ModelBuilder();
  builder.sense = sense;
  builder.offset = offset;
  for (const [slot, column] of columns.entries())
    builder[column.integer ? "integer" : "continuous"]({ kind: "x", slot }, column);
  for (const [slot, [lower, coefficients, upper]] of rows.entries())
    builder.between(
      { kind: "row", slot },
      lower,
      coefficients.map((value, column): Term => [column, value]),
      upper,
    );
  return builder.build();
}

/** Chairs and tables from two workshops. The best profit is 1100 in whole pieces, 1110 otherwise. */
export function furniture(integer: boolean, sense: Model["sense"] = "minimize", offset = 0): Model {
  const sign = sense === "minimize" ? -1 : 1;
  const columns = [30, 50].map((profit) => ({ cost: sign * profit, integer }));
  const rows: Row[] = [
    [-Infinity, [1, 2], 40.3],
    [-Infinity, [2, 1], 50.9],
  ];
  return denseModel(columns, rows, sense, offset);
}

/** Whole numbers from 0 to below `limit`, by the Park–Miller generator, the same on every machine. */
function numbersFrom(seed: number): (limit: number) => number {
  let state = 1 + 7919 * seed;
  return (limit) => (state = (state * 48271) % 2147483647) % limit;
}

/** A two-row knapsack, and its optimum by trying every subset. */
export function knapsack(seed: number): { model: Model; optimum: number } {
  const draw = numbersFrom(seed);
  const [costs, weights, volumes] = [-1, 1, 1].map((sign) =>
    Array.from({ length: 10 }, () => sign * (1 + draw(30))),
  );
  const total = (list: number[], subset: number): number =>
    list.reduce((sum, value, item) => sum + value * ((subset >> item) & 1), 0);
  let optimum = 0;
  for (let subset = 0; subset < 2 ** costs.length; subset++)
    if (total(weights, subset) <= 60 && total(volumes, subset) <= 70)
      optimum = Math.min(optimum, total(costs, subset));
  const rows: Row[] = [
    [-Infinity, weights, 60],
    [-Infinity, volumes, 70],
  ];
  return {
    model: denseModel(
      costs.map((cost) => ({ cost, upper: 1, integer: true })),
      rows,
    ),
    optimum,
  };
}

/**
 * Cornuéjols and Dawande's market split, built round a known solution of cost 0. Poor solutions are easy to
 * find, while branch and bound would need days to find that one. `fixedCost` adds a column fixed at 1.
 */
export function marketSplit(fixedCost?: number): { model: Model; best: Float64Array } {
  const [markets, shops] = [7, 60];
  const draw = numbersFrom(1);
  const best = Float64Array.from({ length: shops + 2 * markets }, (_, column) =>
    column < shops ? draw(2) : 0,
  );
  const rows = Array.from({ length: markets }, (_, market): Row => {
    const demands = Array.from({ length: shops }, () => draw(100));
    const misses = Array.from({ length: 2 * markets }, (_, k) => (k >> 1 === market ? (-1) ** k : 0));
    const share = demands.reduce((sum, demand, shop) => sum + demand * best[shop], 0);
    return [share, [...demands, ...misses], share];
  });
  const columns = Array.from(best, (_, column) =>
    column < shops ? { upper: 1, integer: true } : { cost: 1 },
  );
  const fixed = fixedCost === undefined ? [] : [{ cost: fixedCost, lower: 1, upper: 1 }];
  return { model: denseModel([...columns, ...fixed], rows), best };
}
