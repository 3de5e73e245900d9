import { range } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import wasm from "@lotsmith/solver-wasm";
import { test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { expectAnswer } from "./support/expect-answer.ts";
import { drawFactors, restate } from "./support/restate.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

const COUNT = Number(process.env.RESTATED_PROBLEMS ?? 24);

test.for(range(COUNT))(
  "auto proves what brute force finds on tiny whole plant %i, in any units",
  async (seed) => {
    const problem = tinyWholePlant(20_000 + seed);
    const optimum = (await bruteForce(problem, native))?.objective;
    const factors = drawFactors(problem, seed);
    await expectAnswer("auto", restate(problem, factors), optimum, factors.money, seed % 4 ? native : wasm);
  },
);
