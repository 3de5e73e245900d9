import {
  CLEAN,
  type Encoding,
  formatNumber,
  InputError,
  limitMachineTime,
  ModelBuilder,
  type Plant,
  type PlantMachine,
  range,
  type Schedule,
  type ScheduledLot,
  sum,
  sumOf,
  type Term,
} from "@lotsmith/core";
import { followPeriods, type PeriodRun } from "../../shared/modelling/follow-periods.ts";
import { lotOf, type LotSize, Production, timeToMake } from "../../shared/modelling/production.ts";

/** The finer of the paper's two divisions. */
const SUBPERIODS = 10;
/** Rows (5) grow with the square of the product count; many more than this do not fit in memory. */
const MOST_PRODUCT_PAIRS = 2_000_000;

/** One product in one subperiod. */
interface Bucket {
  /** x. */
  size: LotSize;
  /** y: 1 when the machine is set up for the product, busy or idle. */
  setUp: number;
  /** 1 when a lot begins here. The subperiods of a lot pay for one setup between them. */
  begins: number;
}

/** By route, the y columns of a subperiod. Empty for a clean machine. */
type Setups = number[];

interface Context {
  builder: ModelBuilder;
  plant: Plant;
  production: Production;
}

/** S: enough for every product to have a lot, unless the machine allows fewer. */
function subperiodsOf({ maxLots, routes }: PlantMachine): number {
  return Math.min(maxLots, Math.max(SUBPERIODS, routes.length));
}

function refuseIfTooLarge({ machines, periods }: Plant): void {
  const pairs = periods * sum(machines.map((machine) => subperiodsOf(machine) * machine.routes.length ** 2));
  if (pairs <= MOST_PRODUCT_PAIRS) return;
  throw new InputError(
    `the small-bucket formulation needs ${formatNumber(pairs)} changeover rows for this problem, ` +
      `over its limit of ${formatNumber(MOST_PRODUCT_PAIRS)}; lower maxLotsPerPeriod or use the default method`,
  );
}

function initialSetups({ builder, plant }: Context, machine: number): Setups {
  const { initialRoute, routes } = plant.machines[machine];
  if (initialRoute === CLEAN) return [];
  return routes.map(({ product }, route) => {
    const value = route === initialRoute ? 1 : 0;
    return builder.continuous({ kind: "initial", machine, product }, { lower: value, upper: value });
  });
}

/** (6), and an idle subperiod keeps the setup: in the paper it wipes it, and saves the next changeover. */
function holdOneSetup({ builder }: Context, buckets: Bucket[], before: Setups): void {
  const { machine, period, slot } = buckets[0].size.place;
  const setups = sumOf(buckets.map(({ setUp }) => setUp));
  builder.atMost({ kind: "oneSetup", machine, period, slot }, setups, 1);
  if (before.length > 0)
    builder.atLeast({ kind: "keepSetup", machine, period, slot }, [...setups, ...sumOf(before, -1)], 0);
}

/** (5). Returns the time that the changeovers take. */
function payChangeovers({ builder, plant }: Context, { size, setUp }: Bucket, before: Setups): Term[] {
  const { routes, routeOf, changeoverTime, changeoverCost } = plant.machines[size.place.machine];
  const to = routeOf[size.place.product];
  return before.flatMap((wasSetUp, from): Term[] => {
    const [time, cost] = [changeoverTime[from][to], changeoverCost[from][to]];
    if (time === 0 && cost === 0) return [];
    const place = { ...size.place, from: routes[from].product };
    const paid =
      cost < Infinity ? [builder.continuous({ kind: "changeover", ...place }, { cost, upper: 1 })] : [];
    builder.atMost({ kind: "changeOver", ...place }, [...sumOf([wasSetUp, setUp]), ...sumOf(paid, -1)], 1);
    return sumOf(paid, time);
  });
}

/** (4), and a change of setup begins a lot. `begun` is this product's `begins` so far in the period. */
function makeInLots(
  { builder, production }: Context,
  bucket: Bucket,
  wasSetUp: number[],
  begun: number[],
): void {
  const { size, setUp, begins } = bucket;
  const isNew: Term[] = [[setUp, 1], ...sumOf(wasSetUp, -1)];
  builder.atMost({ kind: "newLot", ...size.place }, [...isNew, [begins, -1]], 0);
  builder.atMost(
    { kind: "lotOnSetup", ...size.place },
    [
      [begins, 1],
      [setUp, -1],
    ],
    0,
  );
  production.requireSetup(size, [[setUp, 1]]);
  production.requireSetup(size, sumOf(begun), "needsLot");
  production.requireMinimum(size, isNew);
}

