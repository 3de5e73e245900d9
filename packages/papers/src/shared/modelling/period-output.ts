import {
  addStockBalance,
  amountNeeded,
  type Encoding,
  type ModelBuilder,
  type Plant,
  type Schedule,
  type ScheduledLot,
  sumOf,
  timeAvailable,
} from "@lotsmith/core";

export interface MachinePeriod {
  machine: number;
  period: number;
}

/** One machine's period, as a formulation has written it. */
export interface PeriodModel extends MachinePeriod {
  /** By route, the columns that add up to how much is made. */
  make: number[][];
  decode(values: ArrayLike<number>): Pick<ScheduledLot, "product" | "quantity">[];
  /** Sets the integer columns for these routes in running order. False if the model cannot hold them. */
  encode(routes: number[], start: Float64Array): boolean;
}

/** By route, an upper limit on one lot that cuts off no better plan. */
export function largestLots(plant: Plant): (cell: MachinePeriod) => number[] {
  return ({ machine, period }) =>
    plant.machines[machine].routes.map(({ product, unitTime, minLot, pinned }) => {
      const { batchSize } = plant.products[product];
      const needed = amountNeeded(plant, product, period);
      const useful = batchSize ? batchSize * Math.ceil(needed / batchSize) : needed;
      return Math.min(
        unitTime > 0 ? timeAvailable(plant.machines[machine], period) / unitTime : Infinity,
        Math.max(useful, minLot, pinned[period]),
      );
    });
}

/** Whole batches and pinned amounts. Returns, by route, the column that counts batches, or -1. */
function shapeOutput(builder: ModelBuilder, plant: Plant, { machine, period, make }: PeriodModel): number[] {
  return plant.machines[machine].routes.map(({ product, pinned }, route) => {
    const where = { machine, product, period };
    if (pinned[period] > 0) builder.equal({ kind: "pinned", ...where }, sumOf(make[route]), pinned[period]);
    const { batchSize } = plant.products[product];
    if (batchSize === 0) return -1;
    const batches = builder.integer({ kind: "batches", ...where });
    builder.equal({ kind: "wholeBatches", ...where }, [...sumOf(make[route]), [batches, -batchSize]], 0);
    return batches;
  });
}

/** Joins the machines' periods, given in time order for each machine, to the stock balance. */
export function joinPeriods(builder: ModelBuilder, plant: Plant, cells: PeriodModel[][]): Encoding {
  const batches = cells.map((periods) => periods.map((cell) => shapeOutput(builder, plant, cell)));
  const balance = addStockBalance(builder, plant, (product, period) =>
    plant.products[product].machines.flatMap((m) =>
      sumOf(cells[m][period].make[plant.machines[m].routeOf[product]]),
    ),
  );
  const encode = (schedule: Schedule): Float64Array | undefined => {
    const start = new Float64Array(builder.columnCount).fill(NaN);
    balance.encodeDeliveries(schedule, start);
    for (const column of batches.flat(2)) if (column >= 0) start[column] = 0;
    const sequences = cells.map((periods) => periods.map((): number[] => []));
    for (const { machine, period, product, quantity } of schedule.lots) {
      const route = plant.machines[machine].routeOf[product];
      if (sequences[machine][period].at(-1) !== route) sequences[machine][period].push(route);
      const column = batches[machine][period][route];
      if (column >= 0) start[column] += Math.round(quantity / plant.products[product].batchSize);
    }
    const fits = cells.flat().every((cell) => cell.encode(sequences[cell.machine][cell.period], start));
    return fits ? start : undefined;
  };
  const decode = (values: ArrayLike<number>): Schedule => ({
    lots: cells
      .flat()
      .flatMap((cell) =>
        cell.decode(values).map((lot) => ({ machine: cell.machine, period: cell.period, ...lot })),
      ),
    deliveries: balance.decodeDeliveries(values),
  });
  return { model: builder.build(), decode, encode };
}

/** A quantity that is only a solver's rounding. */
export const NOTHING = 1e-7;
