// What steers the market of a plant that lives on orders, on the same terms as `continuous.ts`.
import { between } from "./between.ts";

/** When the market has workers. */
export const MARKET_TURNS = {
  /** Shortest paths take the cube of a machine's routes, and a larger market has too few rounds in a minute. */
  mostRoutes: 250,
  mostSize: 400_000,
  /** On the scale of `PORTFOLIO.shares`: the tree while it closes its gap and once it hardly does, and the dives. */
  share: { gaining: 8, slow: 1.5, dives: 8 },
  /** It is gaining while its turns close this share of its gap, in an average that begins at `firstPace`. */
  leastClosed: 0.015,
  firstPace: 0.03,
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

/** Plans from the tree's nodes. */
export const MARKET_DIVES = {
  /** The length of a job, in rounds of prices, of which `share` goes to the dive and the rest to an anneal. */
  rounds: { least: 2000, most: 8000, growth: 1.4 },
  share: 0.4,
  lowestNodes: 40,
  descent: { rounds: 50, steps: between(0.2, 0.015) },
  /** On each decision's share, so that dives from one node differ. */
  noise: between(0.05, 0.4),
  /** Each decision taken settles others, so a step takes only this part of its even share. */
  haste: 0.4,
  /** If a decision raises the bound by this share, its opposite is tried too. */
  doubt: 0.003,
  /** The shares from which a lot is made and an order delivered. A needless lot is soon annealed away. */
  entered: 0.4,
  delivered: 0.6,
  /** In melting temperatures. */
  heat: between(0.1, 0.6),
};
