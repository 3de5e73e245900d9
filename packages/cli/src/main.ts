import { printable } from "@lotsmith/core";
import { Command } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { addBackends } from "./commands/backends.ts";
import { addBench } from "./commands/bench.ts";
import { addCheck } from "./commands/check.ts";
import { addCompare } from "./commands/compare.ts";
import { addConvert } from "./commands/convert.ts";
import { addExport } from "./commands/export.ts";
import { addGenerate } from "./commands/generate.ts";
import { addInit } from "./commands/init.ts";
import { addInspect } from "./commands/inspect.ts";
import { addReplan } from "./commands/replan.ts";
import { addReport } from "./commands/report.ts";
import { addScenarios } from "./commands/scenarios.ts";
import { addSolve } from "./commands/solve.ts";
import { addWorker } from "./commands/worker.ts";
import { exitNow, exitWhenFlushed, reportError, surviveClosedOutput } from "./process-exit.ts";
import { withoutPasswords } from "./redis-option.ts";

const AFTER_HELP = `
Examples:
  lotsmith init plant.xlsx                     start from a template
  lotsmith inspect plant.xlsx                  see how the tables are understood
  lotsmith solve plant.xlsx --out plan.html    plan for a minute and write a report
  lotsmith check plant.xlsx plan.json          check and price any plan
  lotsmith scenarios plant.xlsx what-if.yaml   compare what-if scenarios
  lotsmith solve --help                        the options of one command

Exit codes: 0 success; 1 no plan, or a check found faults; 2 bad input or usage.`;

const program = new Command("lotsmith")
  .description("Plans production: how much to make, on which machine and in what order.")
  .version(manifest.version, "-V, --version", "print the version")
  .addHelpText("after", AFTER_HELP)
  .showHelpAfterError("(add --help for usage)")
  .configureOutput({ outputError: (text, write) => write(printable(withoutPasswords(text))) })
  .exitOverride();

for (const add of [
  addSolve,
  addCheck,
  addCompare,
  addReport,
  addScenarios,
  addInit,
  addInspect,
  addConvert,
  addReplan,
  addGenerate,
  addExport,
  addBench,
  addWorker,
  addBackends,
])
  add(program);

surviveClosedOutput();
process.on("uncaughtException", (error) => {
  // A command that has a plan to save adds a listener of its own.
  if (process.listenerCount("uncaughtException") === 1) exitNow(reportError(error));
});

async function run(): Promise<void> {
  try {
    if (process.argv.length <= 2) program.help();
    await program.parseAsync();
  } catch (error) {
    process.exitCode = reportError(error);
  }
  await exitWhenFlushed(Number(process.exitCode ?? 0));
}

void run();
