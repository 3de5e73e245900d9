import { type SolveOptions, timeLimitOf } from "../solving/solve-options.ts";
import { startWorkers, type Workers } from "../solving/workers.ts";
import type { Machines } from "./machines.ts";

type Options = Omit<SolveOptions, "start" | "onEvent">;

/** Undefined without `redis`, and BullMQ is then never loaded. `deadline` is as `performance.now()`. */
export async function reachMachines(
  { redis, ...options }: Options,
  deadline: number,
): Promise<Machines | undefined> {
  if (redis === undefined) return undefined;
  return (await import("./machines.ts")).Machines.reach({ ...options, redis }, deadline);
}

/** The workers of one run: threads here, which start at once, and with `redis` those of other machines. */
export async function gatherWorkers(
  options: Options,
  startedAt: number,
  { mayAddTime = false } = {},
): Promise<Workers> {
  const local = startWorkers(options, { mayAddTime });
  const machines = await reachMachines(options, startedAt + 1000 * timeLimitOf(options)).catch(
    (error: unknown) => {
      void local.release();
      throw error;
    },
  );
  if (!machines) return local;
  const all = machines.beside(local);
  return {
    ...all,
    warnings: machines.warnings,
    async release() {
      await all.release();
      await machines.close();
    },
  };
}
