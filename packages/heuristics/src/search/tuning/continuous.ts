// What steers the search in continuous time. A value here changes how soon a plan or a bound is found, never whether
// it is true. Tolerances stay beside the arithmetic that needs them.
import { between } from "./between.ts";

/** Sharing out the work. */
export const PORTFOLIO = {
  /** Claims on the workers before what each has found is counted, as measured to pay over many plants. */
  shares: { annealing: 10, drafts: 3, reheating: 3, subMips: 1.5 },
  /** On one stage where lots run in any order, a short draft ends as well as a long anneal, and crossing many pays. */
  sharesWithoutSequences: { annealing: 10, drafts: 25, reheating: 10, subMips: 1.5 },
  /** Beside those, where periods can be packed. */
  packingShare: 25,
  /** See `DRAFTS.leastChoicesToLead`. */
  sharesWhereDraftsLead: { annealing: 4, drafts: 25, reheating: 5, subMips: 1.5 },
  /** About what one core does in a second, so that a unit of work is one. */
  stepsPerWork: 9e6,
  /** Building the sizing program, which is most of a short job. */
  stepsToSetUpAnArc: 14,
};

/** The plans that the workers share. */
export const POPULATION = {
  /** Enough different plans to lend parts, and few enough that each is worked on. */
  fewestMembers: 8,
  /** Each donor is sent with the job and laid out again. With many workers, half of their plans are. */
  fewestDonors: 6,
};

/** What scales the penalties for breaking a rule. */
export const SEVERITY = {
  /** Without a valid plan nothing else counts, while mild penalties only help a little. */
  rise: 4,
  ease: 1.1,
  /** Higher penalties would drown the real costs in rounding. */
  most: 1e6,
  /** An anneal that met no valid plan ends by trying penalties this much higher, for this share more work at most. */
  mending: 64,
  shareForMending: 0.2,
  /** More would only delay the proof that a plant has no valid plan. */
  firstPlanRetries: 3,
};

/** Anneals of the whole plant. */
export const ANNEALS = {
  /** Work for each choice in the plant: a larger plant needs more moves to cool as well. */
  workPerChoice: { first: 4e-5, draft: 1.5e-3, second: 8e-4, decent: 3e-3, ample: 0.04, polish: 2e-4 },
  /** In melting temperatures. The best heat differs between plants, so it is drawn. */
  heat: between(0.7, 2),
  /** Where moves are slow, no anneal has enough of them to rebuild a melted plan. */
  heatWhereSlow: between(0.12, 0.4),
  /** And so few end that their share could not grow by what they find. */
  claimWhereSlow: 2.5,
  /** The longest anneal's share of a worker's time, unless the plant needs more to be annealed decently. */
  usualShare: 0.25,
  /** Anneals differ in length, so that the workers do not all end together. */
  lengthSpread: between(0.4, 1),
  /** Each anneal is this much longer than the last, so the short ones cost little in all. */
  growth: 2.5,
  /** An anneal that would leave less than this many times its length is the last, and takes this share of the rest. */
  lastStretch: 2.5,
  lastShare: 0.9,
  /** A shorter job is mostly the cost of sending it. */
  leastWork: 0.02,
  /** The share of an anneal in which lots need not be whole batches, since rounding slows every move. */
  relaxedShare: 0.75,
  /** Hot moves for each choice in the plant, after which little is left of the plan that was melted. */
  meltingMoves: 4,
  /** Greedy moves for each choice in the plant, after which a plan has its rough shape. */
  settlingMoves: 2,
  /** A fault that outlasts these needs changes elsewhere too. */
  movesToMendACell: 256,
  /** In melting temperatures. A start is only warmed, so that it keeps its shape. */
  startHeat: 0.15,
  /** What a breach costs whatever its size, in melting temperatures: little while hot, and too much when cold. */
  breachCharge: 0.5,
  /** On a plant of one stage. Where moves take more, anneals are that much longer, and the first is only warm. */
  usualStepsInAMove: 150,
  mostSlownessToMelt: 4,
  /** Reading the clock costs about as much as a move. */
  movesBetweenChecks: 64,
};

