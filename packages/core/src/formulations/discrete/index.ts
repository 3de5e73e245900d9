import type { Formulation } from "../parts/formulation.ts";
import { buildDiscreteModel } from "./discrete-model.ts";

export * from "./discrete-model.ts";
export * from "./lot-rules.ts";
export * from "./setup-network.ts";
import { WHOLE_PLANT_REFUSED } from "../../problem/features.ts";

export const discrete: Formulation = {
  name: "discrete",
  support: {
    "continuous time": "refused",
    "discrete time": "modelled",
    "several machines": "modelled",
    orders: "modelled",
    "a warehouse limit": "modelled",
    "whole batches": "modelled",
    "safety stock": "modelled",
    overtime: "modelled",
    "an initial product": "modelled",
    "machines without carry-over": "modelled",
    "machines that must start": "modelled",
    "a limit on lots per period": "modelled",
    "forbidden changeovers": "modelled",
    "minimum lots": "modelled",
    "setup times or costs": "modelled",
    "pinned lots": "modelled",
    ...WHOLE_PLANT_REFUSED,
  },
  build: (plant) => buildDiscreteModel(plant),
};
