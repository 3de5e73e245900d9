// The table in docs/papers/araujo.md: relax-and-fix against the solver alone, on the real plants.
import { costOf, figure, printTable, publicFile, readArguments, solveAll } from "./timed-runs.mjs";

/** Table 6 of the paper at 600 s: CPLEX, S1 and S9. */
const PAPER = {
  P1: [643694, 652170, 641810],
  P2: [22932.2, 23447.8, 21903.4],
  P3: [479236, 481900, 475705],
  P4: [485099, 467198, 468145],
  P5: [42116.7, 22689.1, 26154.9],
  P6: [2454100, 508391, 516010],
  P7: [498090, 421610, 424808],
  P8: [14885400, 2126430, 1737070],
};
const METHODS = [
  "mip --formulation micro-period",
  "relax-and-fix --strategy S1",
  "relax-and-fix --strategy S9",
];

const { words, keptIn, refuse } = readArguments("DATA [SECONDS [PLANT...]]");
const [data, seconds = "600", ...chosen] = words;
const plants = chosen.length > 0 ? chosen : ["P1", "P4", "P7", "P8"];
if (!data || !(Number(seconds) > 0) || !plants.every((plant) => Object.hasOwn(PAPER, plant))) refuse();
const runs = plants.flatMap((plant) =>
  METHODS.map((method) => ({ file: publicFile(data, "glsppl", `${plant}.txt`), method })),
);
const plans = await solveAll(runs, seconds, keptIn);

function withRecoveries(plan) {
  const lists = (plan.notes ?? []).map((note) => note.match(/subproblems? ([\d, ]+):/)?.[1]);
  return `${costOf(plan)} (${new Set(lists.flatMap((list) => list?.split(", ") ?? [])).size})`;
}

const rows = plants.map((plant, k) => {
  const [alone, ...strategies] = plans.slice(k * METHODS.length, (k + 1) * METHODS.length);
  return [plant, costOf(alone), ...strategies.map(withRecoveries), ...PAPER[plant].map(figure)];
});
printTable(
  ["Plant", "HiGHS alone", "S1", "S9", "Paper, 600 s: CPLEX", "Paper: S1", "Paper: S9"],
  rows,
  plans,
  seconds,
);
console.log("In brackets: how many of the 8 subproblems needed a recovery.");
