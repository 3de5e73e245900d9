import type { Method } from "@lotsmith/heuristics";
import type { Improver } from "../improving/improver.ts";
import { improvingMethod } from "../improving/improving-method.ts";
import { sweepPairs } from "./period-pairs.ts";

async function sweepUntilSettled(improver: Improver): Promise<void> {
  const { run } = improver;
  while (!run.shouldStop()) {
    const verdicts = await sweepPairs(improver, run.secondsLeft());
    if (!run.shouldStop() && verdicts.every((verdict) => verdict === "exhausted"))
      return run.note("no pair of periods can improve this plan");
  }
}

/** Soler's second phase on its own, repeated while it can still gain. */
export const fixAndOptimize: Method = improvingMethod("fix-and-optimize", [
  { name: "fix-and-optimize", improve: sweepUntilSettled },
]);