/** A run of a second or two, in which an anneal of twice the length ends about 1% cheaper. */
export const SHORT_RUNS = {
  /** For each worker. In a longer run, a planner would wait too long for a better plan than the first. */
  mostWork: 3,
  decentAnneals: 2,
  /** The first plan is made before the code is compiled, so on a slow machine the usual care would take most of the run. */
  firstPlan: { sweeps: 2, movesPerStage: 640 },
  /** Ahead of all other work but the bound's first turn. */
  share: 1000,
  /** In melting temperatures. */
  heat: { plan: 0.6, draft: 0.35 },
  draftingShare: 0.2,
};

/** Measuring a plant's temperatures. */
export const TEMPERATURES = {
  /** When this share of moves climbs a whole temperature, plans are about to lose their shape, on any plant tried. */
  meltingActivity: 0.022,
  /** Coarse steps are enough, since the result is interpolated. */
  heatingFactor: 3,
  /** Enough to see some 25 climbs at the melting point. */
  movesPerStage: 1200,
  /** Where moves are slow, a rough temperature is better than a late one. */
  mostStepsPerStage: 1.5e6,
  /** Spans nine orders of magnitude. */
  mostStages: 20,
  /** Below this share of the melting temperature, hardly a move is accepted. */
  frozen: 1 / 30,
  /** Small costs of stock may melt first, while a sequence stays frozen up to this share of a usual lot's cost. */
  sequencesMelt: 0.35,
  /** And the choice of orders up to this share of a usual revenue. Any colder, an empty plan stays empty. */
  ordersMelt: 0.05,
};

/** Drawing and making moves. */
export const MOVES = {
  /** Enough for the rarest kind of move to keep a card. */
  cards: 256,
  /** Enough for each kind to show what it yields. */
  drawsBetweenDeals: 8192,
  /** Where moves are slow, that many would be most of an anneal. */
  stepsBetweenDeals: 6e6,
  /** What pays changes as the plan cools, so old results fade by this at each deal. */
  memory: 0.95,
  /** The part of the deck that is dealt evenly, so that no kind of move dies out. */
  evenShare: 0.3,
  /** A few blind draws are cheaper than lists of the accepted and the declined orders. */
  pickingTries: 4,
  /** Shortest paths take the cube of this. */
  mostRoutesForDetours: 250,
  /** Gives time a price when detours are chosen, before any plan has set one. */
  changeoversWorthAPeriod: 8,
  /** How often a move takes along the lot of a component or a parent, and how many of one product's at most. */
  chainChance: 0.8,
  relativesInAChain: 3,
  /** The share of those moves that take along only what is on one other machine, but all of that. */
  oneMachineChains: 0.5,
};

/** Crossing plans and annealing one region at a time. */
export const REHEATS = {
  /** Changes to one product that are this many periods apart, or fewer, mostly need each other. */
  patchReach: 2,
  /** Small regions are many and quick; large ones can change more. */
  regionCells: between(4, 64),
  /** In melting temperatures: from a polish to a fresh start. */
  heat: between(0.15, 1),
  /** From a quench to a slow cooling. */
  movesPerChoice: between(10, 120),
  /** The share of the effort that may go to trying parts of other plans as they are. */
  crossingShare: 0.25,
  /** After this many for each donor, the parts that help have been tried. */
  crossingsPerCell: 4,
  /** The share of reheats that begin from another plan's part, and only mend its edges. */
  crossedReheats: 0.25,
};

/** Pricing the warehouse in place of limiting it. */
export const RENT = {
  /** A full warehouse ties every product to every other. With more stock levels than this, that makes moves too slow. */
  mostCoupledStockLevels: 1200,
  /** Each change of rent means sizing the plan afresh. */
  stages: 24,
  /** The rent at most doubles in a stage, so it needs several to get from nothing to its level. */
  fewestFirstStages: 7,
  /** The share of the effort that is annealed with a rent. Moves under the real limit are slow, and only tidy up. */
  rentedShare: 0.95,
};

