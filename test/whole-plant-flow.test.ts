import { range } from "@lotsmith/core";
import { expect, test } from "vitest";
import { bruteForce } from "./support/brute-force.ts";
import { drawFactors, restate } from "./support/restate.ts";
import { runMethod } from "./support/run-method.ts";
import { tinyWholePlant, WHOLE_PLANT_TWISTS } from "./support/tiny-whole-plants.ts";

/** An order pays best if it is made for, though later receipts would cover it. */
const ORDER_BEFORE_RECEIPTS = 337;

/** Each twist in turn is sure to be there. LOTSMITH_SEEDS asks for a longer run. */
const CASES = [...range(Number(process.env.LOTSMITH_SEEDS ?? 30)), ORDER_BEFORE_RECEIPTS].map((seed) => ({
  seed,
  twist: WHOLE_PLANT_TWISTS[seed % WHOLE_PLANT_TWISTS.length],
}));

test.each(CASES)(
  "flow agrees with brute force, in awkward units too: seed $seed, $twist",
  async ({ seed, twist }) => {
    const problem = tinyWholePlant(seed, { [twist]: true });
    const optimum = await bruteForce(problem);
    const factors = drawFactors(problem, seed);
    for (const [stated, money] of [
      [problem, 1],
      [restate(problem, factors), factors.money],
    ] as const) {
      const { plan, warnings } = await runMethod("mip", stated);
      expect([plan.status, warnings]).toEqual([optimum ? "optimal" : "infeasible", []]);
      const best = optimum?.objective ?? 0;
      expect(Math.abs((plan.objective ?? 0) / money - best)).toBeLessThan(1e-4 * Math.max(1, Math.abs(best)));
      expect((plan.bound ?? 0) / money).toBeLessThan(best + 1e-5 * Math.max(1, Math.abs(best)));
    }
  },
);
