import {
  compilePlant,
  countShortages,
  type Problem,
  type Product,
  range,
  workingPlant,
} from "@lotsmith/core";
import { expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { explain } from "./support/explain.ts";
import { drawFactors, restate } from "./support/restate.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";
import { bottling, type Changes } from "./support/bottling.ts";

const SEEDS = Number(process.env.LOTSMITH_SEEDS ?? 60);
const SMALLEST = "This is the smallest such change.";

const filling = (route: object): Changes => ({
  Filler: { products: [{ product: "Bottle", unitTime: 0.01, ...route }] },
});
const crew = (capacity: number) => [{ id: "Crew", capacity, uses: [{ machine: "Mixer", production: 2 }] }];

test.each<[string, Changes, string[]]>([
  [
    "a material",
    { Cap: { initialStock: 600 } },
    [
      "No machine makes Cap, and its stock is 400 short by period W3 for what must be on time of Bottle.",
      `with more receipts: Cap, for Bottle, runs out in period W3 and needs 400 more. ${SMALLEST}`,
    ],
  ],
  [
    "a material two stages down, a lead time earlier",
    { Sugar: { initialStock: 90, receipts: [0, 0, 500] } },
    [
      "Sugar, and its stock is 10 short by period W2 for what must be on time of Syrup",
      "Sugar, for Syrup, runs out in period W2",
    ],
  ],
  [
    "a component's machine",
    { Mixer: { capacity: 8 } },
    [
      "Machine Mixer is at least 4 time units short by period W2: what must be on time of Syrup takes 20",
      "is bought in, as receipts: Syrup, for Bottle, runs out in period W3 and needs 40 more",
    ],
  ],
  [
    "a lead time",
    { Bottle: { demand: [100, 0, 0] } },
    [
      "No Syrup that is made can be in stock before period W2, and its stock is 20 short by period W1",
      "without the lead time of 1 period for Syrup.",
    ],
  ],
  [
    "a crew",
    { resources: crew(18.5) },
    [
      "Resource Crew is at least 3 time units short by period W2",
      "resource Crew is 3 time units short by .*smallest such",
    ],
  ],
  [
    "a largest stock",
    { Mixer: { capacity: [30, 0, 0] }, Filler: { capacity: [0, 0, 20] }, Syrup: { maxStock: 150 } },
    [String.raw`if the largest stock allows 50 more of Syrup \(most over in period W2\)`],
  ],
  [
    "receipts that overfill",
    { Bottle: { receipts: [0, 80, 0], maxStock: 50 } },
    ["Bottle is over its largest stock of 50 in period W2: 80 is still there"],
  ],
  [
    "a largest lot",
    filling({ maxLot: 10, setupTime: 1 }),
    ["without the largest lot of 10 for Bottle on machine Filler"],
  ],
  [
    "a route's dates",
    filling({ to: "W1" }),
    [String.raw`without the dates \(up to period W1\) of the route for Bottle`],
  ],
])("no plan is traced to %s", async (_, changes, patterns) => {
  const text = await explain(bottling(changes));
  for (const pattern of patterns) expect(text).toMatch(new RegExp(pattern));
});

test("a kiln whose minimum run is longer than its day is told of spanPeriods", async () => {
  const kiln: Problem = {
    version: 1,
    periods: 3,
    products: [{ id: "Tile", demand: [0, 0, 12] }],
    machines: [{ id: "Kiln", capacity: 8, products: [{ product: "Tile", unitTime: 1, minLot: 12 }] }],
  };
  expect(await explain(kiln)).toContain("on machine Kiln keep to one period (give it spanPeriods).");
});

/** The problem with the receipts that a sentence asks for, each times `share`. */
function withReceipts(problem: Problem, sentence: string, share: number): Problem {
  const products = problem.products.map((product): Product => {
    const asked = new RegExp(
      `${product.id} runs out in period (\\d) and needs ([\\d.]+) more(?: \\((.*?)\\))?`,
    );
    const [, first, total, parts = `${total} in ${first}`] =
      asked.exec(sentence.replace(/, for .*?, runs/g, " runs")) ?? [];
    const receipts = range(problem.periods as number).map(
      (t) => (product.receipts as number[] | undefined)?.[t] ?? 0,
    );
    for (const [, amount, period] of parts.matchAll(/([\d.]+) in (\d)/g))
      receipts[+period - 1] += share * +amount;
    return { ...product, receipts };
  });
  return { ...problem, products };
}

test("counting blames no problem with a plan, every other gets a remedy, and the receipts asked for are right", async () => {
  let [counted, supplied] = [0, 0];
  for (const seed of range(SEEDS)) {
    const problem = tinyWholePlant(seed, { backlog: false, ...(seed % 2 && { scarceMaterial: true }) });
    const awkward = restate(problem, drawFactors(problem, seed));
    const shortages = [problem, awkward].flatMap((each) =>
      [compilePlant(each), workingPlant(each)].flatMap(countShortages),
    );
    if (await bruteForce(problem)) {
      expect(shortages, `seed ${seed}`).toEqual([]);
      continue;
    }
    counted += Number(shortages.length > 0);
    const text = await explain(problem);
    expect(text, `seed ${seed}`).toMatch(/A plan exists (with|if|without) \w/);
    for (const sentence of text
      .split("\n")
      .filter((line) => /receipts: /.test(line) && !/as well/.test(line))) {
      expect(await bruteForce(withReceipts(problem, sentence, 1)), `seed ${seed}`).toBeDefined();
      if (sentence.endsWith(SMALLEST))
        expect(await bruteForce(withReceipts(problem, sentence, 0.98)), `seed ${seed}`).toBeUndefined();
      supplied++;
    }
  }
  expect(Math.min(counted, supplied)).toBeGreaterThan(1);
});
