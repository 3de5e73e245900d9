import type { Formulation } from "@lotsmith/core";
import type { Method } from "@lotsmith/heuristics";
import { microPeriod } from "./araujo/micro-period/index.ts";
import { relaxAndFix } from "./araujo/relax-and-fix/index.ts";
import { atsp } from "./clark/atsp/index.ts";
import { subtourElimination, subtourPatching } from "./clark/subtours/index.ts";
import { cuttingPlanes } from "./gicquel/cutting-planes.ts";
import { lotThenSequence } from "./pedroso/lot-then-sequence/index.ts";
import { smallBucket } from "./pedroso/small-bucket/index.ts";
import { clsd } from "./soler/clsd/index.ts";
import { fixAndOptimize } from "./soler/fix-and-optimize/index.ts";
import { neighborhoodSearch } from "./soler/neighborhood-search/index.ts";
import { threePhase } from "./soler/three-phase.ts";

/** Gicquel's is `discrete` in core, since it is the exact model of discrete time. */
export const PAPERS_FORMULATIONS: readonly Formulation[] = [microPeriod, atsp, clsd, smallBucket];

export const PAPERS_METHODS: readonly Method[] = [
  relaxAndFix,
  fixAndOptimize,
  neighborhoodSearch,
  threePhase,
  subtourElimination,
  subtourPatching,
  cuttingPlanes,
  lotThenSequence,
];
