// What steers the bound in continuous time, on the same terms as `continuous.ts`.

/** When the bound runs, and for how long. */
export const BOUND_TURNS = {
  /** Its claim on the workers, on the scale of `PORTFOLIO.shares`. */
  share: 1.2,
  /** Short, to show a bound at once and to prove a tiny plant. */
  first: 0.4,
  /** Long enough for the cuts of a small plant. */
  second: 3,
  /** Branching begins again in each turn, so turns grow fast and the earlier ones waste little. */
  growth: 4,
  /** The tree of a longer turn would keep memory growing, which only a proof is worth. */
  longest: { least: 60, perChoice: 0.07 },
  /** Under a gap of this, divided by the choices in the plant, a proof is in reach and worth more than search. */
  proofReach: 5,
  /** A turn this long that closes less than this share of the gap is the last: more would only fill memory. */
  fruitless: { work: 10, share: 0.2 },
  /** With this many threads, the bound can keep one. */
  threadsToSpare: 4,
  /** Multiplies its share while it may end the run, or has a thread to spare. */
  urgency: 4,
};

/** What one turn of the bound does. */
export const BOUND_STAGES = {
  /** The columns of a relaxation that takes about a second. Its time grows with their square. */
  columnsInASecond: 10_000,
  /** A larger model takes gigabytes. */
  mostColumns: 200_000,
  /** Prices only fill the time until the relaxation passes them. */
  stepsBeforeAModel: 300,
  /** Cuts have nearly always stalled by then. */
  mostRounds: 60,
  /** Prices have nearly always settled by then. */
  mostSteps: 2000,
  /** Rough rates, by which counted work stands in for seconds. */
  inASecond: { priceChoices: 4e5, roundColumns: 8_000, rootColumns: 100, nodeColumns: 20_000 },
  /** The rounds end when the last few together gain less than this share of what all of them have. */
  stall: { rounds: 3, share: 0.01 },
  /** Cuts over more periods are dense and seldom bind. */
  longestInterval: 12,
};

/** The search for prices. */
export const PRICE_STEPS = {
  /** The share of each new subgradient in the direction: an average zigzags less (the volume algorithm). */
  freshness: 0.02,
  /** Each step aims to raise the bound by a share of it, which grows after a success and shrinks after a failure. */
  firstAim: 0.02,
  /** After a success, the aim grows fast. */
  growth: 1.3,
  /** Most steps fail while the direction turns, so a failure shrinks the aim slowly. */
  shrinkage: 0.95,
  /** Smaller gains do not show in the gap. */
  leastAim: 1e-6,
  /** A report also tests for infeasibility, which costs a step. */
  stepsPerReport: 25,
};
