// Root gaps without and with inequalities (2), on Gicquel's sets: node benchmarks/gicquel.mjs [INSTANCES]
import { solve } from "../dist/index.js";
import { lotsmith } from "./timed-runs.mjs";

/** Table 2: the gap of DLSPSD2, the gap of DLSPSD2*, and the number of cuts. */
const PAPER = { A: ["59% (47–69)", "4% (0–12)", 124], B: ["68% (57–73)", "5% (0–13)", 479] };
const SETTINGS = { threads: 1, timeLimit: 600 };

const instances = Number(process.argv[2] ?? 30);
if (!(Number.isInteger(instances) && instances > 0)) {
  console.error(`usage: node ${process.argv[1]} [INSTANCES]`);
  process.exit(2);
}

/** Stops `cutting-planes` at its note on the root, which comes before any branching. */
async function rootOf(problem) {
  const stop = new AbortController();
  const onEvent = ({ type }) => type === "note" && stop.abort();
  const { notes } = await solve(problem, {
    ...SETTINGS,
    method: "cutting-planes",
    signal: stop.signal,
    onEvent,
  });
  const figures = /root bound (\S+) without cuts and (\S+) with (\S+) cuts?$/m.exec(notes.join("\n"));
  if (!figures) throw new Error(`${problem.name}: the root was not finished`);
  return figures.slice(1).map((figure) => Number(figure.replaceAll(",", "")));
}

async function measure(set, seed) {
  const { stdout } = await lotsmith(["generate", "gicquel", "--class", set, "--seed", String(seed)]);
  const problem = JSON.parse(stdout);
  const { status, objective } = await solve(problem, SETTINGS);
  if (status !== "optimal") throw new Error(`${problem.name}: no optimum was proved`);
  const [plain, cut, cuts] = await rootOf(problem);
  return { plain: 100 * (1 - plain / objective), cut: Math.max(0, 100 * (1 - cut / objective)), cuts };
}

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const spread = (gaps) =>
  `${mean(gaps).toFixed(1)}% (${Math.min(...gaps).toFixed(0)}–${Math.max(...gaps).toFixed(0)})`;

console.log("| Set | Gap without cuts | Paper | Gap with cuts | Paper | Cuts | Paper |");
console.log("|---|---|---|---|---|---|---|");
for (const [set, paper] of Object.entries(PAPER)) {
  const results = [];
  for (let seed = 1; seed <= instances; seed++) results.push(await measure(set, seed));
  const [plain, cut, cuts] = ["plain", "cut", "cuts"].map((key) => results.map((result) => result[key]));
  const ours = [spread(plain), spread(cut), mean(cuts).toFixed(0)];
  console.log(`| ${[set, ...ours.flatMap((figure, k) => [figure, paper[k]])].join(" | ")} |`);
}
console.log(`\nMean (least–most) over seeds 1 to ${instances} of each set, against proved optima.`);