/** The buckets of one machine and period, as `[subperiod][route]`. */
function addPeriod(context: Context, cell: { machine: number; period: number }, carried: Setups): Bucket[][] {
  const { builder, plant, production } = context;
  const machine = plant.machines[cell.machine];
  const subperiods = subperiodsOf(machine);
  const sizes = machine.routes.map(({ product }) =>
    production.addParts({ ...cell, product }, subperiods, 1 / subperiods),
  );
  const grid = range(subperiods).map((slot) =>
    machine.routes.map(({ product, setupCost }, route): Bucket => {
      const place = { ...cell, product, slot };
      return {
        size: sizes[route][slot],
        setUp: builder.binary({ kind: "setup", ...place }),
        begins: builder.binary({ kind: "lot", ...place }, { cost: setupCost }),
      };
    }),
  );
  const used = grid.flatMap((buckets, slot) => {
    const before = slot === 0 ? carried : grid[slot - 1].map(({ setUp }) => setUp);
    holdOneSetup(context, buckets, before);
    return buckets.flatMap((bucket, route): Term[] => {
      const begun = grid.slice(0, slot + 1).map((earlier) => earlier[route].begins);
      makeInLots(context, bucket, before.slice(route, route + 1), begun);
      const { size, begins } = bucket;
      return [timeToMake(size), [begins, size.route.setupTime], ...payChangeovers(context, bucket, before)];
    });
  });
  limitMachineTime(builder, plant, cell, used);
  production.limitLotCount(
    cell,
    grid.flat().map(({ begins }) => begins),
  );
  return grid;
}

function readLots(grid: Bucket[][], values: ArrayLike<number>): ScheduledLot[] {
  const lots: ScheduledLot[] = [];
  for (const { size, setUp, begins } of grid.flat()) {
    const lot = lotOf(size, values);
    if (values[begins] > 0.5) lots.push(lot);
    else if (values[setUp] > 0.5 && lots.length > 0) lots[lots.length - 1].quantity += lot.quantity;
  }
  return lots;
}

/** Gives each lot as many subperiods as it fills. Returns the setup left, or undefined if they run out. */
function writeLots(
  grid: Bucket[][],
  { routeOf }: PlantMachine,
  run: PeriodRun,
  start: Float64Array,
): number | undefined {
  for (const { setUp, begins } of grid.flat()) start[setUp] = start[begins] = 0;
  let { setup } = run;
  let slot = 0;
  for (const { product, quantity } of run.lots) {
    if (slot === grid.length) return undefined;
    setup = routeOf[product];
    const { size, begins } = grid[slot][setup];
    const end = slot + (quantity > 0 ? Math.max(1, Math.ceil(quantity / (size.unit * size.most) - 1e-7)) : 1);
    if (end > grid.length) return undefined;
    start[begins] = 1;
    while (slot < end) start[grid[slot++][setup].setUp] = 1;
  }
  if (setup !== CLEAN) for (const buckets of grid.slice(slot)) start[buckets[setup].setUp] = 1;
  return setup;
}

/** Model 2, equations (5) to (7). */
export function buildSmallBucket(plant: Plant): Encoding {
  refuseIfTooLarge(plant);
  const builder = new ModelBuilder();
  const context = { builder, plant, production: new Production(builder, plant) };
  const grids = plant.machines.map(({ carryover, routes }, machine) => {
    if (routes.length === 0) return [];
    let carried = initialSetups(context, machine);
    return range(plant.periods).map((period) => {
      const grid = addPeriod(context, { machine, period }, carried);
      carried = carryover ? (grid.at(-1)?.map(({ setUp }) => setUp) ?? carried) : [];
      return grid;
    });
  });
  const balance = context.production.balance();
  return {
    model: builder.build(),
    decode: (values) => ({
      lots: grids.flat().flatMap((grid) => readLots(grid, values)),
      deliveries: balance.decodeDeliveries(values),
    }),
    encode(schedule: Schedule): Float64Array | undefined {
      const start = new Float64Array(builder.columnCount).fill(NaN);
      balance.encodeDeliveries(schedule, start);
      const fits = followPeriods(plant, schedule, (run) =>
        writeLots(grids[run.machine][run.period] ?? [], plant.machines[run.machine], run, start),
      );
      return fits ? start : undefined;
    },
  };
}
