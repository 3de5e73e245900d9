// A Lotsmith backend for COIN-OR CBC: write the model as MPS, run `cbc` on it, read the answer.
//   lotsmith solve plant.yaml --backend ./examples/cbc-backend
// Options become CBC parameters, such as cuts=off. The variable CBC names a program that is not on the PATH.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeMps } from "lotsmith/model";
import { runCbc } from "./run-cbc.js";

/** CBC ignores OBJSENSE, so it always gets a minimisation. Without tags, column c is named `column(c + 1)`. */
function forCbc({ columns, rows }, sign) {
  const cost = columns.cost.map((value) => sign * value);
  return {
    sense: "minimize",
    offset: 0,
    columns: { ...columns, cost, tags: undefined },
    rows: { ...rows, tags: undefined },
  };
}

function startFile({ columns }, start) {
  const given = [...start.entries()].filter(
    ([column, value]) => columns.integer[column] && !Number.isNaN(value),
  );
  return given.map(([column, value]) => `${column} column(${column + 1}) ${Math.round(value)}\n`).join("");
}

/** CBC looks at its clock seldom, so it is told to finish a little early. */
function secondsForCbc(timeLimit) {
  return Math.max(0.8 * timeLimit, timeLimit - 1);
}

function parameters({ timeLimit, gap, nodeLimit, seed, presolve }, options) {
  const all = {
    timeMode: "elapsed",
    seconds: timeLimit && secondsForCbc(timeLimit),
    ratioGap: gap,
    maxNodes: nodeLimit,
    randomCbcSeed: seed === undefined ? undefined : 1 + (Math.abs(seed) % 1e9),
    ...options,
    ...(presolve === false && { presolve: "off", preprocess: "off" }),
  };
  return Object.entries(all).flatMap(([name, value]) =>
    value === undefined ? [] : [`-${name}`, String(value)],
  );
}

/** The binary file keeps every digit: two counts, the objective, then row values, row duals and column values. */
function readNumbers(file) {
  const { buffer } = new Uint8Array(readFileSync(file));
  const [rowCount, columnCount] = new Int32Array(buffer, 0, 2);
  const numbers = new Float64Array(buffer, 16);
  return {
    duals: numbers.slice(rowCount, 2 * rowCount),
    values: numbers.slice(2 * rowCount, 2 * rowCount + columnCount),
  };
}

/**
 * CBC says "Optimal" within its gap too, which it measures without the offset and which an option may have widened.
 * So the bound comes from what it logs. It rounds a bound to three decimals, and a gap to eight digits.
 */
function provenBound(log, objective, isOptimal) {
  const printed = Number(/^Lower bound:\s+(\S+)/m.exec(log)?.[1]) - 0.0005;
  const gaps = [...log.matchAll(/Exiting as integer gap of (\S+)/g)].map(([, gap]) => Number(gap));
  if (isOptimal && gaps.length > 0) return objective - Math.max(...gaps) * (1 + 1e-7);
  if (Math.abs(printed) < 1e40) return printed;
  return isOptimal ? objective : undefined;
}

function readAnswer(folder, log, model, sign, wasStopped) {
  const status = readFileSync(join(folder, "status.txt"), "utf8").split("\n", 1)[0];
  // Preprocessing that runs out of time also says "infeasible", so a late verdict proves nothing.
  if (/^(Integer )?infeasible/i.test(status)) return { reason: wasStopped ? "limit" : "infeasible" };
  const isMip = model.columns.integer.includes(1);
  // CBC means the relaxation.
  if (/^(Integer )?unbounded/i.test(status))
    return isMip ? { reason: "limit", isUnboundedOrInfeasible: true } : { reason: "unbounded" };

  const isOptimal = status.startsWith("Optimal");
  const hasSolution = isOptimal || (isMip && !status.includes("no integer solution"));
  const { values, duals } = readNumbers(join(folder, "solution.bin"));
  const objective = values.reduce((sum, value, column) => sum + sign * model.columns.cost[column] * value, 0);
  const bound = isMip ? provenBound(log, objective, isOptimal) : undefined;
  return {
    reason: isOptimal ? "optimal" : "limit",
    values: hasSolution ? values : undefined,
    bound: bound === undefined ? undefined : sign * bound + model.offset,
    rowDuals: isOptimal && !isMip ? duals.map((dual) => sign * dual) : undefined,
  };
}

async function solveIn(folder, model, request, options) {
  const began = performance.now();
  const seconds = () => (performance.now() - began) / 1000;
  const { timeLimit = Infinity, shouldStop = () => false } = request;
  const sign = model.sense === "minimize" ? 1 : -1;
  const start = request.start && startFile(model, request.start);
  writeFileSync(join(folder, "model.mps"), writeMps(forCbc(model, sign)));
  if (start) writeFileSync(join(folder, "start.txt"), start);

  const steps = ["model.mps", ...parameters(request, options), ...(start ? ["-mipStart", "start.txt"] : [])];
  steps.push("-solve", "-solution", "status.txt", "-saveSolution", "solution.bin");
  const { log, wasKilled } = await runCbc(steps, folder, () => shouldStop() || seconds() > timeLimit);
  const refusal = /.*(No match for|Possible options for|was provided for|is illegal for).*/.exec(log);
  if (refusal) throw new Error(`CBC refuses an option: ${refusal[0]}`);

  const wasStopped = shouldStop() || seconds() >= secondsForCbc(timeLimit);
  const answer = wasKilled ? { reason: "limit" } : readAnswer(folder, log, model, sign, wasStopped);
  return answer.reason === "limit" && shouldStop() ? { ...answer, reason: "interrupted" } : answer;
}

/** @type {import("lotsmith/model").Backend} */
export default {
  name: "cbc",
  capabilities: { start: true, duals: true, interrupt: true },
  // CBC takes any unambiguous start of a name. Without its log, there is no telling what it proved.
  moneyOptions: ["cutoff", "increment", "allowableGap"],
  optionsThatVoidProofs: (options) =>
    Object.keys(options).filter((name) => /^(cuto|inc|integerT|primalT|dualT|log)/i.test(name)),
  async version() {
    const { log } = await runCbc(["-quit"], tmpdir(), () => false);
    return `CBC ${/Version: (\S+)/.exec(log)?.[1] ?? "of unknown version"}`;
  },
  open: (model, options) => ({
    async solve(request) {
      const folder = mkdtempSync(join(tmpdir(), "lotsmith-cbc-"));
      try {
        return await solveIn(folder, model, request, options);
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    },
  }),
};
