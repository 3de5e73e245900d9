import { Random } from "@lotsmith/core";
import type { Improver, Neighborhood } from "../improving/improver.ts";
import type { Phase } from "../improving/improving-method.ts";
import { DampedChoice } from "./damped-choice.ts";
import { neighborhoodStructures } from "./structures.ts";

/** Soler's S, attempts in a row without a gain, for which the paper gives no value. */
const PATIENCE = 4;
/** The paper gives a subproblem 300 of 3,600 seconds. */
const SUBPROBLEM_SHARE = 1 / 12;
const LEAST_SECONDS = 1;
/** A round without a gain makes the next one's subproblems this much longer. */
const GROWTH = 1.5;

interface Progress {
  improver: Improver;
  random: Random;
  /** Proved to hold nothing better than the best solution. */
  exhausted: Set<Neighborhood>;
  seconds: number;
}

/** Algorithm 3, stochastic fix-and-optimize. Returns whether it gained. */
async function searchStructure(progress: Progress, structure: Neighborhood[]): Promise<boolean> {
  const { improver, random, exhausted, seconds } = progress;
  const before = improver.best;
  const choice = new DampedChoice<Neighborhood>(random);
  const busy = new Set<Neighborhood>();
  let stagnation = 0;
  await improver.onEveryThread(async () => {
    const open = structure.filter((option) => !exhausted.has(option) && !busy.has(option));
    const neighborhood = stagnation < PATIENCE ? choice.draw(open) : undefined;
    if (!neighborhood) return false;
    busy.add(neighborhood);
    const verdict = await improver.attempt(neighborhood, seconds);
    busy.delete(neighborhood);
    if (verdict === "improved") exhausted.clear();
    if (verdict === "exhausted") exhausted.add(neighborhood);
    stagnation = verdict === "improved" ? 0 : stagnation + 1;
    return true;
  });
  return improver.best !== before;
}

/** INS, Soler's Algorithm 2: each structure in turn, going back to the first after any gain. */
async function improve(improver: Improver): Promise<void> {
  const { run } = improver;
  const structures = neighborhoodStructures(run);
  const seconds = Math.max(LEAST_SECONDS, SUBPROBLEM_SHARE * run.secondsLeft());
  const progress: Progress = { improver, random: new Random(run.seed), exhausted: new Set(), seconds };
  while (!run.shouldStop()) {
    for (let k = 0; k < structures.length && !run.shouldStop();)
      k = (await searchStructure(progress, structures[k])) ? 0 : k + 1;
    if (structures.flat().every((neighborhood) => progress.exhausted.has(neighborhood)))
      return run.note("no neighborhood can improve this plan");
    progress.seconds *= GROWTH;
  }
}

export const iterativeSearch: Phase = { name: "neighborhood search", improve };
