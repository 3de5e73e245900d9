// What steers the search in discrete time, on the same terms as `continuous.ts`.
import { between } from "./between.ts";

/** Prices, and the beam search that they guide. */
export const BEAMS = {
  /** Work by which the beam search has ended most searches, before the solver is even loaded. */
  headStart: 0.5,
  /** Enough for prices that can guide a beam. */
  firstSteps: 400,
  /** A shorter pass cannot cool its step size. */
  fewestSteps: 50,
  /** Narrow, for a plan at once; later beams widen. */
  firstWidth: 100,
  /** One machine is planned again and again, so its beam stays quick. */
  machineWidth: 1000,
  /** Keeps the widest beam within ordinary memory. */
  bytes: 5e8,
  /** Pricing ends with a pass that closes less of the gap than this. */
  leastGain: 0.03,
  /** Beyond this, prices cannot settle in the time that people allow. */
  largestRelaxation: 6_000_000,
  /** Many candidates are the same state, so several are held for each place in the beam. */
  heldPerPlace: 5,
  /** A cut-off from a small sample spares sorting the candidates. */
  sample: 31,
  /** Keeping most of the last direction damps zigzags. */
  momentum: 0.85,
  /** As a share of the gap for each period: bold, since prices begin far off. */
  firstStep: 0.4,
  /** As a share of the first: small enough for prices to settle. */
  lastStep: 0.005,
};

/** Anneals, of the whole plan and of windows. */
export const ANNEALS = {
  /** About what one core does in a second, so that a unit of work is one. */
  stepsPerWork: 7e7,
  /** A shorter job is mostly the cost of sending it. */
  shortestRun: 0.02,
  /** A longer one would go on from a best plan that is out of date. */
  longestRefinement: 1,
  /** Every plan offered is checked on the main thread. */
  offerMilliseconds: 250,
  /** First temperatures of a restart. The best differs between plants, so it is drawn. */
  fullHeat: between(0.12, 0.8),
  /** The same for a run from the best plan, which may be a polish or half a restart. */
  reheat: between(0.02, 0.3),
  /** What drawing and drafting a move costs, in steps. */
  stepsPerMove: 40,
  /** The temperature and the price of a fault change only this often, to keep moves cheap. */
  movesPerStage: 200,
  /** Enough to tell the usual cost of a move for the worse. */
  sampledMoves: 3000,
  /** The last temperature, as a share of the usual cost of a move for the worse, and of a small such cost. */
  cold: { usual: 0.015, small: 0.15 },
  /** Over a whole run, the logarithm of the price of a fault can change by this much. */
  penaltyRange: 400,
  /** A price of faults this high no longer changes which moves are taken. */
  hopelessPenalty: 1e5,
  /** Windows small enough to cool thoroughly many times a second. */
  windowCells: between(15, 60),
  /** From a polish to a fresh start. */
  windowHeat: between(0.1, 0.8),
  /** A larger window needs more moves to cool as well. */
  stepsPerCell: 20_000,
  /** With more, a window would be too few periods long. */
  mostMachines: 3,
};

/** Drawing and making moves. */
export const MOVES = {
  /** How often each kind is drawn: most go to the kinds that are accepted most. */
  weights: {
    relocate: 36,
    swap: 18,
    shift: 10,
    remove: 2,
    replace: 3,
    insert: 3,
    cover: 6,
    transfer: 14,
    exchange: 14,
    order: 20,
  },
  /** The share of edits after which lots go as late as stock allows, which saves holding. */
  latestShare: 0.6,
  /** The share after which they are only pushed earlier, which keeps the rest of the plan. */
  pushEarlierShare: 0.2,
  /** How many lots back a run to join is looked for. */
  nearestRun: 16,
  /** How many lots away the next run of a product is looked for. */
  farthestRun: 120,
};

/** Branch and cut on the whole model. */
export const PROOF = {
  /** Beyond this many arcs, the relaxation takes too much memory and time to be worth a worker. */
  largestNetwork: 400_000,
  /** The rounds of cuts that `rootWork` stands for. */
  usualRounds: 12,
  /** Short, so that a small plant is proved at once. */
  firstTurn: 1,
  /** The proof keeps a thread to itself, and never begins again, if there are this many or it is likely to end. */
  threadsToSpare: 4,
  /** Up to this many arcs, a proof is likely to end. */
  smallNetwork: 4000,
};

/** Windows for the solver. */
export const WINDOW_MIPS = {
  /** Near an earlier plan they do the work, so they get more than all other sources together. */
  shareWithAnchor: 30,
  /** Most of what cuts gain comes in the first rounds. */
  cutRounds: 6,
  /** Begins with a size that is mostly solved in time. */
  arcs: { first: 1200, least: 100, most: 8000 },
  /** Many short solves gain more than a few long ones. */
  seconds: 3,
  /** The same, for a limit that does not depend on the clock. */
  nodes: 40,
  /** Around a rough plan, the solver is slow to find what annealing finds at once. */
  annealingHeadStart: 1,
};
