import { DEFAULT_TIME_LIMIT } from "@lotsmith/api/solving/solve-options";
import { type Command, Option } from "commander";
import { collect, fraction, positiveNumber } from "../arguments.ts";
import { type RedisFlag, redisUrlOf } from "../redis-option.ts";
import type { ScenarioFlags } from "../scenarios-command/run-scenarios.ts";
import { addBackendOptions, addWorkerOptions } from "../search-options.ts";
import { watchForStop } from "../solve-command/stop-request.ts";

const AFTER_HELP = `
Ctrl-C stops the sweep and keeps every plan. The same command then resumes it.

Scenarios in YAML:
  - name: More demand
    changes:
      - { change: demand, scale: 1.1, family: Napkins, from: W12 }
  - name: Breakdown
    changes:
      - { change: close, machine: Folder, period: W11 }
      - { change: overtime, machine: Rewinder 1, add: 8 }

The same as a table:
  Scenario,Change,Scale,Add,Family,Machine,Period,From
  More demand,demand,1.1,,Napkins,,,W12
  Breakdown,close,,,,Folder,W11,
  Breakdown,overtime,,8,,Rewinder 1,,

docs/scenarios.md lists every change.`;

export function addScenarios(program: Command): void {
  const command = program
    .command("scenarios")
    .description("plan what-if scenarios and compare them with the problem as it is")
    .argument("<problem>", "in any format that solve reads")
    .argument("<scenarios>", "YAML, JSON, a CSV file, or a workbook or folder with a table Scenarios")
    .optionsGroup("Output:")
    .option(
      "--out <path>",
      "the folder for the comparison and every plan (default: SCENARIOS-results); or a further .html, .xlsx, .csv or .json file",
      collect,
    )
    .option("--json", "print the comparison as JSON in place of the table")
    .addOption(
      new Option("--progress <style>", "on standard error (default plain)").choices(["plain", "json"]),
    )
    .addOption(new Option("-q, --quiet", "show no progress; warnings are still shown").conflicts("progress"))
    .optionsGroup("When to stop:")
    .option(
      "--time-limit <seconds>",
      `wall time for the whole command (default ${DEFAULT_TIME_LIMIT})`,
      positiveNumber,
    )
    .option("--time-each <seconds>", "for each search; lifts the default time limit", positiveNumber)
    .option("--gap <gap>", "each search, once its plan is proved this close to the best", fraction)
    .option("--stall-limit <seconds>", "each search, after this long without a better plan", positiveNumber)
    .option(
      "--work-limit <units>",
      "each search, after this much work; lifts the default time limit",
      positiveNumber,
    )
    .optionsGroup("Search:")
    .option("--start <plan>", "a plan for the base to go on from")
    .option("--again", "search on from the folder's plans, also for scenarios that are finished")
    .option("--method <name>", "as for solve (default auto)")
    .addHelpText("after", AFTER_HELP)
    .action(
      async (
        problem: string,
        scenarios: string,
        given: Omit<ScenarioFlags, "redis"> & { redis?: RedisFlag },
      ) => {
        const [flags, stop] = [{ ...given, redis: redisUrlOf(given) }, watchForStop()];
        const { runScenarios } = await import("../scenarios-command/run-scenarios.ts");
        process.exitCode = await runScenarios({ problem, scenarios }, flags, stop);
      },
    );
  addBackendOptions(addWorkerOptions(command));
}
