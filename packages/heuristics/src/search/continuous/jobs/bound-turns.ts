import { BOUND_TURNS, TREE } from "../../tuning/bound.ts";

/** Where the run stands, as far as the bound cares. */
export interface Outlook {
  choices: number;
  threads: number;
  hasPlan: boolean;
  /** `Infinity` without a plan or a bound. */
  gap: number;
  /** The work of the model's first relaxation; `Infinity` if there can be none. */
  modelWork: number;
  /** Whole orders compete for the machines, which prices see poorly, and the plant has no market to see it. */
  livesOnOrders: boolean;
}

/** A turn that has ended. */
export interface Turn {
  work: number;
  gapBefore: number;
  gapAfter: number;
  /** The gap that its own bound left. */
  ownGap: number;
  foundPlan: boolean;
}

const isProofNear = ({ gap, choices }: Pick<Outlook, "gap" | "choices">): boolean =>
  gap < BOUND_TURNS.proofReach / choices;

const hasThreadToSpare = ({ threads }: Outlook): boolean => threads >= BOUND_TURNS.threadsToSpare;

/** With no plan, only the solver can tell a hard problem from an impossible one. */
export function isUrgent(outlook: Outlook): boolean {
  return !outlook.hasPlan || isProofNear(outlook) || hasThreadToSpare(outlook);
}

/** Besides, its first full turn proves many a small plant, and one that found a plan may find more. */
export function isSolverUrgent(last: Turn | undefined, outlook: Outlook): boolean {
  const isUntried = outlook.modelWork <= BOUND_TURNS.quickModel && (last?.work ?? 0) < BOUND_TURNS.second;
  return isUrgent(outlook) || isUntried || last?.foundPlan === true;
}

/** Whether the model's bound is about as good as the best, which may be that of the prices. */
export function keepsUp({ ownGap }: Pick<Turn, "ownGap">, { gap }: Outlook): boolean {
  return ownGap <= BOUND_TURNS.keepingUp * gap;
}

function wasFruitless(turn: Turn, outlook: Outlook): boolean {
  const { fruitless, second, farBehind } = BOUND_TURNS;
  const { work, gapBefore, gapAfter, ownGap, foundPlan } = turn;
  if (foundPlan || !outlook.hasPlan || isProofNear(outlook)) return false;
  if (work >= fruitless.work) return gapAfter > (1 - fruitless.share) * gapBefore || !keepsUp(turn, outlook);
  return work >= second && ownGap - outlook.gap > farBehind && !hasThreadToSpare(outlook);
}

/** In a run this short, cuts get no further than the prices, and would take a worker from the only anneal. */
function isTooShortToPay(outlook: Outlook, allowance: number): boolean {
  return allowance < BOUND_TURNS.second && outlook.modelWork > BOUND_TURNS.quickModel && !isUrgent(outlook);
}

/** Whether to give the tree up, after some turns in which its own gap went from `before` to `after`. */
export function isTreeFruitless(before: number, after: number, outlook: Outlook): boolean {
  const leads = keepsUp({ ownGap: after }, outlook) || hasThreadToSpare(outlook);
  return after > (1 - (leads ? TREE.leastClosed.leading : TREE.leastClosed.behind)) * before;
}

/** Whether the tree may claim more workers: not for a proof that the run has too few `roundsLeft` for, at its present pace. */
export function isTreeUrgent(before: number, after: number, roundsLeft: number, outlook: Outlook): boolean {
  const mayEnd = before === Infinity || (before - after) * roundsLeft >= TREE.slowing * after;
  return mayEnd ? isUrgent(outlook) : !outlook.hasPlan || hasThreadToSpare(outlook);
}

/** The work of the solver's next turn, or undefined for none at present. `allowance` is what one job can still do. */
export function nextTurn(last: Turn | undefined, outlook: Outlook, allowance: number): number | undefined {
  const { first, second, growth, longest } = BOUND_TURNS;
  // On its own, a thread must keep most of its time for the search.
  const affordable = outlook.threads > 1 ? allowance : allowance / 3;
  const usual = Math.max(
    last ? Math.max(second, growth * last.work) : first,
    BOUND_TURNS.relaxations * outlook.modelWork,
  );
  if (usual === Infinity || affordable < outlook.modelWork) return undefined;
  if (!last && isTooShortToPay(outlook, allowance)) return undefined;
  if (!last && usual === first) return Math.min(first, affordable);
  if ((last && wasFruitless(last, outlook)) || allowance < usual / growth) return undefined;
  // A model that needs a long first turn is mostly far behind the prices by then.
  const isSlow = !last && usual > BOUND_TURNS.longestFirst;
  if (isSlow && !isUrgent(outlook) && !outlook.livesOnOrders) return undefined;
  const wanted = last && (isProofNear(outlook) || hasThreadToSpare(outlook)) ? growth * usual : usual;
  const mayProve = !outlook.hasPlan || isProofNear(outlook);
  // A turn cannot be called back, and a proof that fails must leave time for better plans.
  const share = outlook.hasPlan && !hasThreadToSpare(outlook) ? BOUND_TURNS.ofAllowance : 1;
  return Math.min(
    wanted,
    affordable,
    Math.max(second, BOUND_TURNS.fewestRelaxations * outlook.modelWork, share * allowance),
    mayProve ? Infinity : Math.max(longest.least, longest.perChoice * outlook.choices),
  );
}
