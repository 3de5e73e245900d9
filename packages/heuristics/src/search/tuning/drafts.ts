// What steers drafts. As in `continuous.ts`, no value here bears on what is true.
import { between } from "./between.ts";

/** Drafts. */
export const DRAFTS = {
  /** In usual costs of a lot. Any hotter only has to be undone; any colder changes nothing. */
  heat: { hot: 0.09, cold: 0.012 },
  /** On a smaller plant of one stage, annealing moves visits and work better, and doing so in a draft gains nothing. */
  leastChoicesToShape: 4000,
  /** Enough for prices to settle roughly. On a large plant each sweep delays the first plan. */
  firstSweeps: { small: 20, large: 8 },
  /** While the run lasts: one sweep can leave periods so overfull that the plan costs several times as much. */
  fewestFirstSweeps: 3,
  /** The time that is kept for checking a first draft, as a share of what it took to begin it and sweep once. */
  handingIn: 0.4,
  /** From here they take the place of most anneals; sooner on a plant whose walks go between families. */
  leastChoicesToLead: { any: 4000, inFamilies: 1000 },
  /** In a restart from a draft: the share of the work, and the heat that follows, in melting temperatures. */
  shareOfARestart: 0.4,
  restartHeat: between(0.15, 0.6),
  /** Restarts end after this many in a row that were further than this from the best plan, and need room for a few. */
  mostMisses: 2,
  nearTheBest: 0.005,
  fewestRestarts: 3,
  /** A draft's steps are this much quicker than those of annealing, by which work is counted. */
  stepsInAStep: 6,
  /** Tries to move stretches of lots in each sweep. More gain little for their time. */
  stretchesPerLot: 0.6,
  /** A load that is a tenth over its period costs half of this, divided by 100, in usual lots. Sizing mends that much cheaply. */
  stiffness: 100,
  /** Shares of that in a long draft. It has sweeps enough for prices to do the work, and lots move more freely under them. */
  softened: { hot: 0.01, cold: 0.15 },
  /** Products answer prices all at once, so larger steps swing. */
  priceStep: 0.1,
  /** Further steps for an excess that lasts on a machine, and that all machines have. At four times these, prices swing. */
  sharedExcess: { lasting: 2, common: 12, fading: 0.85 },
  /** About the share of its products that an overloaded machine leaves behind, and how near to their price those steps go. */
  overload: { shareBehind: 0.1, ofPrice: 0.6 },
  rentStep: 0.5,
  /** How many periods before the last best lot a better one is looked for. More found nothing. */
  lookBack: 1,
};

/** Restarts that many workers share, where drafts lead. */
export const SHARED_DRAFTS = {
  /** As for the restarts that they replace. */
  share: 25,
  /** For each choice: the first restart, the least for an anneal between two merges, and merging one plan. */
  workPerChoice: { first: 3e-4, anneal: 2e-5, merging: 4e-7 },
  /** Of a restart, for the drafts; and of that, for drafting. The anneal that ends each only shows which is best. */
  draftingShare: 0.55,
  shareOfADraft: 0.85,
  /** Each merge has all the other workers wait. */
  mostMerges: 12,
  /** Of the anneals, in melting temperatures, from the first merge to the last. Any hotter, their changes run together. */
  heat: { hot: 0.12, cold: 0.07 },
};

/** Planning a family's products together in a draft. */
export const FAMILY_VISITS = {
  /** The most that a lot inside a family takes, as a share of a usual changeover into it. */
  ownShare: { tight: 0.1, loose: 0.5 },
  /** Of a changeover inside a loose family. If its members differ more, planning them as one does harm. */
  mostUneven: 0.1,
  /** Of nested loose families, the one counts whose share is least when divided by this power of its size. */
  favourOfSize: 0.25,
  /**
   * A member does not join every visit. So it is charged only a share of a lot for each, and for each unit at least a
   * share of what its economic lots would cost. Charging either in full makes visits too rare.
   */
  memberPays: { ofALot: 0.15, ofItsTime: 0.5, ofEconomicLots: 0.25 },
  /** A larger family is visited in nearly every period anyway. */
  mostRoutes: 40,
  /** Of the draft's temperature. The members' own lots add noise too. */
  heat: 0.5,
};

