// The tables in docs/benchmarks.md. Run it on an otherwise idle machine.
// Usage: node benchmarks/auto.mjs [DATA] PART [PLANS], where DATA holds the public problems that page lists.
// A part on generated plants alone needs no DATA. Those plants and the plans are kept in the folder PLANS, if given.
// The parts rivals and orders-three-phase do not repeat a run whose plan is already there.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { LARGE_PARTS } from "./auto-large.mjs";
import {
  above,
  auto,
  choosePart,
  firstPlanAt,
  gap,
  inData,
  inPlans,
  inTurn,
  invented,
  mean,
  plant,
  proof,
  SEEDS,
  signed,
  versus,
} from "./auto-runs.mjs";
import { STAGED_PARTS } from "./auto-stages.mjs";
import { costPlot } from "./cost-plot.mjs";
import { CARVALHO, OTHERS, PEDROSO, PUBLISHED, TRIGEIRO } from "./references.mjs";
import { costOf, figure, markdownTable, solveAll } from "./timed-runs.mjs";

const SOLER_CLASSES =
  "N30J15T5 N30J30T5 N30J45T5 N50J15T5 N50J30T5 N50J45T5 N60J45T10 N100J30T10 N100J45T10 N150J30T15".split(
    " ",
  );

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

async function bySeed(seconds) {
  const runs = await inTurn(Object.entries(PUBLISHED), async ([name, published]) => ({
    name,
    published,
    plans: await inTurn(SEEDS, (seed) => auto(plant(name), seconds, { seed })),
  }));
  const rows = runs.map(({ name, published, plans }) => [
    name,
    figure(published),
    ...plans.map((plan) => versus(plan, published)),
    `${Math.max(...plans.map(firstPlanAt)).toFixed(2)} s`,
  ]);
  const means = SEEDS.map((_, k) =>
    signed(mean(runs.map(({ published, plans }) => above(plans[k], published)))),
  );
  markdownTable(
    ["Plant", "Published", ...SEEDS.map((seed) => `Seed ${seed}`), "First plan, slowest"],
    [...rows, ["Mean", "", ...means, ""]],
  );
}

/** Takes each problem's name, file and reference value. The solver alone has one thread, two runs at a time. */
async function besideHighs(problems, reference, seconds) {
  const own = await inTurn(problems, ([, file]) => auto(file, seconds));
  const alone = await solveAll(
    problems.map(([, file]) => ({ file, method: "mip" })),
    seconds,
  );
  markdownTable(
    ["Problem", reference, "HiGHS on `flow`", "`auto`", "Proven gap"],
    problems.map(([name, , best], k) => [
      name,
      best ? figure(best) : "",
      costOf(alone[k]),
      costOf(own[k]),
      proof(own[k]),
    ]),
  );
}

const solerFile = (name) => invented(`soler ${name}`);

const PARTS = {
  "two-seconds": () => bySeed(2),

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
    const rivals = {
      "HiGHS on the paper's model": { method: "mip --formulation micro-period" },
      "The paper's method, S1": { method: "relax-and-fix --strategy S1" },
      "HiGHS on `flow`": { method: "mip" },
      "CBC on `flow`": { method: "mip", backend: here("../examples/cbc-backend/index.js") },
      "`auto`, native": { method: "auto", backend: "native" },
      "`auto`, wasm": { method: "auto", backend: "wasm" },
    };
    const methods = Object.values(rivals);
    const names = Object.keys(PUBLISHED);
    const runs = await solveAll(
      names.flatMap((name) => methods.map((method) => ({ file: plant(name), ...method }))),
      10,
      inPlans("."),
    );
    const rows = names.map((name, k) => [
      name,
      ...methods.map((_, j) => versus(runs[k * methods.length + j], PUBLISHED[name])),
    ]);
    markdownTable(["Plant", ...Object.keys(rivals)], rows);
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
    const files = readdirSync(inData("psp")).filter((name) => name !== "pigment15c.psp");
    const rows = await inTurn(files, async (name) => {
      const file = inData(`psp/${name}`);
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
    const published = Object.entries(OTHERS).map(([name, best]) => [name, inData(`json/${name}.json`), best]);
    const made = await inTurn(
      [
        ...Object.entries(PEDROSO).map(([name, best]) => [`pedroso ${name}`, best]),
        ["mixed small"],
        ["mixed medium"],
      ],
      async ([name, best]) => [name, await invented(name), best],
    );
    await besideHighs([...published, ...made], "Published", 20);
  },

  async orders() {
    const rows = await inTurn(SOLER_CLASSES, async (name) => {
      const plan = await auto(await solerFile(name), 20);
      return [name, figure(Math.round(-plan.objective)), proof(plan)];
    });
    markdownTable(["Class", "`auto`, 20 s", "Proven gap"], rows);
  },

  async "orders-three-phase"() {
    const files = await inTurn(SOLER_CLASSES, solerFile);
    const phased = await solveAll(
      files.map((file) => ({ file, method: "three-phase" })),
      200,
      inPlans("."),
    );
    markdownTable(
      ["Class", "`three-phase`, 200 s"],
      SOLER_CLASSES.map((name, k) => [name, figure(Math.round(-phased[k].objective))]),
    );
  },

  trigeiro: () =>
    besideHighs(
      Object.entries(TRIGEIRO).map(([name, optimum]) => [name, inData(`trigeiro/${name}.json`), optimum]),
      "Optimum",
      10,
    ),

  async carvalho() {
    const rows = await inTurn(Object.entries(CARVALHO), async ([name, best]) => {
      const plan = await auto(inData(`carvalho/${name}.json`), 20);
      return [name, figure(best), figure(plan.objective), versus(plan, best), proof(plan)];
    });
    markdownTable(["Problem", "Best", "`auto`", "Against the best", "Proven gap"], rows);
  },

  async "change-cost"() {
    const { readProblem } = await import("../dist/index.js");
    const { out: start } = await auto(plant("P6"), 10);
    const problem = await readProblem(plant("P6"));
    // The golden ratio spreads the changes evenly over -3% to 3%, the same every time.
    let count = 0;
    for (const product of problem.products)
      product.demand = product.demand.map((due) =>
        Math.round(due * (0.97 + 0.06 * ((++count * 0.618034) % 1))),
      );
    const file = inPlans("P6-changed.json");
    writeFileSync(file, JSON.stringify(problem));
    const rows = await inTurn([0, 100, 300], async (cost) => {
      const plan = await auto(file, 10, { more: ["--start", start, "--change-cost", String(cost)] });
      return [cost, /^\d+/.exec(plan.notes.at(-1))[0], figure(Math.round(plan.objective))];
    });
    markdownTable(["`--change-cost`", "Lots moved", "Cost"], rows);
  },

  ...LARGE_PARTS,
  ...STAGED_PARTS,
};

await choosePart(PARTS)();
