// Pedroso's Algorithm 1 against his small-bucket model, for docs/papers/pedroso.md.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generated } from "./generated.mjs";
import { costOf, figure, printTable, readArguments, scratchFolder, solveAll } from "./timed-runs.mjs";

/** Tables 3 and 2: Algorithm 1, then Model 2 with 2 and with 10 subperiods. */
const PAPER = {
  p2i3t4: [955.885, 1954.745, 1157.505],
  p2i3t8: [3712.265, 4008.68, 3769.275],
  p2i3t16: [6022.32, 7616.68, 13588.695],
  p2i3t32: [19936.15, 16686.425, 39426.175],
  p4i6t4: [12.8, 1805.86, 307.33],
  p4i6t8: [22.36, 1811.93, 1812.52],
  p4i6t16: [36.01, 1827.2, 3825.78],
  p4i6t32: [796.87, 2153.99, 13750.75],
};
const SMALL_BUCKET = "mip --formulation small-bucket";

const { words, keptIn, refuse } = readArguments("[SECONDS]");
const [seconds = "120"] = words;
if (!(Number(seconds) > 0)) refuse();
const scratch = scratchFolder();
const files = {};
for (const name of Object.keys(PAPER)) files[name] = await generated(`pedroso ${name}`, scratch);

function withSubperiods(name, count) {
  const problem = JSON.parse(readFileSync(files[name], "utf8"));
  for (const machine of problem.machines) machine.maxLotsPerPeriod = count;
  const path = join(scratch, `${name}s${count}.json`);
  writeFileSync(path, JSON.stringify(problem));
  return path;
}

const runs = Object.keys(PAPER).flatMap((name) => [
  { file: files[name], method: "lot-then-sequence" },
  ...[2, 10].map((count) => ({ file: withSubperiods(name, count), method: SMALL_BUCKET })),
]);
const plans = await solveAll(runs, seconds, keptIn);
const rows = Object.entries(PAPER).map(([name, published], row) => [
  name,
  ...published.flatMap((cost, k) => [costOf(plans[row * published.length + k]), figure(cost)]),
]);
const header = ["Algorithm 1", "Model 2, S = 2", "Model 2, S = 10"].flatMap((method) => [method, "Paper"]);
printTable(["Instance", ...header], rows, plans, seconds);