/** Neighbourhoods for the solver. */
export const SUB_MIP = {
  /** Begins with a size that is mostly solved in time. */
  freeChoices: { first: 32, least: 6 },
  /** A run has only some dozens of sub-MIPs, so a size grows with this power of the time that it left unused. */
  growth: { power: 0.4, least: 1.15, most: 1.8, unfinished: 0.75 },
  /** Multiplies their share. It follows what they find, since on some plants they find most and on others nothing. */
  claim: { first: 3, most: 30, afterGain: 2.5, afterNone: 0.7 },
  /** Within this gap of its relaxation the solver is strong, and the claim stays at least this. */
  tight: { gap: 0.07, claim: 14 },
  /** A kind's chance, beyond its recent rate of success. */
  leastChance: 0.1,
  /** The rate that a kind begins with. Those that compare the plan with others succeed more often. */
  firstSuccess: { blind: 0.2, comparing: 0.8 },
  /** With more, nearly every choice is disputed. */
  mostRivals: 3,
  /** Many short solves gain more than a few long ones. */
  limits: { work: 0.6, seconds: 0.8, nodes: 3 },
  /** Closing the last part of the gap takes long, and another neighbourhood would gain more in that time. */
  gap: 1e-5,
  /** Most of what cuts gain comes in the first rounds. */
  cutRounds: 6,
  /** Good sequences seldom use a dearer changeover, and the model grows with the square of the free routes. */
  cheapestArcs: { alone: 5, besideRivals: 2 },
  /** An order is only worth freeing together with rivals for its time. */
  fewestOrders: 6,
  /** Lots of any amount cost a solver little, so many can stay open. */
  mostContinuous: 400,
  /** Whole batches are integers, so few can. */
  fewestBatched: 30,
  /** One step along a shared product or machine counts as much as this many periods. */
  periodsPerStep: 3,
  /** Choosing setups is the harder step; the rest of the time rounds batches. */
  shareForSetups: 0.7,
  /** Rounding finds its solutions early, and proving them best takes very long. */
  roundingNodes: 20,
  /** Where the whole model is solved with most of it fixed. */
  whole: {
    /** Beyond this, the cuts and presolve alone take longer than many sub-MIPs may. */
    mostColumns: 8000,
    /** From one product with its components to several branches. */
    chainProducts: between(3, 20),
  },
};

/** Telling plans of equal cost apart. */
export const TIES = {
  /** Of the penalties: so high that sizing a valid plan again keeps it valid. */
  severity: 1e3,
  /** Where ties are common, each job's plan gets this share more work, so that a run may end at any time. */
  shareOfAJob: 0.1,
  /** Enough to take out the plainly needless changeovers. */
  leastWorkPerChoice: 1e-5,
  /** In usual changeover times: from where sequences melt to where they freeze. */
  heat: { hot: 0.3, cold: 0.01 },
  /** Once the cost is proved, the first round of anneals. Rounds double while they gain. */
  firstRound: { least: 0.05, perChoice: 2e-4 },
  /** One anneal can be unlucky, so it takes this many rounds without a gain to end. Where cost settles the time, one. */
  patience: 4,
  /** The solver's first turn, which ends the matter on a small plant, its turn after the anneals, and where there are none. */
  mipWork: { first: 0.3, afterAnneals: 1, alone: 3 },
  /** A model with more arcs than this for each unit of work would not get past its root. */
  arcsPerWork: 1000,
  /** Nodes times arcs: stands in for seconds under a work limit. */
  nodeArcsPerWork: 20_000,
};

