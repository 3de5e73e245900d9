import {
  type ChoiceColumns,
  choicesOf,
  type ModelBuilder,
  type OpenFlowModel,
  type PeriodFlow,
  type Plant,
  type Term,
} from "@lotsmith/core";

/** The columns of the flow model that concern one product. */
export interface ProductColumns {
  product: number;
  /** As `[machine that makes it][period]`. */
  choices: ChoiceColumns[][];
  stock: number[];
  /** -1 where there can be no backlog. */
  backlog: number[];
  /** -1 or absent where no sales can be lost. */
  lost?: number[];
  /** By period, what the runs under way at its end lack of their minimum. Absent where no run crosses periods. */
  owed?: number[][];
}

/** A flow model, of a whole plant or around a schedule, as cuts see it. */
export interface Cuttable {
  builder: ModelBuilder;
  flows: PeriodFlow[];
  products: ProductColumns[];
  /** As `[order][period of its window]`; empty for an order that is not free. */
  deliver: number[][];
}

/** A cut broken by less than this share of its size is not worth a row. */
export const LEAST_VIOLATION = 2e-3;

export function scaled(terms: readonly Term[], factor: number): Term[] {
  return terms.map(([column, coefficient]) => [column, coefficient * factor]);
}

const CANCELLED = 1e-12;

/** Each column once, and none whose terms cancel. */
export function merged(terms: readonly Term[]): Term[] {
  const sums = new Map<number, number>();
  for (const [column, coefficient] of terms) {
    const total = (sums.get(column) ?? 0) + coefficient;
    if (Math.abs(total) > CANCELLED * Math.abs(coefficient)) sums.set(column, total);
    else sums.delete(column);
  }
  return [...sums];
}

/** 1 if the machine changes over to the product in the period, and did not start the period with it. */
export function startUp({ setup, carried }: ChoiceColumns): Term[] {
  const terms: Term[] = [[setup, 1]];
  return carried === undefined ? terms : [...terms, [carried, -1]];
}

export function cuttableFlowModel(plant: Plant, { builder, flows, balance }: OpenFlowModel): Cuttable {
  const byProduct = new Map(
    flows.map((flow) => [flow, new Map(choicesOf(flow).map((choice) => [choice.place.product, choice]))]),
  );
  const products = plant.products.map(({ machines }, product) => ({
    product,
    choices: machines.map((machine) =>
      flows
        .slice(machine * plant.periods, (machine + 1) * plant.periods)
        .map((flow) => byProduct.get(flow)!.get(product)!),
    ),
    stock: balance.stock[product],
    backlog: balance.backlog[product],
    lost: balance.lost[product],
    owed: plant.periodIds.map((_, period) =>
      machines.flatMap(
        (machine) =>
          flows[machine * plant.periods + period].span?.owedAfter.get(
            plant.machines[machine].routeOf[product],
          ) ?? [],
      ),
    ),
  }));
  return { builder, flows, products, deliver: balance.deliver };
}
