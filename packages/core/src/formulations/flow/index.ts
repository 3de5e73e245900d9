import type { Formulation } from "../parts/formulation.ts";
import { usefulAmountsAreProved } from "../parts/useful-amounts.ts";
import { closeFlowModel, openFlowModel } from "./flow-model.ts";

export { runsInAnyOrder } from "./any-order.ts";
export { connectWalk, reachTerms } from "./connect-walk.ts";
export {
  closeFlowModel,
  decodeFlowModel,
  flowColumns,
  madeBy,
  type OpenFlowModel,
  openFlowModel,
} from "./flow-model.ts";
export { type ChoiceColumns, choicesOf, lotColumns, type PeriodFlow } from "./flow-columns.ts";
export { addPeriodFlow } from "./period-flow.ts";
export {
  canChangeOver,
  changeoverOf,
  type GraphNode,
  newLotTime,
  nodeOf,
  type PeriodGraph,
} from "./period-graph.ts";
export { addQuantity, type Place } from "./quantity.ts";
export { decodeWalk, encodeWalk, type Walk, walksOf } from "./walk.ts";

/** Each machine's period is a walk along changeovers, which may repeat. Exact for continuous time. */
export const flow: Formulation = {
  name: "flow",
  support: {
    "continuous time": "modelled",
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
    components: "modelled",
    "lead times": "modelled",
    receipts: "modelled",
    "a largest stock": "modelled",
    "lost sales": "modelled",
    "a largest lot": "modelled",
    "routes for some periods only": "modelled",
    "start-ups from clean": "modelled",
    "runs across periods": "modelled",
    "shared resources": "modelled",
  },
  isNarrowFor: (plant) => !usefulAmountsAreProved(plant),
  build: (plant) => closeFlowModel(plant, openFlowModel(plant)),
};