/** The search of a large plant. */
export const CAMPAIGNS = {
  /** Up to here, restarts of the whole plant do as well, since machines that share many products part badly. */
  leastChoices: { wide: 6000, narrow: 15_000 },
  /** On the scale of `PORTFOLIO.shares`. Its jobs never hand in a whole plan, so they earn no more than this. */
  share: 28,
  /** From this many routes a machine, a plant is wide. */
  wideRoutes: 30,
  /**
   * The share of the cooling that goes to drafting, unless the rest would not reach each machine `fewestAnneals` times;
   * and the heat at which annealing takes over, in melting temperatures.
   */
  styles: {
    wide: { draftingShare: 0.8, fewestAnneals: 10, heat: 0.1, cold: 0.5 },
    narrow: { draftingShare: 0.55, fewestAnneals: 0, heat: 0.2, cold: 1 },
  },
  /** Annealing slows down in a larger part. Drafting does not, and needs a product's other machines in the part. */
  mostPartChoices: { drafting: 70_000, annealing: 13_000 },
  /** Parts differ in size, so that their edges move even when every machine is taken. */
  partSpread: 0.2,
  /** Lots can only change machine inside a part, and in a smaller one half of them are held. */
  fewestMachines: 3,
  /** The first is short, for a good plan early. */
  firstWorkPerChoice: 2e-5,
  /** But it has this many times what sizing the first plan took, or it would be mostly sizing and gain nothing. */
  fewestSizings: 3,
  /** The earlier campaigns together cost a small share of the last. */
  growth: 5,
  /** How often each machine should have its turn in a campaign, so that the parts' edges lie everywhere. */
  rounds: 40,
  /** Of a job. A shorter one is mostly setting up, and in a longer one the edges stay too long. */
  leastWorkPerChoice: 1e-5,
  mostWorkPerChoice: 2e-4,
  /** Of a campaign: under the real limits, to round batches and fit the warehouse. */
  sizingShare: 0.08,
  /** A campaign that is not sized in time is lost, so it keeps this many times what the first plan took, if that is more. */
  sizingMargin: 1.5,
  /** For a cutout's temperatures. On a full plant moves are so slow that it would take a good part of a run. */
  mostWorkToMeasure: 1,
  /** Sizing is slow where the first plan took this many times the least work. */
  slowSizing: 6,
  /** Of a sizing job, where ties are common: what goes on fewer changeovers at the same cost. */
  tieShare: 0.3,
  /** Sizing ends at this share of the frozen temperature. */
  quench: 0.2,
  /** After sizing every part this often, a plan that is still not valid is given up. */
  mostSizings: 8,
  /** Keeps checking whole plans under a tenth of the work. */
  workPerChoiceBetweenOffers: 2e-5,
};

/** Drafting a large plant in windows of time. */
export const WINDOWS = {
  /** Windows take the place of cutouts that leave out more of the other machines that their products could go to. */
  leastOutside: 0.5,
  sampledCutouts: 4,
  /** Lots cannot cross a window's ends, so a shorter one is mostly ends. */
  usualLeastPeriods: 8,
  leastPeriods: 6,
  /** As `CAMPAIGNS.rounds`. Each window is sent every machine's lots, so they are fewer. */
  rounds: 25,
};

/** Anneals that many workers share. */
export const SHARED_ANNEALS = {
  /** With fewer workers there is too little to choose from, and restarts do as well. */
  fewestThreads: 6,
  /** As for the restarts that they replace. */
  share: 10,
  /** The rest go on with the bound, sub-MIPs and reheats. */
  shareOfWorkers: 0.85,
  /** Often enough to drop a plan that has gone astray, and seldom enough that taking one up costs little. */
  stages: 24,
  /** In an anneal too short to be decent, drafts take the place of this many of the first. */
  draftedStages: 10,
  /** With fewer, all soon descend from one plan, which is then as much luck as a single anneal. */
  survivors: 0.5,
  /** In melting temperatures: just hot enough to forget the plan that it starts from. */
  heat: 1.2,
  /** The rest of the run is for merging the survivors' gains. */
  lastShare: 0.88,
};
