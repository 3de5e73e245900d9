import { once } from "node:events";
import { MOST_THREADS } from "@lotsmith/api/solving/solve-options";
import { type BackendOptions, printable } from "@lotsmith/core";
import { type Command, InvalidArgumentError } from "commander";
import { wholeNumber } from "../arguments.ts";
import { type RedisFlag, redisOption, redisUrlOf } from "../redis-option.ts";
import { addBackendOptions } from "../search-options.ts";
import { watchForStop } from "../solve-command/stop-request.ts";

interface Flags {
  redis?: RedisFlag;
  threads?: number;
  name?: string;
  backend?: string;
  backendOption?: BackendOptions;
}

const AFTER_HELP = `
It serves every run on that Redis until Ctrl-C or SIGTERM, and then gives its jobs back.

Example:
  lotsmith worker --redis redis://planning-server:6379
  lotsmith solve plant.xlsx --redis redis://planning-server:6379`;

function shortName(text: string): string {
  if (text.trim() === "" || text.length > 64) throw new InvalidArgumentError("Expected 1 to 64 characters.");
  return text;
}

export function addWorker(program: Command): void {
  const command = program
    .command("worker")
    .description("lend this machine's cores to runs on other machines, through Redis")
    .addOption(redisOption("the Redis that the runs use"))
    .option("--threads <n>", "jobs to run at once (default: one for each core)", wholeNumber(1, MOST_THREADS))
    .option("--name <name>", "what runs call this worker (default: the host's name)", shortName)
    .addHelpText("after", AFTER_HELP)
    .action(async ({ redis = true, backendOption, ...flags }: Flags) => {
      const options = { ...flags, redis: redisUrlOf({ redis })!, backendOptions: backendOption };
      // As under nohup, whose setting Node.js undoes.
      const stop = watchForStop({ outlivesHangUp: !process.stderr.isTTY });
      const stopped = once(stop.signal, "abort");
      const { serve } = await import("@lotsmith/api/machines/serve");
      const worker = await serve(options, (line) => console.error(printable(line)));
      stop.handOver();
      await stopped;
      await worker.leave();
    });
  addBackendOptions(command);
}