/** Planning a machine's whole walk between its families in a draft. */
export const WALKS = {
  /** Partial walks kept at each step. More sweeps gain more than a wider beam. */
  width: 24,
  /** In usual costs of a lot: how far a partial walk may be behind one that ends its period. */
  slack: 0.15,
  /** How many of a stop's cheapest links tell what a good walk pays for it, if it has three times as many. */
  usualLinks: 3,
  /** In usual costs of a lot, for a visit with nothing to make. Products keep such a bridge only if it saves much. */
  inVain: 0.1,
  /** Of the draft's temperature. */
  heat: 0.5,
  /** In usual costs of a lot. A walk's costs are estimates, so colder sweeps leave the plan to its products. */
  leastHeat: 0.02,
  /** Searches that lose may take this share of a draft's work, and so many times the work of those that win. */
  waste: { ofAll: 0.05, ofWins: 2 },
  /** In usual costs of a lot. Where the cheapest links save less on the mean one, any order of stops will do. */
  leastSaving: 0.15,
  /** The search takes the square of the stops for each period, and its tables the square of the periods for each stop. */
  stops: { least: 3, most: 150 },
  mostTableEntries: 1e6,
};

/** Drafts of plants with components, largest stocks or crews. */
export const STAGED_DRAFTS = {
  /** As `DRAFTS.heat`. A lot is also held in place by those of its parents and components, so it melts later. */
  heat: { hot: 0.45, cold: 0.03 },
  /** From this many choices, a draft of the whole plant beats any anneal of the same length, and takes its place. */
  leastChoices: 4000,
  /** Of such a restart: the first one's work for each choice, the share that is drafting, and the heat that follows. */
  firstWorkPerChoice: 1.5e-4,
  shareOfARestart: 0.65,
  restartHeat: 0.1,
  /** Beyond this, taking a plan up costs many times more than a reheat may. */
  mostChoicesToReheat: 40_000,
  /** In usual lots for a period's use: how far the price of stock that runs out or over moves in a sweep. */
  stockStep: 0.05,
  /** The share of a usual lot that a period's use of a component pays where it has no lot to come from. */
  newLotShare: 0.5,
  /** As `DRAFTS.stiffness`, for each machine that a crew serves. */
  crewStiffness: 100,
  /** Sizing cannot mend changeovers that overrun a crew, so a draft aims a little under its capacity. */
  crewLoad: 0.98,
  /** Adding up a crew's load costs as much as planning a few products. */
  productsBetweenCrewPrices: 4,
};

/** Packing the periods of a machine on which lots run in any order. */
export const PACKING = {
  /** Tails kept for each period. Different widths end in different plans, which can then be crossed. */
  width: between(20, 200),
  /** Sets of lots tried before one tail. Far fewer are, once the beam is full. */
  triesForATail: 200,
  /** How many of a period's lots are tried as the one that carries on from the period before. */
  carriedSetups: 2,
  /** The search for prices of time, and its first steps as a share of a price's size. */
  priceRounds: 200,
  boldness: 0.2,
  /** After a search that runs out of time in some period: the rise in price up to there, of the highest, and its fading after. */
  markUp: { share: 0.5, fading: 0.95 },
  /** Each lot's cost is off by up to this share, since a search without noise would always make the same small errors. */
  noise: between(0.003, 0.04),
  mostTries: 5,
  /** Of a job, for each choice in the plant, of which the anneal that follows has this much. */
  workPerChoice: { job: 4e-4, anneal: 2e-4 },
  /** Of that anneal, in melting temperatures. */
  heat: between(0.04, 0.2),
  /** As `DRAFTS.mostMisses`. */
  mostMisses: 4,
  /** Counting work: in looks at one item, of which this many are a step of annealing. */
  stepsInAStep: 3,
  stepsToPriceALot: 0.2,
  stepsToWeighAnItem: 6,
  stepsToKeepATail: 40,
};
