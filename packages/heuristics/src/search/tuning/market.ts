// What steers the market of a plant that lives on orders, on the same terms as `continuous.ts`.
import { between } from "./between.ts";

/** When the market has workers. */
export const MARKET_TURNS = {
  /** Laying a market out takes the cube of a machine's routes and the square of the periods. */
  mostRoutes: 250,
  mostPeriods: 200,
  /** A larger one has too few rounds in a minute. */
  mostSize: 400_000,
  /**
   * On the scale of `PORTFOLIO.shares`. Choosing orders does far better than other restarts where each product has one
   * machine, and about as well where it has several, unless its estimate misleads.
   */
  shares: {
    leading: { tree: 56, selections: 88 },
    level: { tree: 6, selections: 9 },
    misled: { tree: 5, selections: 1.5 },
  },
  /** Multiplies the tree's while it is not gaining. */
  whenSlow: 0.1,
  /** It is gaining while its turns close this share of its gap, in an average that begins at `firstPace`. */
  leastClosed: 0.015,
  firstPace: 0.02,
  freshness: 0.4,
  /** The root takes at most this share of the time left. */
  ofAllowance: 0.2,
  /** Of a turn. */
  work: 0.8,
  fewestSplits: 4,
  threadsPerLane: 3,
  /** Each node keeps its prices, at four bytes each. */
  mostPrices: 8e7,
};

/** The search for a node's prices. */
export const MARKET_STEPS = {
  /** The share of the pressure on a price that the next round still feels. */
  memory: 0.9,
  /** A period's time weighs like this many lines. More makes its price too noisy for a node to pass its parent. */
  amounts: 2,
  /** Where changeovers cost nothing, a fee's size as a share of a line's revenue. */
  feeOfALine: 0.1,
  /** A search gains if its best prices come in its second half. */
  boldness: { least: 0.05, afterGain: 1.2, afterNone: 0.35 },
  /** What a round takes in any market. */
  sizeOfNothing: 200,
  roundsBetweenChecks: 32,
};

/** Splitting nodes. Steps are the first and the last of a search, as shares of a usual changeover's cost. */
export const MARKET_TREE = {
  root: { rounds: 1000, steps: between(0.15, 0.001) },
  /** With fewer rounds, children often end under their parents. */
  child: { rounds: 80, steps: between(0.2, 0.008) },
  /** A decision that is taken or left in fewer of the rounds counts as made. */
  leastShare: 0.03,
  /** Shares are noisy, so only those about as near to a half as any are split on. */
  ofTheMostOpen: 0.5,
  /** A side that gains nothing counts as this share of the gap, so that the other side still decides. */
  leastGain: 1e-3,
  /** The share of the gap that an untried kind of decision is hoped to close, and how many splits that hope outweighs. */
  hope: 0.1,
  trust: { kind: 3, decision: 1 },
};

/** Choosing orders on an estimate of the cost. Heats are in melting temperatures. */
export const SELECTION = {
  /** Of a job, for each order's line and each period. Jobs grow, up to a share of a worker's time. */
  work: { first: 6e-5, growth: 1.6, most: 3e-3, ofTheRun: 0.12 },
  /** A shorter first job would be over before it is compiled. */
  leastWork: 0.15,
  /** The rest of a job sizes its plan and warms it. */
  share: 0.88,
  warmth: 0.08,
  /** The estimate misleads if this many plans in a row cost more than it by this share, or stay as far behind other restarts. */
  misleading: { jobs: 2, share: 0.04 },
  /** From all orders, and from a plan, which this share of the jobs go on from. */
  heat: { fresh: between(0.4, 0.65), again: between(0.15, 0.4) },
  againChance: 0.5,
  cold: 0.05,
  /** What excess time costs, in times what time is worth; and that at least, as a share of the usual penalty. */
  excess: { hot: 0.9, cold: 2.2 },
  leastWorth: 0.05,
  /** At this share of a machine's time, an excess costs twice as much for each unit. */
  leeway: 0.07,
  /** The lots that are made early are cheaper to hold than the average. */
  earliness: 0.7,
  /** What a forbidden changeover counts as. */
  forbidden: 50,
  /** How often each kind of move is drawn, and its variants. */
  moves: { orders: 3, adding: 1, removing: 2, stretches: 4 },
  rivalChance: 0.5,
  earlyChance: 0.5,
  replaceChance: 0.4,
  stayChance: 0.5,
  longestStretch: 6,
  movesBetweenChecks: 128,
  /** An edit takes as long as so many periods more than the plant has, and so many periods make a step. */
  edit: { periods: 15, inAStep: 8 },
};
