import type { Formulation } from "../parts/formulation.ts";
import { closeFlowModel, openFlowModel } from "./flow-model.ts";

export { connectWalk, reachTerms } from "./connect-walk.ts";
export { closeFlowModel, madeBy, type OpenFlowModel, openFlowModel } from "./flow-model.ts";
export { addPeriodFlow, lotColumns, type PeriodFlow, type SetupCell } from "./period-flow.ts";
export { canChangeOver, changeoverOf, nodeOf, type PeriodGraph } from "./period-graph.ts";
export { addQuantity, type Place } from "./quantity.ts";
export { decodeWalk, encodeWalk, type Walk, walksOf } from "./walk.ts";

/** Each machine's period is a walk along changeovers, which may repeat. Exact for continuous time. */
export const flow: Formulation = {
  name: "flow",
  unsupported: ["discrete time"],
  isExact: () => true,
  build: (plant) => closeFlowModel(plant, openFlowModel(plant)),
};
