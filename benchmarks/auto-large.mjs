// The parts of auto.mjs on large plants and many workers.
import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { readProblem } from "../dist/index.js";
import {
  auto,
  firstPlanAt,
  inPlans,
  inTurn,
  invented,
  mean,
  plant,
  proof,
  SEEDS,
  signed,
} from "./auto-runs.mjs";
import { handRule } from "./hand-rule.mjs";
import { figure, markdownTable } from "./timed-runs.mjs";

const [WIDE, WIDEST, FAMILIES] = ["wide P400M10T26", "wide P2000M50T52", "families P2000M50T52"];
const HEADINGS = ["Problem", "Limit", "First plan", "Cost", "Proven gap", "Peak memory"];

async function largeRow(name, file, seconds) {
  // Exit code 1 says that the limit was too short for a plan, which must not cost the other runs their table.
  const plan = await auto(file, seconds).catch((error) =>
    error.code === 1 ? undefined : Promise.reject(error),
  );
  if (!plan) return [name, `${seconds} s`, "none", "no plan", "", ""];
  const cost = figure(Math.round(plan.objective));
  return [
    name,
    `${seconds} s`,
    `${firstPlanAt(plan).toFixed(1)} s`,
    cost,
    proof(plan),
    `${plan.megabytes} MB`,
  ];
}

/** Takes each generated plant's time limits. */
export async function largeTable(limits) {
  const rows = await inTurn(Object.keys(limits), async (name) => {
    const file = await invented(name);
    return inTurn(limits[name], (seconds) => largeRow(name, file, seconds));
  });
  markdownTable(HEADINGS, rows.flat());
}

export const LARGE_PARTS = {
  large: () =>
    largeTable({ [WIDE]: [2, 10, 60], [WIDEST]: [8, 60], [FAMILIES]: [8, 60], "mixed large": [60] }),

  "ten-minutes": () => largeTable({ [WIDEST]: [600], [FAMILIES]: [600] }),

  scaling: () => largeTable({ "wide P480M12T52": [15], "wide P1000M25T52": [30], [WIDEST]: [60] }),

  async "full-plants"() {
    const problem = await readProblem(await invented(WIDE));
    const rows = await inTurn([85, 75], (percent) => {
      const file = inPlans(`wide-at-${percent}.json`);
      const machines = problem.machines.map((each) => ({
        ...each,
        capacity: (each.capacity * percent) / 100,
      }));
      writeFileSync(file, JSON.stringify({ ...problem, machines }));
      return inTurn([10, 30], (seconds) => largeRow(`${WIDE} at ${percent}%`, file, seconds));
    });
    markdownTable(HEADINGS, rows.flat());
  },

  async "hand-rule"() {
    const rows = await inTurn([WIDE, WIDEST, FAMILIES], async (name) => {
      const file = await invented(name);
      const plan = handRule(await readProblem(file));
      writeFileSync(inPlans(`${basename(file, ".json")}-hand-rule.json`), JSON.stringify(plan));
      return [name, figure(Math.round(plan.objective)), figure(Math.round(plan.costs.backlog))];
    });
    markdownTable(["Problem", "Hand rule's cost", "Of which backlog"], rows);
  },

  async "many-workers"() {
    const problems = [
      ["P8", plant("P8"), 32],
      ["mixed large", await invented("mixed large"), 96],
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
