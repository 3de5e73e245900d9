import { type Formulation, WHOLE_PLANT_REFUSED } from "@lotsmith/core";
import { buildSmallBucket } from "./small-bucket-model.ts";

export { type BigBucketEncoding, buildBigBucket, type ChangeoverCut } from "./big-bucket-model.ts";

/** Pedroso's Model 2. Narrower than the rules: a period is cut into equal subperiods of one product each. */
export const smallBucket: Formulation = {
  name: "small-bucket",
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
  build: buildSmallBucket,
};
