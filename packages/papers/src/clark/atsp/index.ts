import { type Formulation, WHOLE_PLANT_REFUSED } from "@lotsmith/core";
import { buildAtsp } from "./atsp-model.ts";

export { type AtspEncoding, buildAtsp } from "./atsp-model.ts";
export type { Routing } from "./routing.ts";

/** Clark, Morabito and Toso's two models. Narrower than the rules: a product has one lot a period at most. */
export const atsp: Formulation = {
  name: "atsp",
  support: {
    "continuous time": "narrowed",
    "discrete time": "refused",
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
  build: (plant) => buildAtsp(plant, "ordered"),
};
