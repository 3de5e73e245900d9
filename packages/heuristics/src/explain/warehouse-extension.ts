import { type Model, ModelBuilder, type Plant, range, tagAt, type Term } from "@lotsmith/core";

/** A builder that holds the model, so that more can be added to it. */
function reopen({ offset, columns, rows }: Model): ModelBuilder {
  const builder = new ModelBuilder();
  builder.offset = offset;
  columns.cost.forEach((cost, c) => {
    const options = { cost, lower: columns.lower[c], upper: columns.upper[c] };
    builder[columns.integer[c] ? "integer" : "continuous"](tagAt(columns.tags!, c), options);
  });
  rows.lower.forEach((lower, r) => {
    const entries = range(rows.start[r + 1] - rows.start[r]).map((k) => rows.start[r] + k);
    const terms = entries.map((entry): Term => [rows.column[entry], rows.value[entry]]);
    builder.between(tagAt(rows.tags!, r), lower, terms, rows.upper[r]);
  });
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
