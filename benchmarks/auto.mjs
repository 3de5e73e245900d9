// The tables in docs/benchmarks.md. Run it on an otherwise idle machine.
// Usage: node benchmarks/auto.mjs DATA PART [PLANS], where DATA holds glsppl/, json/ and psp/.
// Plans are kept in the folder PLANS, if given.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { costPlot } from "./cost-plot.mjs";
import { OTHERS, PUBLISHED } from "./references.mjs";
import { figure, lotsmith, markdownTable, scratchFolder, solveAll } from "./timed-runs.mjs";

const SEEDS = [1, 2, 3];
const SOLER_CLASSES =
  "N30J15T5 N30J30T5 N30J45T5 N50J15T5 N50J30T5 N50J45T5 N60J45T10 N100J30T10 N100J45T10 N150J30T15".split(
    " ",
  );

const [data, part, plans = scratchFolder()] = process.argv.slice(2);
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const plant = (name) => join(data, "glsppl", `${name}.txt`);
const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
const above = ({ objective }, reference) => (100 * (objective - reference)) / Math.abs(reference);
const signed = (value) => `${value >= 0.005 ? "+" : ""}${(Math.round(100 * value) / 100).toFixed(2)}%`;
const versus = (plan, reference) =>
  typeof plan.objective === "number" ? signed(above(plan, reference)) : "no plan";
const gap = ({ objective, bound }) => (100 * (objective - bound)) / Math.abs(objective);
const firstPlanAt = (plan) => plan.progress.find(({ objective }) => objective !== null).seconds;

