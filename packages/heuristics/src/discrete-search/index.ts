import { type Plant, refuseFeatures } from "@lotsmith/core";
import type { Method, Run } from "../run/method.ts";
import type { Activity } from "./activity.ts";
import { annealAfresh, annealFromBest, annealing, annealInWindows, windowAnnealing } from "./anneal/index.ts";
import { beamsByMachine, pricesAndBeams } from "./beam/index.ts";
import { relaxationSize } from "./beam/relaxation.ts";
import { beamSearch, lagrangianBound, machineBeamSearch } from "./beam/tasks.ts";
import { plainBound } from "./plain-bound.ts";
import { Portfolio } from "./portfolio.ts";
import { branchAndCut, proof, relaxationWithCuts } from "./solver/proof.ts";
import { windowMip, windowMips } from "./solver/windows.ts";

/** Work by which the beam search has ended most searches, before the solver is even loaded. */
const BEAM_HEAD_START = 0.5;

function activitiesFor(plant: Plant): Activity[] {
  const size = relaxationSize(plant);
  if (size === Infinity) {
    return [
      annealFromBest(2),
      annealAfresh(3),
      beamsByMachine(plant, 2),
      annealInWindows(2),
      proof(plant, 3),
      windowMips(1.5),
    ];
  }
  // Prices know nothing of the warehouse, and a beam can miss every valid plan: the solver covers both cases.
  const hasWarehouse = plant.warehouseCapacity.some(Number.isFinite);
  return [
    annealFromBest(0.5),
    annealAfresh(0.5),
    ...pricesAndBeams(plant, size, 4),
    annealInWindows(0.5),
    proof(plant, 1, ({ run, workDone }) => workDone > BEAM_HEAD_START && (hasWarehouse || !run.best)),
  ];
}

/** What `auto` runs in discrete time. */
export const discreteSearch: Method = {
  name: "auto",
  options: ["workLimit"],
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
  validate: (plant) => refuseFeatures(plant, "the discrete search", ["continuous time"]),
  solve(run: Run): Promise<void> {
    run.proveBound(plainBound(run.plant));
    return new Portfolio(run, activitiesFor(run.plant)).search();
  },
};
