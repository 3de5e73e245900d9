import { type Model, ModelBuilder, type Plant, range, tagAt, type Term } from "@lotsmith/core";
import { earlyPremium } from "./remedy.ts";

function termsOf({ rows }: Pick<Model, "rows">, row: number): Term[] {
  const entries = range(rows.start[row + 1] - rows.start[row]).map((k) => rows.start[row] + k);
  return entries.map((entry): Term => [rows.column[entry], rows.value[entry]]);
}

/** A builder that holds the model, so that more can be added to it. */
function reopen({ offset, columns, rows }: Model): ModelBuilder {
  const builder = new ModelBuilder();
  builder.offset = offset;
  columns.cost.forEach((cost, c) => {
    const options = { cost, lower: columns.lower[c], upper: columns.upper[c] };
    builder[columns.integer[c] ? "integer" : "continuous"](tagAt(columns.tags!, c), options);
  });
  rows.lower.forEach((lower, r) =>
    builder.between(tagAt(rows.tags!, r), lower, termsOf({ rows }, r), rows.upper[r]),
  );
  return builder;
}

/** Gives a model without a warehouse limit the plant's limit, plus extra room that costs 1 a unit. */
export function withWarehouseExtension(model: Model, plant: Plant, { products, units }: Plant): Model {
  const builder = reopen(model);
  const stock = plant.periodIds.map((): Term[] => []);
  for (const column of range(builder.columnCount)) {
    const { kind, product, period } = tagAt(model.columns.tags!, column);
    if (kind === "stock") stock[period!].push([column, products[product!].room]);
  }
  const extension = builder.continuous({ kind: "extension" }, { cost: 1 });
  plant.warehouseCapacity.forEach((room, period) =>
    builder.atMost({ kind: "warehouse", period }, [...stock[period], [extension, -1]], room / units.room),
  );
  return builder.build();
}

/** Gives a model without largest stocks those of the plant, each plus extra room that costs 1 a unit. */
export function withStockExtensions(model: Model, plant: Plant, { units }: Plant): Model {
  const builder = reopen(model);
  const extensions = plant.products.map((_, product) =>
    builder.continuous({ kind: "extension", product }, { cost: units.quantity[product] / units.money }),
  );
  model.columns.cost.forEach((_, column) => {
    const { kind, product = 0, period = 0 } = tagAt(model.columns.tags!, column);
    const most = plant.products[product].maxStock[period] / units.quantity[product];
    if (kind === "stock" && most < Infinity)
      builder.atMost(
        { kind: "largestStock", product, period },
        [
          [column, 1],
          [extensions[product], -1],
        ],
        most,
      );
  });
  return builder.build();
}

/** Gives a model with ample resources the plant's capacities, plus extra time that costs 1 a unit. */
export function withResourceExtensions(model: Model, plant: Plant, { units }: Plant): Model {
  const builder = reopen(model);
  model.rows.lower.forEach((_, row) => {
    const tag = tagAt(model.rows.tags!, row);
    if (tag.kind !== "resource") return;
    const cost = (earlyPremium(tag.period!, plant) * units.time) / units.money;
    const extra = builder.continuous({ kind: "extension" }, { cost });
    const capacity = plant.resources[tag.slot!].capacity[tag.period!] / units.time;
    builder.atMost(tag, [...termsOf(model, row), [extra, -1]], capacity);
  });
  return builder.build();
}

/** Makes lost sales a little dearer the earlier they are. */
export function withLateLosses(model: Model, plant: Plant): Model {
  const cost = model.columns.cost.map((price, column) => {
    const { kind, period } = tagAt(model.columns.tags!, column);
    return kind === "lost" ? price * earlyPremium(period!, plant) : price;
  });
  return { ...model, columns: { ...model.columns, cost } };
}
