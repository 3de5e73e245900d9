import { countdown } from "@lotsmith/heuristics";
import { range } from "@lotsmith/core";
import { type Improver, periodsLabel, type Verdict } from "../improving/improver.ts";

/** With less, a solver spends it all on getting started. */
const LEAST_SECONDS = 1;
/** Most pairs finish early, so each may take this many equal shares of the time left. */
const SHARES_PER_PAIR = 2;

function allPairs(periods: number): number[][] {
  if (periods === 1) return [[0]];
  return range(periods).flatMap((first) => range(periods - first - 1).map((k) => [first, first + 1 + k]));
}

/** FOTO, Soler's Algorithm 1: decides each pair of periods again, once. Returns a verdict for each attempt. */
export async function sweepPairs(improver: Improver, seconds: number): Promise<Verdict[]> {
  const { run } = improver;
  const secondsLeft = countdown(seconds);
  const waiting = allPairs(run.plant.periods);
  const verdicts: Verdict[] = [];
  await improver.onEveryThread(async () => {
    const share = (SHARES_PER_PAIR * secondsLeft() * run.threads) / waiting.length;
    const periods = waiting.shift();
    if (!periods || secondsLeft() === 0) return false;
    const limit = Math.min(secondsLeft(), Math.max(LEAST_SECONDS, share));
    const verdict = await improver.attempt({ label: periodsLabel(run, periods), periods }, limit);
    if (verdict === "stale") waiting.unshift(periods);
    verdicts.push(verdict);
    return true;
  });
  return verdicts;
}
