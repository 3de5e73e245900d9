import { sweepPairs } from "./fix-and-optimize/period-pairs.ts";
import { iterativeSearch } from "./neighborhood-search/iterative-search.ts";
import type { Method } from "@lotsmith/heuristics";
import { improvingMethod, type Phase } from "./improving/improving-method.ts";

/** The paper gives the second phase 1,200 of the 2,700 seconds that the first leaves. */
const SWEEP_SHARE = 4 / 9;

const oneSweep: Phase = {
  name: "fix-and-optimize",
  improve: async (improver) => void (await sweepPairs(improver, SWEEP_SHARE * improver.run.secondsLeft())),
};

/** Soler's heuristic: relax-and-fix, one sweep over all pairs of periods, then neighbourhood search. */
export const threePhase: Method = improvingMethod("three-phase", [oneSweep, iterativeSearch]);
