import { type Machine, type Problem, type Product, Random, range, sum } from "@lotsmith/core";
import { everyChangeover, type Recipe } from "../shared/recipe.ts";

type Span = [least: number, most: number];

const PERIODS = 16;
const LOTS_PER_PERIOD = 7;
const HOURS_PER_PERIOD = 160;
const HOURS_PER_SHIFT = 8;
const GROUPS = ["A", "B", "C", "D", "E"];

/** Araujo's Table 1, with an entry for each group. */
const MACHINES = [2, 3, 4, 5, 7];
const PRODUCTS = [8, 12, 16, 20, 28];
// prettier-ignore
const SPANS = {
  routes:          [[5, 8],        [3, 9],        [4, 10],        [5, 12],        [2, 12]],
  periodDemand:    [[9e3, 13e3],   [16e3, 24e3],  [19e3, 78e3],   [27e3, 220e3],  [65e3, 100e3]],
  warehouse:       [[10e3, 14e3],  [14e3, 18e3],  [40e3, 48e3],   [180e3, 220e3], [120e3, 150e3]],
  holdingCost:     [[0.27, 0.54],  [0.02, 0.034], [0.03, 0.08],   [0.07, 0.21],   [0.087, 0.433]],
  unitTime:        [[0.012, 0.04], [0.008, 0.05], [0.007, 0.017], [0.003, 0.01],  [0.005, 0.028]],
  minLotShifts:    [[1, 9],        [3, 6],        [3, 6],         [6, 9],         [3, 6]],
  changeoverTime:  [[2, 6],        [5, 9],        [2, 6],         [1, 6],         [2, 8]],
  changeoverCost:  [[80, 100],     [100, 200],    [100, 200],     [230, 1200],    [150, 620]],
  initialStock:    [[0, 4e3],      [0, 4e3],      [0, 20e3],      [0, 50e3],      [0, 30e3]],
  initialBacklog:  [[0, 500],      [0, 500],      [0, 2e3],       [0, 4e3],       [0, 4e3]],
} satisfies Record<string, Span[]>;

/** Draws from one group's column of the table. */
interface Draw {
  random: Random;
  whole(row: keyof typeof SPANS): number;
  real(row: keyof typeof SPANS): number;
}

const tidy = (value: number): number => Number(value.toPrecision(4));

/** What each machine can make, such that every product has a machine. */
function drawEligibility(draw: Draw, machineCount: number, ids: string[]): string[][] {
  let counts: number[];
  do counts = range(machineCount).map(() => draw.whole("routes"));
  while (sum(counts) < ids.length);
  const places = draw.random.shuffled(counts.flatMap((count, machine) => range(count).map(() => machine)));
  return counts.map((count, machine) => {
    const own = ids.filter((_, product) => places[product] === machine);
    const chosen = [...new Set([...own, ...draw.random.shuffled(ids)])].slice(0, count);
    return ids.filter((id) => chosen.includes(id));
  });
}

function drawMachines(draw: Draw, eligibility: string[][]): Machine[] {
  const changeovers = eligibility.map((ids) =>
    everyChangeover(ids, () => ({ time: draw.whole("changeoverTime"), cost: draw.real("changeoverCost") })),
  );
  const meanTime = sum(changeovers.flat().map(({ time }) => time!)) / changeovers.flat().length;
  return eligibility.map((ids, m) => ({
    id: `M${m + 1}`,
    capacity: HOURS_PER_PERIOD,
    mustStart: true,
    maxLotsPerPeriod: LOTS_PER_PERIOD,
    products: ids.map((product) => {
      const unitTime = draw.real("unitTime");
      const minLot = Math.round((draw.whole("minLotShifts") * HOURS_PER_SHIFT) / unitTime);
      return { product, unitTime, unitCost: tidy(draw.random.between(0.8, 1.2) * unitTime), minLot };
    }),
    changeovers: changeovers[m].map((pair) => ({
      ...pair,
      cost: tidy((pair.cost! * pair.time!) / meanTime),
    })),
  }));
}

function drawProducts(draw: Draw, ids: string[], roomForStock: number): Product[] {
  const totals = range(PERIODS).map(() => draw.whole("periodDemand"));
  const shares = ids.map(() => draw.random.between(0.05, 0.9));
  const stocks = ids.map(() => draw.whole("initialStock"));
  const shrink = Math.min(1, roomForStock / sum(stocks));
  return ids.map((id, p) => {
    const holdingCost = draw.real("holdingCost");
    return {
      id,
      demand: totals.map((total) => Math.round((total * shares[p]) / sum(shares))),
      holdingCost,
      backlogCost: tidy(draw.random.between(10, 15) * holdingCost),
      initialStock: Math.floor(stocks[p] * shrink),
      initialBacklog: draw.whole("initialBacklog"),
    };
  });
}

/** Araujo, Birgin, Kawamura and Ronconi (2021), section 5.1. */
function generate(sizeClass: string, seed: number): Problem {
  const group = GROUPS.indexOf(sizeClass);
  const random = new Random(seed);
  const draw: Draw = {
    random,
    whole: (row) => random.integer(...SPANS[row][group]),
    real: (row) => tidy(random.between(...SPANS[row][group])),
  };
  const ids = range(PRODUCTS[group]).map((p) => `P${p + 1}`);
  const machines = drawMachines(draw, drawEligibility(draw, MACHINES[group], ids));
  const warehouseCapacity = draw.whole("warehouse");
  // The table's initial stocks often overflow its warehouse, which must also take each machine's first lot.
  const firstLots = sum(machines.map(({ products }) => Math.min(...products.map((route) => route.minLot!))));
  const products = drawProducts(draw, ids, Math.max(0, warehouseCapacity - firstLots));
  return {
    version: 1,
    name: `araujo-${sizeClass}-${seed}`,
    periods: PERIODS,
    warehouseCapacity,
    products,
    machines,
  };
}

export const araujo: Recipe = {
  name: "araujo",
  summary: "unrelated parallel machines, minimum lots, backlog and a shared warehouse",
  classes: GROUPS,
  generate,
};
