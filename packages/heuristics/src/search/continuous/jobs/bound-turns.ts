import { BOUND_TURNS } from "../../tuning/bound.ts";

/** Where the run stands, as far as the bound cares. */
export interface Outlook {
  choices: number;
  threads: number;
  hasPlan: boolean;
  /** `Infinity` without a plan or a bound. */
  gap: number;
}

/** A turn that has ended. */
export interface Turn {
  work: number;
  gapBefore: number;
  gapAfter: number;
  /** False if the plant was too large for a model in that time. */
  usedModel: boolean;
}

const isProofNear = ({ gap, choices }: Pick<Outlook, "gap" | "choices">): boolean =>
  gap < BOUND_TURNS.proofReach / choices;

const hasThreadToSpare = ({ threads }: Outlook): boolean => threads >= BOUND_TURNS.threadsToSpare;

/** With no plan, only the solver can tell a hard problem from an impossible one. */
export function isUrgent(outlook: Outlook): boolean {
  return !outlook.hasPlan || isProofNear(outlook) || hasThreadToSpare(outlook);
}

/** A turn without a model does not count: a longer one may have room for it. */
function wasFruitless({ work, gapBefore, gapAfter, usedModel }: Turn, choices: number): boolean {
  const { fruitless } = BOUND_TURNS;
  const closedLittle = work >= fruitless.work && gapAfter > (1 - fruitless.share) * gapBefore;
  return closedLittle && usedModel && !isProofNear({ gap: gapAfter, choices });
}

/** The work of the bound's next turn, or undefined for none at present. `allowance` is what one job can still do. */
export function nextTurn(last: Turn | undefined, outlook: Outlook, allowance: number): number | undefined {
  const { first, second, growth, longest } = BOUND_TURNS;
  // On its own, a thread must keep most of its time for the search.
  const affordable = outlook.threads > 1 ? allowance : allowance / 3;
  if (!last) return Math.min(first, affordable);
  const usual = Math.max(second, growth * last.work);
  if (wasFruitless(last, outlook.choices) || allowance < usual / growth) return undefined;
  const wanted = isProofNear(outlook) || hasThreadToSpare(outlook) ? growth * usual : usual;
  const mayProve = !outlook.hasPlan || isProofNear(outlook);
  return Math.min(
    wanted,
    affordable,
    mayProve ? Infinity : Math.max(longest.least, longest.perChoice * outlook.choices),
  );
}
