// The table in docs/papers/soler.md: the three phases against the solver alone, on generated instances.
import { join } from "node:path";
import { figure, lotsmith, printTable, readArguments, scratchFolder, solveAll } from "./timed-runs.mjs";

/** Mean gaps in percent at 3,600 s: CPLEX (the paper's Table 5), and after each phase (its Table 4). */
const PAPER = {
  N30J15T5: [1.06, 21.81, 7.69, 1.44],
  N50J30T5: [11.17, 18.36, 11.31, 8.99],
  N100J30T10: [20.97, 22.56, 16.53, 15.03],
  N60J45T10: [47.17, 28.41, 21.62, 19.13],
};
const METHODS = ["mip --formulation clsd", "three-phase"];

const { words, keptIn, refuse } = readArguments("[SECONDS [CLASS...]]");
const [seconds = "600", ...chosen] = words;
if (!(Number(seconds) > 0)) refuse();
const classes = chosen.length > 0 ? chosen : ["N30J15T5", "N50J30T5", "N60J45T10"];
const folder = scratchFolder();
const fileOf = (name) => join(folder, `${name}.json`);
for (const name of classes) await lotsmith(["generate", "soler", "--class", name, "--out", fileOf(name)]);
const plans = await solveAll(
  classes.flatMap((name) => METHODS.map((method) => ({ file: fileOf(name), method }))),
  seconds,
  keptIn,
);

const profit = (objective) => figure(typeof objective === "number" ? Math.round(-objective) || 0 : null);

/** A phase that the time limit cuts off leaves no note, and ends with the final plan. */
function objectiveAfter(phase, { notes = [], objective }) {
  const noted = notes.join("\n").match(`after ${phase}: objective (.+)`)?.[1];
  return noted ? Number(noted.replaceAll(",", "")) : objective;
}

const rows = classes.map((name, k) => {
  const [alone, phased] = plans.slice(k * METHODS.length);
  const phases = ["relax-and-fix", "fix-and-optimize"].map((phase) => objectiveAfter(phase, phased));
  const [cplex, ...gaps] = PAPER[name]?.map((gap) => `${gap.toFixed(1)}%`) ?? [""];
  return [name, ...[alone.objective, ...phases, phased.objective].map(profit), cplex, gaps.join(" → ")];
});
const header = [
  "Class",
  "HiGHS alone",
  "Phase I",
  "Phase II",
  "Phase III",
  "Paper's gap: CPLEX",
  "Paper's gap: I → II → III",
];
printTable(header, rows, plans, seconds);
