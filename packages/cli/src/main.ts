import { Command, CommanderError } from "commander";
import { addBackends } from "./commands/backends.ts";
import { addBench } from "./commands/bench.ts";
import { addCheck } from "./commands/check.ts";
import { addCompare } from "./commands/compare.ts";
import { addConvert } from "./commands/convert.ts";
import { addExport } from "./commands/export.ts";
import { addGenerate } from "./commands/generate.ts";
import { addInit } from "./commands/init.ts";
import { addReplan } from "./commands/replan.ts";
import { addReport } from "./commands/report.ts";
import { addSolve } from "./commands/solve.ts";

const program = new Command("lotsmith").exitOverride();
for (const add of [
  addSolve,
  addCheck,
  addCompare,
  addReport,
  addInit,
  addConvert,
  addReplan,
  addGenerate,
  addExport,
  addBench,
  addBackends,
])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) console.error((error as Error).message);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
