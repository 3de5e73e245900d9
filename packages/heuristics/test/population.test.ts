import { Random, range } from "@lotsmith/core";
import { expect, test } from "vitest";
import type { Run } from "../src/run/method.ts";
import { Population } from "../src/search/continuous/jobs/population.ts";

/** Its schedule tells its cost, so that donors can be told apart. */
const plan = (cost: number, isValid = true) => ({
  cost,
  isValid,
  faults: 0,
  schedule: { lots: [], deliveries: [], cost },
});

function populationOf(costs: number[], threads = 1) {
  const population = new Population(threads);
  for (const cost of costs) population.add(plan(cost));
  return population;
}

/** Every member that many draws come by, by cost. */
function members(population: Population) {
  const random = new Random(1);
  const drawn = new Set(range(4000).map(() => population.choose(random)));
  return [...drawn].sort((a, b) => a.cost - b.cost);
}

const costs = (population: Population) => members(population).map(({ cost }) => cost);

test("the leader is the cheapest valid plan, and an equal plan is not taken twice", () => {
  const population = populationOf([30, 10, 20, 10]);
  population.add(plan(1, false));
  expect([population.leader!.cost, costs(population)]).toEqual([10, [1, 10, 20, 30]]);
});

test("a full population evicts the plan that has resisted most, never the leader", () => {
  const population = populationOf([1, 2, 3, 4, 5, 6, 7, 8]);
  const [leader, , third] = members(population);
  for (const _ of range(5)) for (const member of [leader, third]) population.replace(member, undefined);
  population.add(plan(9));
  expect(costs(population)).toEqual([1, 2, 4, 5, 6, 7, 8, 9]);
});

test("a better result takes its parent's place, and one found beside it is kept too", () => {
  const population = populationOf([10, 20]);
  const parent = population.leader!;
  for (const cost of [11, 8, 9]) population.replace(parent, plan(cost));
  expect(costs(population)).toEqual([8, 9, 20]);
});

test("donors include the best other plans, and never the member itself", () => {
  const population = populationOf(range(32), 32);
  const donors = population
    .donorsFor(population.leader!, new Random(1))
    .map((donor) => (donor as never)["cost"]);
  expect([donors.length, new Set(donors).size, donors.includes(0 as never)]).toEqual([16, 16, false]);
  expect(donors.slice(0, 8)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test("it follows a better plan of the run's, but not its own plan back again", () => {
  const population = populationOf([10]);
  for (const objective of [10 - 1e-8, 9])
    population.follow({ best: { objective, schedule: plan(0).schedule } } as unknown as Run);
  expect(costs(population)).toEqual([9, 10]);
});

test("penalties rise fast after an invalid anneal and ease slowly, and temperatures are averaged", () => {
  const population = populationOf([]);
  population.judgePenalties(1, false);
  population.judgePenalties(1, false);
  expect(population.tuning.severity).toBe(4);
  population.judgePenalties(4, true);
  expect(population.tuning.severity).toBeCloseTo(4 / 1.1);
  expect(population.isTuned).toBe(false);
  for (const melting of [2, 8]) population.learn({ melting, frozen: melting / 2 });
  expect(population.tuning).toMatchObject({ melting: 4, frozen: 2 });
});
