import { type Plant, refuseFeatures, runsInAnyOrder, supports, usesFeature } from "@lotsmith/core";
import type { Method, Run } from "../../run/method.ts";
import type { JobSource } from "../../run/portfolio/job.ts";
import { Portfolio } from "../../run/portfolio/portfolio.ts";
import { scoreSchedule } from "../shared/solve-encoding.ts";
import { PORTFOLIO, SHARED_ANNEALS } from "../tuning/continuous.ts";
import { DRAFTS, STAGED_DRAFTS } from "../tuning/drafts.ts";
import { firstPlan } from "./annealing/first-plan.ts";
import { livesOnOrders } from "./annealing/order-moves.ts";
import { choicesIn } from "./annealing/region.ts";
import { reheating } from "./annealing/reheating.ts";
import { ANNEALING } from "./annealing/support.ts";
import { breakingTies, tieAnnealing } from "./annealing/tie-anneal.ts";
import { annealing, annealingStage, drafting } from "./annealing/whole-anneal.ts";
import {
  firstPlans,
  freshAnneals,
  freshDrafts,
  longDrafts,
  packings,
  reheats,
} from "./jobs/annealing-jobs.ts";
import { BOUND_TASKS, boundSources } from "./jobs/bound-jobs.ts";
import { jointTurns } from "./jobs/joint-jobs.ts";
import { marketSources } from "./jobs/market-jobs.ts";
import { Population } from "./jobs/population.ts";
import { hasSubMips, subMip, subMips } from "./jobs/sub-mip-jobs.ts";
import { breakTies } from "./jobs/tie-rounds.ts";
import { firstDraft } from "./drafting/first-draft.ts";
import { isLargeAndStaged } from "./drafting/stages.ts";
import { isWalkedInFamilies } from "./drafting/walks/walkable.ts";
import { isLarge } from "./jobs/division.ts";
import { LargePlantJobs } from "./jobs/large-plant-jobs.ts";
import { hasJointProgram, jointPlanning } from "./joint/index.ts";
import { hasMarket } from "./market/support.ts";
import { marketTree } from "./market/tree-task.ts";
import { isPackable, packing } from "./packing/index.ts";
import { cooling, redrafting, sizing } from "./parts/cutout-tasks.ts";
import { PARTS } from "./parts/support.ts";
import { windowDrafting } from "./parts/window-task.ts";
import { selecting } from "./selection/index.ts";
import { sharedAnneals } from "./jobs/shared-anneals.ts";
import { sharedDrafts } from "./jobs/shared-drafts.ts";
import { isShortRun, singleRestarts } from "./jobs/short-run.ts";
import { needsRent } from "./annealing/warehouse-rent.ts";

type Shares = typeof PORTFOLIO.shares;

/** Whether a draft ends better than an anneal of the same length. */
function isBetterDrafted(plant: Plant): boolean {
  const [choices, { any, inFamilies }] = [choicesIn(plant), DRAFTS.leastChoicesToLead];
  if (usesFeature(plant, "components") || livesOnOrders(plant)) return false;
  return choices >= any || (choices >= inFamilies && isWalkedInFamilies(plant));
}

function usualShares(plant: Plant): Shares {
  const isPlain = plant.machines.every(runsInAnyOrder) && !usesFeature(plant, "components");
  return isPlain ? PORTFOLIO.sharesWithoutSequences : PORTFOLIO.shares;
}

/** The work that finds plans of a new shape. */
function restarts(
  { plant, threads }: Run,
  population: Population,
  shares: Shares,
  favoursDrafts: boolean,
): JobSource[] {
  const hasMany = threads >= SHARED_ANNEALS.fewestThreads;
  const anneals = freshAnneals(plant, population, shares.annealing);
  if (favoursDrafts && hasMany) return [sharedDrafts(plant, population, threads), anneals];
  if (favoursDrafts) return [anneals, longDrafts(plant, population, shares.drafts)];
  return [
    hasMany && !needsRent(plant) && !hasMarket(plant) ? sharedAnneals(plant, population, threads) : anneals,
    freshDrafts(plant, population, shares.drafts),
    ...(isPackable(plant) ? [packings(plant, population, PORTFOLIO.packingShare)] : []),
  ];
}

function searchWhole(run: Run): Promise<void> {
  const { plant } = run;
  const favoursDrafts = isBetterDrafted(plant);
  const shares = favoursDrafts ? PORTFOLIO.sharesWhereDraftsLead : usualShares(plant);
  const population = new Population(run.threads);
  const isShort = !favoursDrafts && isShortRun(run);
  return new Portfolio(run, [
    firstPlans(plant, population, isShort),
    ...(hasJointProgram(plant) ? [jointTurns(run, population)] : []),
    ...(hasMarket(plant) ? marketSources(run, population) : []),
    ...boundSources(run, {
      onRelaxation: (relaxation) => (population.relaxation = relaxation),
      hasMarket: hasMarket(plant),
    }),
    ...(isShort ? [singleRestarts(population)] : []),
    ...restarts(run, population, shares, favoursDrafts),
    reheats(plant, population, shares.reheating),
    ...(hasSubMips(plant) ? [subMips(run, population, shares.subMips)] : []),
  ]).search();
}

function searchByDrafts(run: Run): Promise<void> {
  const { plant } = run;
  const { shares } = PORTFOLIO;
  const population = new Population(run.threads);
  const mayReheat = choicesIn(plant) <= STAGED_DRAFTS.mostChoicesToReheat || run.start !== undefined;
  return new Portfolio(run, [
    firstPlans(plant, population),
    ...boundSources(run),
    longDrafts(plant, population, shares.annealing),
    ...(mayReheat ? [reheats(plant, population, shares.reheating)] : []),
  ]).search();
}

async function searchInParts(run: Run): Promise<void> {
  const jobs = new LargePlantJobs(run);
  await new Portfolio(run, [jobs, ...boundSources(run)]).search();
  jobs.finish();
}

/** Valid where all demand may be late or lost. */
const makingNothing: Method["lastResort"] = (plant) => {
  const idle = scoreSchedule(plant, { lots: [], deliveries: [] });
  return idle && { name: "making nothing", schedule: idle.schedule };
};

/** What `auto` runs in continuous time. */
export const continuousSearch: Method = {
  name: "auto",
  options: ["workLimit", "changeCost"],
  tasks: [
    breakingTies(firstPlan),
    breakingTies(annealing),
    breakingTies(annealingStage),
    breakingTies(drafting),
    breakingTies(packing),
    breakingTies(selecting),
    breakingTies(jointPlanning),
    breakingTies(reheating),
    breakingTies(subMip),
    ...BOUND_TASKS,
    marketTree,
    tieAnnealing,
    firstDraft,
    redrafting,
    windowDrafting,
    cooling,
    sizing,
  ],
  validate: (plant) => refuseFeatures(plant, "the default search", ANNEALING),
  async solve(run) {
    if (isLarge(run.plant) && supports(PARTS, run.plant)) await searchInParts(run);
    else await (isLargeAndStaged(run.plant) ? searchByDrafts(run) : searchWhole(run));
  },
  lastResort: makingNothing,
  breakTies,
};
