import { compilePlant, flow, type Machine, type Problem, Random, range, twinsOf } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { expectAnswer } from "./support/expect-answer.ts";
import { tinyProblem } from "./support/tiny-problems.ts";

const COUNT = Number(process.env.RESTATED_PROBLEMS ?? 16);

/** Families whose setup is written as the changeover into any of their products. */
function withFamilies(machine: Machine, random: Random): void {
  const ids = machine.products.map(({ product }) => product);
  const familyOf = new Map(ids.map((id) => [id, random.below(2)]));
  const entries = range(2).map(() => ({ time: random.integer(0, 3), cost: random.integer(0, 9) }));
  const startUpTimes = random.pick([0, 0.5, 1, 1, 2]);
  machine.changeovers = [null, ...ids].flatMap((from) =>
    ids
      .filter((to) => to !== from)
      .map((to) => {
        const { time, cost } = entries[familyOf.get(to)!];
        const times = from === null ? startUpTimes : Number(familyOf.get(from) !== familyOf.get(to));
        return { from, to, time: times * time, cost: times * cost };
      }),
  );
  if (random.chance(0.3)) random.pick(machine.products).minLot = 2;
}

function familyPlant(seed: number): Problem {
  const random = new Random(seed);
  const [products, periods] = random.pick([
    [3, 2],
    [4, 1],
    [3, 3],
  ]);
  const problem = tinyProblem(seed, {
    products,
    periods,
    machines: 1,
    minLot: false,
    setups: false,
    maxLots: false,
    pinned: false,
    backlog: true,
  });
  withFamilies(problem.machines[0], random);
  return problem;
}

test.for(range(COUNT))(
  "mip and auto prove what brute force finds where routes share a setup: seed %i",
  async (seed) => {
    const problem = familyPlant(seed);
    const optimum = (await bruteForce(problem, native))?.objective;
    for (const method of ["mip", "auto"]) await expectAnswer(method, problem, optimum, 1);
  },
);

test("most of those plants have twins", () => {
  const withTwins = range(COUNT).filter(
    (seed) => twinsOf(compilePlant(familyPlant(seed)).machines[0]).areAny,
  );
  expect(withTwins.length).toBeGreaterThan(COUNT / 2);
});

test("without carry-over, a family's setup takes two columns a period, however many products it has", () => {
  const ids = range(12).map((k) => `P${k}`);
  const familyOf = (id: string | null) => (id === null ? -1 : ids.indexOf(id) % 3);
  const changeovers = [null, ...ids].flatMap((from) =>
    ids.map((to) => ({ from, to, time: familyOf(from) === familyOf(to) ? 0 : 2 })),
  );
  const { model } = flow.build(
    compilePlant({
      version: 1,
      periods: 4,
      products: ids.map((id) => ({ id, demand: 1 })),
      machines: [
        {
          id: "M",
          capacity: 20,
          carryover: false,
          products: ids.map((product) => ({ product, unitTime: 1 })),
          changeovers,
        },
      ],
    }),
  );
  expect(model.columns.integer.filter(Boolean)).toHaveLength(2 * 3 * 4);
});
