import { networkSize, type Plant, refuseFeatures, supports } from "@lotsmith/core";
import type { Method, Run } from "../../run/method.ts";
import type { JobSource, Situation } from "../../run/portfolio/job.ts";
import { BEAMS, WINDOW_MIPS } from "../tuning/discrete.ts";
import { annealAfresh, annealFromBest, annealing, annealInWindows, windowAnnealing } from "./anneal/index.ts";
import { beamsByMachine, pricesAndBeams } from "./beam/index.ts";
import { relaxationSize } from "./beam/relaxation.ts";
import { beamSearch, lagrangianBound, machineBeamSearch } from "./beam/tasks.ts";
import { plainBound } from "./plain-bound.ts";
import { Portfolio } from "../../run/portfolio/portfolio.ts";
import { branchAndCut, proof, relaxationWithCuts } from "./solver/proof.ts";
import { rootWork } from "./solver/solver-work.ts";
import { windowMip, windowMips } from "./solver/windows.ts";
import { DISCRETE_SEARCH, PLAIN_BOUND } from "./shared/support.ts";
import { breakTiesByMip } from "../shared/tie-mip.ts";
import { TIES } from "../tuning/continuous.ts";
import { hasAnchor } from "../shared/change-costs.ts";

/** The numbers are shares of the workers. `size` is that of the relaxation, and `root` the work of the solver's. */
function beamFirst(plant: Plant, size: number, root: number): JobSource[] {
  // Prices know nothing of the warehouse, and a beam can miss every valid plan: then the solver is wanted early.
  const hasWarehouse = plant.warehouseCapacity.some(Number.isFinite);
  const wantsSolver = ({ run, workDone }: Situation): boolean =>
    workDone > BEAMS.headStart + (hasWarehouse || !run.best ? 0 : 4 * root);
  return [
    annealFromBest(0.5),
    annealAfresh(0.5),
    ...pricesAndBeams(plant, size, 4),
    annealInWindows(0.5),
    proof(plant, 1, wantsSolver),
  ];
}

function annealingFirst(plant: Plant, size: number, root: number): JobSource[] {
  const hasPrices = size < Infinity;
  // Prices give about the bound of the solver's root, far sooner, so the solver waits until it can add to that.
  const wantsSolver = ({ run, workDone }: Situation): boolean =>
    !hasPrices || workDone > (run.best ? root : 0);
  return [
    annealFromBest(2),
    annealAfresh(3),
    ...(hasPrices ? pricesAndBeams(plant, size, 2) : []),
    beamsByMachine(plant, 2),
    annealInWindows(2),
    proof(plant, 3, wantsSolver),
    windowMips(1.5),
  ];
}

function sourcesFor(plant: Plant): JobSource[] {
  const size = relaxationSize(plant);
  const suitsBeam = size < Infinity && plant.machines.length === 1;
  const sources = (suitsBeam ? beamFirst : annealingFirst)(plant, size, rootWork(networkSize(plant)));
  // Only the solver sees the cost of change. The others bring valid plans and the bound.
  return hasAnchor(plant) ? [windowMips(WINDOW_MIPS.shareWithAnchor), ...sources] : sources;
}

/** What `auto` runs in discrete time. */
export const discreteSearch: Method = {
  name: "auto",
  options: ["workLimit", "changeCost"],
  tasks: [
    annealing,
    windowAnnealing,
    lagrangianBound,
    beamSearch,
    machineBeamSearch,
    windowMip,
    relaxationWithCuts,
    branchAndCut,
  ],
  validate: (plant) => refuseFeatures(plant, "the discrete search", DISCRETE_SEARCH),
  solve(run: Run): Promise<void> {
    if (supports(PLAIN_BOUND, run.plant)) run.proveBound(plainBound(run.plant));
    return new Portfolio(run, sourcesFor(run.plant)).search();
  },
  breakTies: async (run) => void (await breakTiesByMip(run, TIES.mipWork.alone)),
};
