import { MOST_THREADS } from "@lotsmith/api/solving/solve-options";
import type { Command } from "commander";
import { namedValues, wholeNumber } from "./arguments.ts";
import { redisOption } from "./redis-option.ts";

export function addBackendOptions(command: Command): Command {
  return command
    .option("--backend <name>", "auto (default), native, wasm, or a backend's file or package")
    .option("--backend-option <name=value>", "an option for the solver; may be repeated", namedValues);
}

/** Where a search runs, and its seed. */
export function addWorkerOptions(command: Command): Command {
  return command
    .option(
      "--threads <n>",
      "the most workers to use on this machine (default: one for each core)",
      wholeNumber(0, MOST_THREADS),
    )
    .addOption(redisOption())
    .option("--seed <n>", "for random choices (default 1)", wholeNumber(0));
}
