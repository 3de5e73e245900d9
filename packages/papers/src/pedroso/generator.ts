import { type Problem, range } from "@lotsmith/core";
import type { Recipe } from "../shared/recipe.ts";

/** Each series' demand for every product and period, and the products of each machine (section 6). */
const SERIES = {
  p2i3: { demand: 125, machines: ["12", "23"] },
  p4i6: { demand: 50, machines: ["1234", "1234", "3456", "3456"] },
};
const HORIZONS = [4, 8, 16, 32];
const WORKED_EXAMPLE = "p2i3t2";
const UNITS_PER_PERIOD = 200;

/** Pedroso (2007), Table 1. The paper draws nothing at random, so there is no use for a seed. */
function generate(sizeClass: string): Problem {
  const [series, periods] = sizeClass.split("t");
  const { demand, machines } = SERIES[series as keyof typeof SERIES];
  const productCount = new Set(machines.join("")).size;
  return {
    version: 1,
    name: sizeClass,
    periods: Number(periods),
    products: range(productCount).map((k) => ({
      id: String(k + 1),
      demand,
      holdingCost: 0.001,
      backlogCost: 10,
    })),
    machines: machines.map((digits, k) => ({
      id: String(k + 1),
      capacity: 1,
      products: [...digits].map((product) => ({ product, unitTime: 1 / UNITS_PER_PERIOD, setupCost: 0.1 })),
      defaultChangeover: { time: 0.1, cost: 0.5 },
    })),
  };
}

export const pedroso: Recipe = {
  name: "pedroso",
  summary: "parallel machines with setup and changeover costs; the same for every seed",
  classes: [
    ...Object.keys(SERIES).flatMap((series) => HORIZONS.map((t) => `${series}t${t}`)),
    WORKED_EXAMPLE,
  ],
  generate,
};
