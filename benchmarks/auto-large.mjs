// The parts of auto.mjs on large plants and many workers.
import { join } from "node:path";
import { auto, data, firstPlanAt, inTurn, mean, plant, proof, SEEDS, signed } from "./auto-runs.mjs";
import { figure, markdownTable } from "./timed-runs.mjs";

/** Each problem's time limits. */
const LARGE = {
  "wide/10x400x26.json": [2, 10, 60],
  "wide/50x2000x52.json": [8, 60],
  "wide/families-50x2000x52": [8, 60],
  "json/mixed-large.json": [60],
};
const LONG = ["wide/50x2000x52.json", "wide/families-50x2000x52"];

export async function largeTable(runs, folder = data) {
  const rows = await inTurn(runs, async ([name, seconds]) => {
    const plan = await auto(join(folder, name), seconds);
    const cost = figure(Math.round(plan.objective));
    return [
      name,
      `${seconds} s`,
      `${firstPlanAt(plan).toFixed(1)} s`,
      cost,
      proof(plan),
      `${plan.megabytes} MB`,
    ];
  });
  markdownTable(["Problem", "Limit", "First plan", "Cost", "Proven gap", "Peak memory"], rows);
}

export const LARGE_PARTS = {
  large: () =>
    largeTable(Object.entries(LARGE).flatMap(([name, limits]) => limits.map((limit) => [name, limit]))),

  "ten-minutes": () => largeTable(LONG.map((name) => [name, 600])),

  async "many-workers"() {
    const problems = [
      ["P8", plant("P8"), 32],
      ["mixed-large", join(data, "json", "mixed-large.json"), 96],
    ];
    const rows = await inTurn(problems, async ([name, file, work]) => {
      const [few, many] = await inTurn([2, 32], async (threads) =>
        mean(await inTurn(SEEDS, async (seed) => (await auto(file, { work }, { seed, threads })).objective)),
      );
      return [name, work, figure(Math.round(few)), figure(Math.round(many)), signed(100 * (many / few - 1))];
    });
    markdownTable(["Problem", "Work", "2 workers", "32 workers", "Difference"], rows);
  },
};
