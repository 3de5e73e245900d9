import type { Command } from "commander";
import { collect, commaList, positiveNumber, wholeNumber } from "../arguments.ts";
import type { BenchFlags } from "../bench/run-bench.ts";
import { type RedisFlag, redisOption, redisUrlOf } from "../redis-option.ts";

const EXAMPLE = `
Example:
  lotsmith bench plants/ --method auto --method "relax-and-fix --strategy S1" \\
    --seed 1,2,3 --time-limit 30 --jobs 2 --reference best.csv --out results.csv`;

function seedList(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...commaList(text).map(wholeNumber(0))];
}

export function addBench(program: Command): void {
  program
    .command("bench")
    .description("run every problem with every method, backend and seed, and tabulate the results")
    .argument("<problems...>", "problem files, or folders of them")
    .option(
      "--method <method>",
      "a method, quoted with its options; repeat for more (default: auto)",
      collect,
    )
    .option("--backend <names>", "backends, separated by commas (default: auto)", commaList)
    .option("--seed <numbers>", "seeds, separated by commas (default: 1)", seedList)
    .option("--time-limit <seconds>", "wall time for each run", positiveNumber, 60)
    .option("--jobs <n>", "runs side by side", wholeNumber(1, 256), 1)
    .option(
      "--threads <n>",
      "threads on this machine for each run (default: the cores, shared among jobs)",
      wholeNumber(0, 256),
    )
    .addOption(redisOption())
    .option("--reference <csv>", "rows of a problem's file name and the objective to compare with")
    .option("--out <csv>", "also write the results here, after each run")
    .addHelpText("after", EXAMPLE)
    .action(async (paths: string[], flags: Omit<BenchFlags, "redis"> & { redis?: RedisFlag }) => {
      const { runBench } = await import("../bench/run-bench.ts");
      await runBench(
        paths,
        { ...flags, redis: redisUrlOf(flags) },
        program.commands.find((command) => command.name() === "solve")!,
      );
    });
}
