import { checkPlan, compilePlant, type Problem, Random, range, toDecisions } from "@lotsmith/core";
import { expect, test } from "vitest";
import { Draft } from "../packages/heuristics/src/search/continuous/drafting/draft.ts";
import { Line } from "../packages/heuristics/src/search/continuous/drafting/line.ts";
import { routeFamiliesOf } from "../packages/heuristics/src/search/continuous/drafting/route-families.ts";
import { Outlook } from "../packages/heuristics/src/search/continuous/drafting/walks/outlook.ts";
import { Shortlist } from "../packages/heuristics/src/search/continuous/drafting/walks/shortlist.ts";
import { Stops } from "../packages/heuristics/src/search/continuous/drafting/walks/stops.ts";
import { WalkSearch } from "../packages/heuristics/src/search/continuous/drafting/walks/walk-search.ts";
import {
  costOf,
  GOES_ON,
  type Terrain,
} from "../packages/heuristics/src/search/continuous/drafting/walks/walk.ts";
import { DRAFTS } from "../packages/heuristics/src/search/tuning/drafts.ts";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { randomPlant } from "./support/random-plants.ts";

const never = () => false;

function cooled(problem: Problem, sweeps: number, plansWalks: boolean) {
  const plant = compilePlant(problem);
  const draft = new Draft(plant, { lots: [], deliveries: [] }, new Random(1), { plansWalks });
  draft.cool({ ...DRAFTS.heat, stiffness: DRAFTS.softened }, () => draft.sweeps / sweeps, never);
  draft.sweep(0, never);
  return { draft, assessment: checkPlan(problem, toDecisions(plant, draft.schedule())) };
}

function changeoversAmong(ids: string[], cost: (from: number, to: number) => number) {
  return ids.flatMap((from, a) =>
    ids.flatMap((to, b) => (a === b ? [] : { from, to, time: 0, cost: cost(a, b) })),
  );
}

/** One machine with ample time. */
function lineOf(demands: number[][], cost: (from: number, to: number) => number): Problem {
  const ids = demands.map((_, k) => `P${k}`);
  const products = ids.map((product) => ({ product, unitTime: 1 }));
  return {
    version: 1,
    periods: demands[0].length,
    products: ids.map((id, k) => ({ id, demand: demands[k], holdingCost: 1 })),
    machines: [
      { id: "M", capacity: 1e5, initialProduct: "P0", products, changeovers: changeoversAmong(ids, cost) },
    ],
  };
}

/** By a dynamic program over the setup and every product's last lot. No product is made twice in a period. */
function optimumOf(demands: number[][], costs: number[][]): number {
  const count = demands.length;
  const known = new Map<string, number>();
  const rest = (period: number, setup: number, last: number[]): number => {
    if (period === demands[0].length) return 0;
    const key = `${period} ${setup} ${last}`;
    if (known.has(key)) return known.get(key)!;
    const keeping = last.reduce(
      (total, made, p) => total + (made < 0 ? Infinity : demands[p][period] * (period - made)),
      0,
    );
    let least = keeping < Infinity ? keeping + rest(period + 1, setup, last) : Infinity;
    for (const p of range(count).filter((each) => last[each] < period))
      least = Math.min(least, (p === setup ? 0 : costs[setup][p]) + rest(period, p, last.with(p, period)));
    known.set(key, least);
    return least;
  };
  return rest(0, 0, Array(count).fill(-1));
}

function smallLine(seed: number) {
  const random = new Random(seed);
  const demands = range(5).map(() => range(6).map(() => random.integer(10, 60)));
  const costs = range(5).map(() => range(5).map(() => random.integer(30, 200)));
  return { demands, costs, problem: lineOf(demands, (from, to) => costs[from][to]) };
}

/** Time is free, and a unit that the line does not make on time costs more than any walk. */
function terrainOf(problem: Problem, demands: number[][]): Terrain {
  const [machine, periods] = [compilePlant(problem).machines[0], demands[0].length];
  const stops = new Stops(
    new Line(machine, 1e6),
    machine.routes.map((_, route) => ({ routes: [route], insideCost: 0, insideTime: 0 })),
  );
  const outlook = new Outlook(periods, stops.count);
  const all = (value: number) => new Float64Array(periods).fill(value);
  stops.rank(0);
  stops.families.forEach(({ routes: [route] }, stop) => {
    const needs = {
      due: Float64Array.from(demands[route]),
      lateCost: all(1e4),
      keptUntil: Float64Array.from(range(periods + 1)),
    };
    const terms = { elsewhere: all(1e4), here: all(0), unitTime: 1, lotCost: 0, lotTime: 0, leastKeeping: 0 };
    outlook.fill(stop, [{ ...needs, ...terms }], {
      cost: all(stops.usualCost[stop]),
      missing: all(0),
      inVain: 0,
    });
  });
  const starts = new Int32Array(periods).fill(GOES_ON).with(0, stops.stopOf[0]);
  return { stops, outlook, timePrices: all(0), starts, surcharge: () => 0, freeLoad: all(Infinity) };
}

