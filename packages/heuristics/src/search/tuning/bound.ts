// What steers the bound in continuous time, on the same terms as `continuous.ts`.

/** When the solver has the model, and for how long. */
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
  /** With few threads, a long turn takes at most this share of the time left. */
  ofAllowance: 0.5,
  /** Under a gap of this, divided by the choices in the plant, a proof is in reach and worth more than search. */
  proofReach: 5,
  /** A turn this long that closes less than this share of the gap is the last: more would only fill memory. */
  fruitless: { work: 10, share: 0.2 },
  /** A turn has time for this many first relaxations, as the cuts need many rounds. */
  relaxations: 6,
  /** Or this many, where the run is short. */
  fewestRelaxations: 3,
  /** A first relaxation this quick has time for its cuts in the first turn. */
  quickModel: 0.02,
  /** A model that needs a longer first turn is tried only where it is urgent, or for orders. */
  longestFirst: 3,
  /** A bound keeps up while its gap is at most this many times the best one's. */
  keepingUp: 1.15,
  /** The solver's branching does not make up for a gap that is this much wider than that of the prices. */
  farBehind: 0.035,
  /** With this many threads, the bound can keep one. */
  threadsToSpare: 4,
  /** Multiplies its share while it may end the run, or has a thread to spare. */
  urgency: 4,
};

/** What one turn of the solver does. */
export const BOUND_STAGES = {
  /** The columns of a relaxation that takes about a second. Its time grows with their square. */
  columnsInASecond: 10_000,
  /** A larger model takes gigabytes. */
  mostColumns: 200_000,
  /** Cuts have nearly always stalled by then. */
  mostRounds: 60,
  /** Rough rates, by which counted work stands in for seconds. */
  inASecond: { roundColumns: 8_000, rootColumns: 100, nodeColumns: 20_000 },
  /** The rounds end when the last few together gain less than this share of what all of them have. */
  stall: { rounds: 3, share: 0.01 },
  /** Cuts over more periods are dense and seldom bind. */
  longestInterval: 12,
  /** Within this gap the solver also looks for plans. */
  guidingGap: 0.015,
};

/** The tree that is kept between turns. */
export const TREE = {
  /** Its claim on the workers, while its bound is the best and otherwise. */
  share: { leading: 6, behind: 3 },
  /** A tree on a model this small begins at once; on a larger one, once the cuts keep up with the prices. */
  fewColumns: 350,
  /** Beyond this, a turn solves only a handful of nodes. */
  mostColumns: 6000,
  /** Each turn begins with a cold solve. */
  work: { least: 0.8, perColumn: 8e-4 },
  /** A solve's work up to so many columns, and the power with which it grows beyond. */
  solve: { work: 1e-3, columns: 170, power: 1.6 },
  /** Half the gap at which a run ends. */
  gap: 5e-7,
  /** The child of a node goes next while it is within this share of the gap from the lowest node. */
  plunge: 0.2,
  /** A side that gains nothing counts as this share of the gap, so that the other side still decides. */
  leastGain: 1e-4,
  /** Trials of new columns end after this many in a row that are no better. */
  failedTrials: 2,
  nodesInAJob: 400,
  /** A larger tree will not end, and would keep memory growing. */
  mostNodes: 50_000,
  threadsPerLane: 4,
  /** A proof takes at least this many times as long as the present pace suggests. */
  slowing: 2,
  /** It is given up when so many jobs in each lane close less than these shares of its gap. */
  jobsToJudge: 2,
  leastClosed: { leading: 0.01, behind: 0.15 },
};

/** The program that plans a few products together. */
export const JOINT_PROGRAM = {
  /** Its claim on the workers. */
  share: 40,
  /** The setups multiply with each machine, and looking ahead takes the square of the periods. */
  mostMachines: 6,
  mostPeriods: 400,
  /** By this much work, most small plants are proved, and the others have a plan whose cost rules out most states. */
  after: 1,
  /** It runs only if it could close this share of the gap. */
  leastGain: 0.3,
  /** A lattice may take this long, or as long as all work so far, but at most this share of the time left. */
  work: 12,
  ofAllowance: 0.8,
  /** The first pass keeps the states within so many periods' usual cost of the last period's best. */
  narrow: { periods: 3, mostFineness: 60, work: 4 },
  /** Its plan is sized and then only warmed, in melting temperatures. */
  annealWork: 0.05,
  heat: 0.05,
  /** Steps in a period. Each lattice gives away at most this share of what the last did. */
  fineness: { least: 10, most: 240, gain: 0.5, sampledPeriods: 7 },
  /** At eight bytes each: the states after one machine's period, and those of all periods that are kept to find the plan. */
  mostCells: 1.2e7,
  mostCellsKept: 4e7,
  /** What a layer takes besides its costs, in memory and in time. */
  cellsInALayer: 1000,
};

