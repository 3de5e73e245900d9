import { clamp } from "@lotsmith/core";
import { PRICE_TURNS } from "../../tuning/bound.ts";
import type { PricesInput } from "../bound/prices/index.ts";

export type PriceTurn = Pick<PricesInput, "work" | "mostRounds" | "levels">;

/** How the search for prices stands. */
export interface PriceOutlook {
  /** The turns that have ended, not counting those that ran beside another. */
  turns: number;
  /** Whether the last one that went on from earlier prices gained next to nothing. */
  hasSettled: boolean;
  /** Whether the thorough relaxation has had a turn. */
  isThorough: boolean;
  /** The work of one of its rounds at so many levels; `Infinity` if it cannot be used. */
  roundWork(levels: number): number;
  /** The work of one round of the quick relaxation. */
  quickRoundWork: number;
}

/** The most levels at which `work` has time for the rounds wanted, or undefined if it has time for too few. */
function levelsWithin(work: number, { roundWork, turns }: PriceOutlook): number | undefined {
  const { levels, late, second, leastRounds, wantedRounds, mostWorkInARound } = PRICE_TURNS;
  // Much of a very short turn goes on compiling and setting up.
  const rounds = work < second.work ? wantedRounds : leastRounds;
  if (roundWork(levels.least) > Math.min(work / rounds, mostWorkInARound)) return undefined;
  const affordable = Math.min(work / wantedRounds, mostWorkInARound);
  const most = turns >= late.turns ? late.mostLevels : levels.most;
  return clamp(Math.floor((most * affordable) / roundWork(most)), levels.least, most);
}

/** The next turn, or undefined for none at present. `allowance` is what one job can still do. */
export function nextPriceTurn(outlook: PriceOutlook, allowance: number): PriceTurn | undefined {
  const { first, warmingUp, second, growth, ofAllowance } = PRICE_TURNS;
  const { turns, hasSettled, isThorough, quickRoundWork } = outlook;
  const workOf = ({ work, leastRounds }: typeof first): number =>
    Math.max(work, leastRounds * quickRoundWork);
  if (turns === 0) {
    const wanted = Math.max(workOf(first), Math.min(warmingUp.work, warmingUp.ofAllowance * allowance));
    return { work: Math.min(wanted, ofAllowance.quick * allowance), mostRounds: first.rounds };
  }
  const grown = growth ** (turns - 1);
  const [usual, mostRounds] = [grown * workOf(second), grown * second.rounds];
  // Once the quick relaxation has settled, the thorough one gets the time that it needs, if there is that much.
  const needed =
    hasSettled && !isThorough ? PRICE_TURNS.leastRounds * outlook.roundWork(PRICE_TURNS.levels.least) : 0;
  const long = Math.min(Math.max(usual, 2 * needed), ofAllowance.thorough * allowance);
  const levels = levelsWithin(long, outlook);
  if (levels && !isThorough) return { work: long, mostRounds, levels };
  const work = levels ? long : Math.min(usual, ofAllowance.quick * allowance);
  const isTooShort = work < usual / growth || (isThorough && !levels);
  return hasSettled || isTooShort ? undefined : { work, mostRounds, levels };
}
