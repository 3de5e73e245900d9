import type { Formulation } from "@lotsmith/core";
import { buildSmallBucket } from "./small-bucket-model.ts";

export {
  type BigBucketEncoding,
  buildBigBucket,
  type ChangeoverCut,
  type Loading,
} from "./big-bucket-model.ts";

/** Pedroso's Model 2. Narrower than the rules: a period is cut into equal subperiods of one product each. */
export const smallBucket: Formulation = {
  name: "small-bucket",
  unsupported: ["discrete time"],
  isExact: () => false,
  build: buildSmallBucket,
};