/** When prices are searched for, and how. */
export const PRICE_TURNS = {
  /** Their claim on the workers, with the thorough relaxation and with only the quick one. */
  share: { thorough: 4, quick: 3 },
  /** Short, to show a bound at once, but with time for some rounds of the quick relaxation. */
  first: { work: 0.15, leastRounds: 30, rounds: 150 },
  /** Its rounds are slow until they are compiled, and it may be the quick relaxation's only turn. So a longer run waits for them. */
  warmingUp: { work: 0.6, ofAllowance: 0.06 },
  /** Each search cools down to a stop, so turns grow and the earlier ones waste little. */
  second: { work: 1.2, leastRounds: 120, rounds: 300 },
  growth: 4,
  /** A turn takes at most this share of the time left. */
  ofAllowance: { thorough: 0.4, quick: 0.2 },
  /** With fewer rounds in a turn, the thorough relaxation would not pass the quick one. */
  leastRounds: 100,
  /** It gets as many levels as leave time for this many rounds. */
  wantedRounds: 600,
  levels: { least: 60, most: 500 },
  /** After so many turns the prices have nearly converged, and what is left to gain is in a finer grid. */
  late: { turns: 3, mostLevels: 800 },
  /** A longer round would take gigabytes. */
  mostWorkInARound: 0.25,
  /** From nothing, and from the prices of an earlier turn. */
  boldness: { fresh: 0.12, again: 0.05 },
  /** A turn that closes less than this share of the gap is the last. */
  fruitless: 0.02,
  /** Beside a market, they stop once their gap is this many times the best bound's. */
  outdone: 1.4,
  /** One more search runs beside the others for each so many threads, with a boldness of its own. */
  threadsPerLane: 6,
  laneBoldness: [1, 0.4, 2.5, 0.15],
};

/** The search for prices. */
export const PRICE_STEPS = {
  /** The weight of the newest round in the running averages of a slope, of its square and of a price. */
  freshness: { trend: 0.5, power: 0.02, average: 0.05 },
  /** A slope whose square is under this is noise, and moves its price less. */
  quiet: 0.01,
  /** All prices take a full step together once their common slope is 1 over this. */
  swelling: 3,
  /** Steps shrink with this power of the time left. */
  cooling: 1.5,
  /** An exact round takes several times as long as a rough one. Even. */
  roundsPerProof: 20,
  /** Without a valid plan, prices would grow until they overflow. */
  mostSizes: 1e9,
  /** Prices are scaled up to a gap of more than this many lots' cost in each cell. */
  shortage: 10,
  /** The last proof has this many times the levels. */
  finerAtTheEnd: 4,
  /** Shor's usual constants. With more prices, a round takes too long. */
  stretching: { mostPrices: 600, stretch: 3, firstStride: 0.3, growth: 1.1, stridesPerGrowth: 3 },
};

/** The sets of routes that prices treat as one. */
export const FAMILIES = {
  /** A set counts if its nearest neighbour is this many times as far as its two halves are from each other. */
  contrast: 1.2,
  /** A premium under this share of its members' own changeovers is not worth their prices. */
  leastPremium: 0.25,
  /** Several members pay for one entry, so each price is about this share of a lot's cost. */
  priceSize: 0.2,
};

/** The prices for leaving a set of routes. */
export const EXITS = {
  /** A round takes the square of this. */
  mostSets: 200,
  /** As a share of the set's cheapest way out. */
  priceSize: 0.3,
  /** About how often a set is entered in a period. */
  entries: 0.2,
};

/** The prices that tie a period's start to the period before. */
export const STARTS = {
  /** As a share of a family's premium. */
  deferredSize: 0.7,
  /** Many lots pay tolls against one stay, so each is this share of a lot's cost. */
  tollSize: 0.03,
};

/** The levels of stock that a product's dynamic program tells apart. */
export const STOCK_GRID = {
  /** Levels are spaced as if they had to cover at least this many of the smallest lots. Closer ones gain little. */
  leastSpan: 5,
  /** A product follows its main families only while it has no more states than this. */
  mostStates: 9,
  /** A rough round looks only a margin of levels beyond those lately reached, whose range shrinks by a share each round. */
  band: { leastMargin: 2, marginShare: 0.007, shrinkage: 0.001 },
};

/** What one unit of work does in the rounds of a search for prices, and what one step of `Meter` does in the joint program. */
export const BOUND_WORK = {
  offers: 5.5e6,
  levels: 1.2e8,
  steps: 1.5e6,
  squaredPrices: 2e8,
  stages: 1e7,
  cellsInAStep: 40,
  pricesInAStep: 8,
};

/** The prices that join stages and machines. Sizes are shares of what the thing priced is roughly worth. */
export const LINKS = {
  stockSize: 1,
  excuseSize: 0.5,
  resourceSize: 1,
  /** At first, a product's components together take this share of its cost of backlog or lost sales. */
  share: 0.6,
  /** A plan's stock is usually off by about so many periods' use. */
  periodsInALot: 1,
  /** A changeover that may span periods is long from this share of a period. */
  longChangeover: 0.25,
};
