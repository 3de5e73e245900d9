// Clark, Morabito and Toso's six methods on the feed plant's month, for docs/papers/clark.md.
import { join } from "node:path";
import {
  costOf,
  lotsmith,
  printTable,
  publicFile,
  readArguments,
  scratchFolder,
  solveAll,
} from "./timed-runs.mjs";

const { words, keptIn, refuse } = readArguments("DATA [SECONDS]");
const [data, seconds = "600"] = words;
if (!data || !(Number(seconds) > 0)) refuse();
const file = (name) => publicFile(data, "json", `${name}.json`);
const files = {
  "feed-a-reset": file("feed-a-reset"),
  "feed-a-carryover": file("feed-a-carryover"),
  "carryover-varied": join(scratchFolder(), "varied.json"),
};
await lotsmith(["generate", "clark", "--class", "carryover-varied", "--out", files["carryover-varied"]]);

/** The problem, our method, and the paper's name, mean cost and time for it. */
const RUNS = [
  ["feed-a-reset", "subtour-elimination", "AtspAnifeed", "lowest", "median 52.6 s"],
  ["feed-a-carryover", "subtour-elimination", "AtspCarryover", "597.14", "median over 1 h"],
  ["feed-a-carryover", "subtour-patching", "AtspPatching", "597.14", "median 2.1 s"],
  ["feed-a-carryover", "mip --formulation micro-period", "Glsp", "605.88", "1 h"],
  ["feed-a-carryover", "relax-and-fix --strategy setups-first", "GlspRFSize", "600.47", "about 1 h"],
  ["feed-a-carryover", "relax-and-fix --strategy periods", "GlspRFSetup", "highest", "about 1 h"],
  ["carryover-varied", "subtour-elimination", "not tested", "", ""],
  ["carryover-varied", "subtour-patching", "not tested", "", ""],
];

const plans = await solveAll(
  RUNS.map(([problem, method]) => ({ file: files[problem], method })),
  seconds,
  keptIn,
);
const rows = RUNS.map(([problem, method, ...paper], index) => {
  const { run, notes = [] } = plans[index];
  const said = notes.join(" ");
  const solved = said.includes("optimal for this model") ? "yes" : "no";
  const iterations = /after (\d+) iteration/.exec(said)?.[1] ?? "";
  return [
    problem,
    `\`${method}\``,
    costOf(plans[index]),
    run?.seconds.toFixed(1),
    solved,
    iterations,
    ...paper,
  ];
});
const header = [
  "Problem",
  "Method",
  "Cost",
  "Seconds",
  "Model solved",
  "Iterations",
  "In the paper",
  "Its mean cost",
  "Its time",
];
printTable(header, rows, plans, seconds);
