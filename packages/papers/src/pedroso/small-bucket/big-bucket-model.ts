import { type Loading } from "../../shared/sequences/sequencing.ts";
import {
  limitMachineTime,
  type Model,
  ModelBuilder,
  type Plant,
  range,
  type Schedule,
  sum,
  sumOf,
  type Term,
  timeAvailable,
} from "@lotsmith/core";
import { lotOf, type LotSize, Production, timeToMake } from "../../shared/modelling/production.ts";

/** Less of a product than this is solver noise. */
const NOTHING = 1e-9;

/** Cut (8): a machine that makes all these products in the period loses `time` to changeovers. */
export interface ChangeoverCut {
  machine: number;
  period: number;
  products: number[];
  /** `Infinity` prohibits the combination. */
  time: number;
}

/** Not an `Encoding`: a solution ignores changeovers, so it need not be a plan. */
export interface BigBucketEncoding {
  model: Model;
  /** By machine, then period. */
  loadings(values: ArrayLike<number>): Loading[];
  /** A start with the setups and deliveries of a schedule. */
  encode(schedule: Schedule): Float64Array;
}

interface BigBucket {
  cell: { machine: number; period: number };
  /** By route: x and y. */
  lots: { size: LotSize; setUp: number }[];
  work: Term[];
  /** The paper's A − a. */
  reserved: number;
}

/** (3) and (4). */
function addBucket(
  builder: ModelBuilder,
  plant: Plant,
  production: Production,
  cell: BigBucket["cell"],
): BigBucket {
  const lots = plant.machines[cell.machine].routes.map(({ product, setupCost }) => {
    const size = production.addLot({ ...cell, product });
    const setUp = builder.binary({ kind: "setup", ...size.place }, { cost: setupCost });
    production.requireSetup(size, [[setUp, 1]]);
    production.requireMinimum(size, [[setUp, 1]]);
    return { size, setUp };
  });
  const work = lots.flatMap(({ size, setUp }): Term[] => [timeToMake(size), [setUp, size.route.setupTime]]);
  const reserved = builder.continuous({ kind: "reserved", ...cell });
  limitMachineTime(builder, plant, cell, [...work, [reserved, 1]]);
  production.limitLotCount(
    cell,
    lots.map(({ setUp }) => setUp),
  );
  return { cell, lots, work, reserved };
}

/** (8), as A − a ≥ δ (Σy − |N| + 1): the printed form also binds other sets of products once δ > A / 2. */
function reserveChangeoverTime(
  builder: ModelBuilder,
  plant: Plant,
  bucket: BigBucket,
  cut: ChangeoverCut,
): void {
  const machine = plant.machines[cut.machine];
  const setups = cut.products.map((product) => bucket.lots[machine.routeOf[product]].setUp);
  const tag = { kind: "changeoverCut", ...bucket.cell };
  const allButOne = setups.length - 1;
  if (cut.time > timeAvailable(machine, cut.period)) builder.atMost(tag, sumOf(setups), allButOne);
  else builder.atMost(tag, [...sumOf(setups, cut.time), [bucket.reserved, -1]], cut.time * allButOne);
}

function readLoading(
  plant: Plant,
  { cell, lots, work, reserved }: BigBucket,
  values: ArrayLike<number>,
): Loading {
  const { capacity, mustStart } = plant.machines[cell.machine];
  const setUp = lots.filter((lot) => values[lot.setUp] > 0.5).map(({ size }) => lotOf(size, values));
  // A setup that costs nothing may be switched on for nothing, and would then need a changeover.
  const made = setUp.filter(({ quantity }) => quantity > NOTHING);
  const needsOne = made.length === 0 && mustStart && cell.period === 0;
  const busy = sum(work.map(([column, time]) => time * values[column]));
  return {
    ...cell,
    lots: needsOne ? setUp.slice(0, 1) : made,
    spareTime: Math.max(capacity[cell.period] - busy, values[reserved]),
  };
}

/** Pedroso's Model 1, equations (1) to (4), with cuts (8). */
export function buildBigBucket(plant: Plant, cuts: Iterable<ChangeoverCut>): BigBucketEncoding {
  const builder = new ModelBuilder();
  const production = new Production(builder, plant);
  const buckets = plant.machines.map((_, machine) =>
    range(plant.periods).map((period) => addBucket(builder, plant, production, { machine, period })),
  );
  for (const cut of cuts) reserveChangeoverTime(builder, plant, buckets[cut.machine][cut.period], cut);
  const balance = production.balance();
  return {
    model: builder.build(),
    loadings: (values) => buckets.flat().map((bucket) => readLoading(plant, bucket, values)),
    encode(schedule: Schedule): Float64Array {
      const start = new Float64Array(builder.columnCount).fill(NaN);
      for (const { setUp } of buckets.flat().flatMap(({ lots }) => lots)) start[setUp] = 0;
      for (const { machine, period, product } of schedule.lots)
        start[buckets[machine][period].lots[plant.machines[machine].routeOf[product]].setUp] = 1;
      balance.encodeDeliveries(schedule, start);
      return start;
    },
  };
}