test("a beam with room for every partial walk finds the optimum", () => {
  for (const seed of range(8)) {
    const { demands, costs, problem } = smallLine(seed);
    const terrain = terrainOf(problem, demands);
    const { walk, cost } = new WalkSearch(6, 5, 2000, 1e3).search(terrain);
    expect(cost).toBeCloseTo(costOf(walk, terrain));
    let [paid, setup] = [0, 0];
    const made = demands.map(() => -Infinity);
    walk.forEach((stops, period) => {
      for (const product of stops) {
        paid += product === setup ? 0 : costs[setup][product];
        [setup, made[product]] = [product, period];
      }
      demands.forEach((demand, product) => (paid += demand[period] * (period - made[product])));
    });
    expect(paid, `seed ${seed}`).toBe(optimumOf(demands, costs));
  }
});

test("drafts of small lines with irregular changeovers come near the optimum with walks, and not without", () => {
  const above = { withWalks: 0, without: 0 };
  for (const seed of range(12)) {
    const { demands, costs, problem } = smallLine(seed);
    const optimum = optimumOf(demands, costs);
    above.withWalks += (cooled(problem, 12, true).assessment.objective / optimum - 1) / 12;
    above.without += (cooled(problem, 12, false).assessment.objective / optimum - 1) / 12;
  }
  expect(above.withWalks).toBeLessThan(0.04);
  expect(above.without).toBeGreaterThan(2 * above.withWalks);
});

test.each([
  ["families", 0.95],
  ["wide", 0.99],
])("on a %s plant, walks beat three times as many sweeps without them", (recipe, share) => {
  const problem = generateProblem(recipe, "P120M3T16");
  const costAfter = (sweeps: number, plansWalks: boolean) =>
    cooled(problem, sweeps, plansWalks).assessment.objective;
  expect(costAfter(20, true)).toBeLessThan(share * costAfter(60, false));
});

test("a draft with walks has the checker's loads, and keeps pins, batches, minimum lots and route dates", () => {
  for (const seed of range(30)) {
    const problem = randomPlant(seed, { products: 14, batches: true });
    problem.machines[0].products.at(-1)!.from = "3";
    const { id, products } = problem.machines[1];
    problem.pinned = [{ machine: id, product: products[0].product, period: "2", quantity: 50 }];
    const { draft, assessment } = cooled(problem, 8, true);
    const allowed = ["capacity", "warehouse", "late"];
    expect(
      assessment.faults.filter(({ rule }) => !allowed.includes(rule)),
      `seed ${seed}`,
    ).toEqual([]);
    const loads = assessment.load.map((row) =>
      row.map(({ production, setup, changeover }) => expect.closeTo(production + setup + changeover, 6)),
    );
    expect(draft.lines.map(({ load }) => [...load])).toEqual(loads);
  }
});

test("held products keep their lots while the walk round them changes", () => {
  const plant = compilePlant(generateProblem("families", "P90M3T10"));
  const first = new Draft(plant, { lots: [], deliveries: [] }, new Random(1));
  first.sweep(0, never);
  const start = first.schedule();
  const draft = new Draft(plant, start, new Random(2), { firstHeld: 80, plansWalks: true });
  for (const _ of range(5)) draft.sweep(0.05 * draft.usualLotCost, never);
  const held = ({ lots }: typeof start) => new Set(lots.filter(({ product }) => product >= 80));
  expect(held(start).size).toBeGreaterThan(10);
  expect(held(draft.schedule())).toEqual(held(start));
});

test("families count where their members are alike, and two clear ones are not taken for one", () => {
  const random = new Random(1);
  const demands = range(12).map(() => [1]);
  const sizes = (cost: (from: number, to: number) => number) =>
    routeFamiliesOf(compilePlant(lineOf(demands, cost)).machines[0]).map(({ routes }) => routes.length);
  const byFamily = (from: number, to: number) => {
    const [a, b] = [Math.floor(from / 3), Math.floor(to / 3)];
    return a === b ? 25 : a + b === 1 ? 45 : 150;
  };
  expect(sizes(byFamily)).toEqual([3, 3, 3, 3]);
  expect(sizes((from, to) => byFamily(from, to) * random.between(0.7, 1.3))).toEqual([]);
  expect(sizes(() => random.integer(30, 200))).toEqual([]);
});

test("a shortlist holds the cheapest offer of each of the cheapest identities", () => {
  for (const seed of range(50)) {
    const random = new Random(seed);
    const offers = range(40).map((item) => ({ cost: random.fraction(), identity: random.below(15), item }));
    const list = new Shortlist(6);
    list.clear(0.4);
    for (const { cost, identity, item } of offers) list.offer(cost, identity, item);
    const expected = offers
      .toSorted((a, b) => a.cost - b.cost)
      .filter(
        ({ cost, identity }, at, all) =>
          cost < 0.4 && all.findIndex((each) => each.identity === identity) === at,
      );
    expect([...list.items.subarray(0, list.length)]).toEqual(expected.slice(0, 6).map(({ item }) => item));
  }
});