async function auto(file, seconds, { seed = 1, threads = 2, backend = "native" } = {}) {
  const out = join(plans, `${basename(file)}@${seconds}s-seed${seed}-threads${threads}-${backend}.json`);
  const options = `--time-limit ${seconds} --seed ${seed} --threads ${threads} --backend ${backend} --quiet`;
  await lotsmith(["solve", file, ...options.split(" "), "--out", out]);
  return JSON.parse(readFileSync(out, "utf8"));
}

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const PARTS = {
  async "ten-seconds"() {
    const rows = await inTurn(Object.entries(PUBLISHED), async ([name, published]) => {
      const runs = await inTurn(SEEDS, (seed) => auto(plant(name), 10, { seed }));
      const first = Math.max(...runs.map(firstPlanAt)).toFixed(2);
      return [name, figure(published), ...runs.map((plan) => versus(plan, published)), `${first} s`];
    });
    markdownTable(
      ["Plant", "Published", ...SEEDS.map((seed) => `Seed ${seed}`), "First plan, slowest"],
      rows,
    );
  },

  async "one-minute"() {
    const runs = await inTurn(Object.entries(PUBLISHED), async ([name, published]) => ({
      name,
      published,
      plan: await auto(plant(name), 60),
    }));
    const rows = runs.map(({ name, published, plan }) => [
      name,
      figure(Math.round(plan.objective)),
      versus(plan, published),
      figure(Math.floor(plan.bound)),
      `${gap(plan).toFixed(1)}%`,
    ]);
    const means = [
      signed(mean(runs.map(({ plan, published }) => above(plan, published)))),
      "",
      `${mean(runs.map(({ plan }) => gap(plan))).toFixed(1)}%`,
    ];
    markdownTable(
      ["Plant", "Cost", "Against published", "Proven bound", "Gap"],
      [...rows, ["Mean", "", ...means]],
    );
    const series = runs.map(({ name, published, plan }) => ({
      name,
      points: plan.progress
        .filter(({ objective }) => objective !== null)
        .map((point) => [point.seconds, above(point, published)]),
    }));
    writeFileSync(here("../docs/images/cost-against-time.svg"), costPlot(series));
  },

  async rivals() {
    const methods = [
      "mip --formulation micro-period",
      "relax-and-fix --strategy S1",
      "auto --backend native",
      "auto --backend wasm",
    ];
    const names = Object.keys(PUBLISHED);
    const runs = await solveAll(
      names.flatMap((name) => methods.map((method) => ({ file: plant(name), method }))),
      10,
    );
    const rows = names.map((name, k) => [
      name,
      ...methods.map((_, j) => versus(runs[k * methods.length + j], PUBLISHED[name])),
    ]);
    markdownTable(
      ["Plant", "HiGHS on the paper's model", "The paper's method, S1", "`auto`, native", "`auto`, wasm"],
      rows,
    );
  },

  async moves() {
    const outfile = here("../dist/move-speed.js");
    await build({
      entryPoints: [here("move-speed.ts")],
      outfile,
      bundle: true,
      format: "esm",
      platform: "node",
      target: "node20",
    });
    const [{ compareMoveSpeed }, { readProblem }] = await Promise.all([
      import(outfile),
      import("../dist/index.js"),
    ]);
    const rows = await inTurn(["P7", "P8"], async (name) => {
      const problem = await readProblem(plant(name));
      const runs = await inTurn(SEEDS, (seed) => compareMoveSpeed(problem, seed));
      const speeds = ["own", "highs"].map((who) => figure(Math.round(mean(runs.map((run) => run[who])))));
      const difference = Math.max(...runs.map((run) => run.difference)).toExponential(0);
      return [
        name,
        ...speeds,
        runs.map(({ own, highs }) => `${Math.round(own / highs)}×`).join(", "),
        difference,
      ];
    });
    markdownTable(
      [
        "Plant",
        "Own simplex, moves/s",
        "Native HiGHS, moves/s",
        "Ratio by seed",
        "Largest relative difference",
      ],
      rows,
    );
  },

  async threads() {
    const rows = await inTurn(SEEDS, async (seed) => {
      const [one, two] = await inTurn(
        [1, 2],
        async (threads) => (await auto(plant("P8"), 15, { seed, threads })).run.moves,
      );
      return [seed, figure(one), figure(two), (two / one).toFixed(2)];
    });
    markdownTable(["Seed", "Moves, 1 thread", "Moves, 2 threads", "Ratio"], rows);
  },

  async discrete() {
    // pigment15c is malformed, and refused.
    const files = readdirSync(join(data, "psp")).filter((name) => name !== "pigment15c.psp");
    const rows = await inTurn(files, async (name) => {
      const file = join(data, "psp", name);
      const stated = readFileSync(file, "utf8").trim().split(/\s+/).at(-1);
      const plan = await auto(file, name.startsWith("pigment") ? 10 : 60);
      return [
        basename(name, ".psp"),
        figure(Number(stated)),
        figure(plan.objective),
        plan.status,
        plan.run.seconds.toFixed(1),
      ];
    });
    markdownTable(["File", "Stated best", "`auto`", "Status", "Seconds"], rows);
  },

  async others() {
    const rows = await inTurn(Object.entries(OTHERS), async ([name, reference]) => {
      const plan = await auto(join(data, "json", `${name}.json`), 20);
      const proof =
        plan.status === "optimal"
          ? `optimal in ${plan.run.seconds.toFixed(1)} s`
          : `${gap(plan).toFixed(1)}%`;
      return [name, ...[reference, plan.objective].map((value) => value.toLocaleString("en")), proof];
    });
    markdownTable(["Problem", "Reference", "`auto`", "Proven gap"], rows);
  },

  async orders() {
    const files = SOLER_CLASSES.map((name) => join(plans, `${name}.json`));
    await inTurn(files.keys(), (k) =>
      lotsmith(["generate", "soler", "--class", SOLER_CLASSES[k], "--out", files[k]]),
    );
    const own = await inTurn(files, (file) => auto(file, 20));
    const phased = await solveAll(
      files.map((file) => ({ file, method: "three-phase" })),
      200,
    );
    const rows = SOLER_CLASSES.map((name, k) => [
      name,
      ...[phased[k], own[k]].map((plan) => figure(Math.round(-plan.objective))),
    ]);
    markdownTable(["Class", "`three-phase`, 200 s", "`auto`, 20 s"], rows);
  },

  async large() {
    const [minute, long] = await inTurn([60, 600], (seconds) =>
      auto(join(data, "json", "mixed-large.json"), seconds),
    );
    const row = (plan) => [
      `${Math.round(plan.run.seconds)} s`,
      `${firstPlanAt(plan).toFixed(1)} s`,
      figure(Math.round(plan.objective)),
      versus(plan, long.objective),
      `${gap(plan).toFixed(1)}%`,
    ];
    markdownTable(
      ["Limit", "First plan", "Objective", "Against ten minutes", "Proven gap"],
      [minute, long].map(row),
    );
  },
};

if (!data || !Object.hasOwn(PARTS, part)) {
  console.error(`usage: node benchmarks/auto.mjs DATA ${Object.keys(PARTS).join("|")} [PLANS]`);
  process.exit(2);
}
mkdirSync(plans, { recursive: true });
await PARTS[part]();
