import { type Command, Option } from "commander";
import { collect, commaList, cost, fraction, positiveNumber, wholeNumber } from "../arguments.ts";
import { type RedisFlag, redisUrlOf } from "../redis-option.ts";
import { addBackendOptions, addWorkerOptions } from "../search-options.ts";
import type { SolveFlags } from "../solve-command/run-solve.ts";
import { watchForStop } from "../solve-command/stop-request.ts";
import { DEFAULT_TIME_LIMIT } from "@lotsmith/api/solving/solve-options";

const METHODS =
  "auto (default), mip, relax-and-fix, fix-and-optimize, neighborhood-search, three-phase, " +
  "subtour-elimination, subtour-patching, cutting-planes or lot-then-sequence";

const AFTER_HELP = `
Ctrl-C stops the search and keeps the best plan.

Examples:
  lotsmith solve plant.yaml --out plan.json --out plan.html
  lotsmith solve plant.xlsx --time-limit 600 --gap 1% --out plan.xlsx
  lotsmith solve plant.yaml --start plan.json --out plan.json
  lotsmith solve plant.yaml --method relax-and-fix --strategy S1,S9`;

function addOutputOptions(command: Command): void {
  const progress = new Option(
    "--progress <style>",
    "on standard error; default: dashboard on a terminal, else plain",
  );
  command
    .optionsGroup("Output:")
    .option("--out <file>", "write the plan as .json, .xlsx, .csv or .html; may be repeated", collect)
    .option("--json", "print the plan as JSON in place of the summary")
    .addOption(progress.choices(["dashboard", "plain", "json"]))
    .addOption(new Option("-q, --quiet", "show no progress; warnings are still shown").conflicts("progress"));
}

function addStoppingOptions(command: Command): void {
  command
    .optionsGroup("When to stop:")
    .option(
      "--time-limit <seconds>",
      `wall time for the whole command (default ${DEFAULT_TIME_LIMIT})`,
      positiveNumber,
    )
    .option("--gap <gap>", "once the plan is proved this close to the best, as 0.01 or 1%", fraction)
    .option("--stall-limit <seconds>", "after this long without a better plan", positiveNumber)
    .option(
      "--work-limit <units>",
      "auto: after this much work, for a repeatable plan; lifts the default time limit",
      positiveNumber,
    );
}

function addSearchOptions(command: Command): void {
  addWorkerOptions(command.optionsGroup("Search:"))
    .option("--start <plan>", "go on from this plan; the result is never worse than a valid start")
    .option("--freeze <periods>", "keep this many first periods as --start has them", wholeNumber(0))
    .option(
      "--change-cost <cost>",
      "stay near --start: the cost of each machine, period and product that gains or loses its lots",
      cost,
    )
    .option("--method <name>", METHODS);
  addBackendOptions(command)
    .optionsGroup("The papers' methods:")
    .option("--formulation <name>", "flow, micro-period, atsp, clsd, small-bucket or discrete")
    .option(
      "--strategy <names>",
      "relax-and-fix: S1 to S11, periods or setups-first; several run side by side",
      commaList,
    )
    .option("--parts <n>", "relax-and-fix: the number of subproblems", wholeNumber(1))
    .option("--tie-break <name>", "relax-and-fix: S10 or S11")
    .option("--window <n>", "periods in each step", wholeNumber(1))
    .option("--overlap <n>", "periods that each step shares with the next", wholeNumber(0));
}

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("find the cheapest plan for a problem")
    .argument("<problem>", "JSON, YAML, a workbook, a folder of CSV files, or a research format")
    .addHelpText("after", AFTER_HELP)
    .action(async (path: string, given: Omit<SolveFlags, "redis"> & { redis?: RedisFlag }) => {
      const flags = { ...given, redis: redisUrlOf(given) };
      if (flags.freeze !== undefined && flags.start === undefined)
        command.error("error: --freeze needs --start, the plan whose first periods are kept");
      if (flags.changeCost !== undefined && flags.start === undefined)
        command.error("error: --change-cost needs --start, the plan to stay near");
      const stop = watchForStop();
      // The workers load while this thread loads the readers and reads.
      const { gatherWorkers } = await import("@lotsmith/api/machines/gather-workers");
      const wanted = { ...flags, backendOptions: flags.backendOption, signal: stop.signal };
      const workers = await gatherWorkers(wanted, 0, { mayAddTime: true });
      const { runSolve } = await import("../solve-command/run-solve.ts");
      process.exitCode = await runSolve(path, flags, workers, stop).finally(workers.release);
    });
  addOutputOptions(command);
  addStoppingOptions(command);
  addSearchOptions(command);
}
