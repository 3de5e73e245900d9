import { expect, test } from "vitest";
import { type Changeover, packProblem, type Problem, unpackProblem } from "../src/index.ts";

const IDS = ["A", "Zero \0 byte", "Crème 🍞", "lone \ud800 half"];

test("a problem is the same after packing, whatever its changeovers leave out", () => {
  const rules: Changeover[] = [];
  for (const time of [{}, { time: 0 }, { time: 0.1 + 0.2 }])
    for (const cost of [{}, { cost: 0 }, { cost: 1e-300 }])
      for (const forbidden of [{}, { forbidden: false }, { forbidden: true }]) {
        const [from, to] = [[null, ...IDS][rules.length % 5], IDS[rules.length % 4]];
        rules.push({ from, to, ...time, ...cost, ...forbidden });
      }
  const products = IDS.map((product) => ({ product, unitTime: 1 }));
  const problem: Problem = {
    version: 1,
    periods: 2,
    products: IDS.map((id) => ({ id })),
    machines: [
      { id: "Many", capacity: 1, products, changeovers: rules },
      { id: "No list", capacity: 1, products },
      { id: "Empty list", capacity: 1, products, changeovers: [] },
      { id: "Reversed", capacity: 1, products, changeovers: rules.toReversed() },
    ],
  };
  // In the midst of a larger buffer, as Node.js hands out small ones.
  const packed = Uint8Array.from([9, 9, 9, ...packProblem(problem), 9]).subarray(3, -1);
  expect(unpackProblem(packed)).toStrictEqual(problem);
  expect(() => unpackProblem(packed.subarray(0, -1))).toThrow(RangeError);
});
