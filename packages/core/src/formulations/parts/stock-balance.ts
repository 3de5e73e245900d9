import { type ModelBuilder, sumOf, type Term } from "../../model/model-builder.ts";
import { range } from "../../numbers.ts";
import { type Schedule, statedLosses } from "../../plan/schedule.ts";
import { billOf } from "../../problem/bill-of-materials.ts";
import type { Plant } from "../../problem/plant.ts";

/** The part of a model that is the same whatever the machines do: stock, backlog, the warehouse and orders. */
export interface StockBalance {
  /** Columns as `[product][period]`. */
  stock: number[][];
  /** As `stock`; -1 where there can be no backlog. */
  backlog: number[][];
  /** As `stock`; -1 where no sales can be lost. */
  lost: number[][];
  /** Columns as `[order][period of its window]`. */
  deliver: number[][];
  decodeDeliveries(values: ArrayLike<number>): Schedule["deliveries"];
  decodeLostSales(values: ArrayLike<number>): Pick<Schedule, "lostSales">;
  encodeDeliveries(schedule: Schedule, start: Float64Array): void;
}

/** The terms that add up to how much of a product is made in a period. */
export type Made = (product: number, period: number) => Term[];

function deliverAtMostOnce(builder: ModelBuilder, plant: Plant): number[][] {
  return plant.orders.map(({ first, revenue, required }, order) => {
    const columns = revenue.map((earned, k) =>
      builder.binary({ kind: "deliver", order, period: first + k }, { cost: -earned }),
    );
    builder.between(
      { kind: "deliverOnce", order },
      required ? 1 : 0,
      columns.map((column) => [column, 1]),
      1,
    );
    return columns;
  });
}

/** As `[product][period]`, each order that may take the product then. */
function shipments(
  plant: Plant,
  deliver: number[][],
): { order: number; column: number; quantity: number }[][][] {
  const table = plant.products.map(() =>
    range(plant.periods).map((): ReturnType<typeof shipments>[0][0] => []),
  );
  plant.orders.forEach(({ first, lines }, order) => {
    for (const { product, quantity } of lines) {
      deliver[order].forEach((column, k) => table[product][first + k].push({ order, column, quantity }));
    }
  });
  return table;
}

function limitWarehouse(builder: ModelBuilder, plant: Plant, stock: number[][]): void {
  plant.warehouseCapacity.forEach((room, period) => {
    if (room === Infinity) return;
    builder.atMost(
      { kind: "warehouse", period },
      stock.map((columns, product) => [columns[period], plant.products[product].room]),
      room,
    );
  });
}

/** What lots do to a product's stock in a period: its own arrive, and its parents' use it. */
function changeByLots({ products }: Plant, made: Made, product: number, period: number): Term[] {
  const madeIn = period - products[product].leadTime;
  const used = billOf(products).usedIn[product].flatMap((parent) =>
    made(parent.product, period).map(([column, unit]): Term => [column, -unit * parent.quantity]),
  );
  return [...(madeIn >= 0 ? made(product, madeIn) : []), ...used];
}

export function addStockBalance(builder: ModelBuilder, plant: Plant, made: Made): StockBalance {
  const deliver = deliverAtMostOnce(builder, plant);
  const shipped = shipments(plant, deliver);
  const stock = plant.products.map((): number[] => []);
  const backlog = plant.products.map((): number[] => []);
  const lost = plant.products.map(({ losable, lostSaleCost: cost }, product) =>
    losable.map((upper, period) =>
      upper > 0 ? builder.continuous({ kind: "lost", product, period }, { cost, upper }) : -1,
    ),
  );
  plant.products.forEach(
    ({ demand, holdingCost, backlogCost, initialNet, safetyStock, shortfallCost, maxStock }, product) => {
      let leastNet = initialNet;
      let carried: Term[] = [];
      demand.forEach((due, period) => {
        // A delivery leaves no backlog, but may use up all the stock.
        leastNet = shipped[product][period].length > 0 ? Math.min(0, leastNet - due) : leastNet - due;
        const held = builder.continuous(
          { kind: "stock", product, period },
          { cost: holdingCost, upper: maxStock[period] },
        );
        const mayBeLate = backlogCost < Infinity && leastNet < 0;
        const late = mayBeLate
          ? builder.continuous({ kind: "backlog", product, period }, { cost: backlogCost })
          : -1;
        const net: Term[] = mayBeLate
          ? [
              [held, 1],
              [late, -1],
            ]
          : [[held, 1]];
        const leaving = [
          ...net,
          ...shipped[product][period].map(({ column, quantity }): Term => [column, quantity]),
        ];
        builder.equal(
          { kind: "balance", product, period },
          [
            ...carried,
            ...changeByLots(plant, made, product, period),
            ...sumOf(lost[product][period] < 0 ? [] : [lost[product][period]]),
            ...leaving.map(([column, value]): Term => [column, -value]),
          ],
          period === 0 ? due - initialNet : due,
        );
        for (const { order, column } of mayBeLate ? shipped[product][period] : []) {
          builder.atMost(
            { kind: "deliverFromStock", product, period, order },
            [
              [late, 1],
              [column, -leastNet],
            ],
            -leastNet,
          );
        }
        if (safetyStock[period] > 0) {
          const short = builder.continuous({ kind: "shortfall", product, period }, { cost: shortfallCost });
          builder.atLeast(
            { kind: "safetyStock", product, period },
            [...net, [short, 1]],
            safetyStock[period],
          );
        }
        stock[product].push(held);
        backlog[product].push(late);
        carried = net;
      });
    },
  );
  limitWarehouse(builder, plant, stock);
  return {
    stock,
    backlog,
    lost,
    deliver,
    decodeLostSales: (values) => statedLosses(plant, (product, period) => values[lost[product][period]] ?? 0),
    decodeDeliveries: (values) =>
      deliver.flatMap((columns, order) =>
        columns.flatMap((column, k) =>
          values[column] > 0.5 ? [{ order, period: plant.orders[order].first + k }] : [],
        ),
      ),
    encodeDeliveries(schedule: Schedule, start: Float64Array): void {
      for (const column of deliver.flat()) start[column] = 0;
      for (const { order, period } of schedule.deliveries)
        start[deliver[order][period - plant.orders[order].first]] = 1;
    },
  };
}
