import { CLEAN, type PlantMachine } from "@lotsmith/core";

/** Cost only breaks ties between orders that take the same time. */
const COST_WEIGHT = 1e-6;
/** Finite, so that an order with fewer forbidden changeovers still compares as better. */
const FORBIDDEN = 1e4;

/** From a route, or `CLEAN`, to a route. */
export type Effort = (from: number, to: number) => number;

function largestOf(matrix: number[][]): number {
  return matrix.flat().reduce((most, value) => (value < Infinity && value > most ? value : most), 0);
}

/** What both papers' sequencing minimises: changeover time, then cost. An allowed changeover weighs about 1 at most. */
export function changeoverEffort({ changeoverTime, changeoverCost }: PlantMachine): Effort {
  const [longest, dearest] = [largestOf(changeoverTime), largestOf(changeoverCost)];
  const perTime = longest > 0 ? 1 / longest : 0;
  const perCost = dearest > 0 ? (longest > 0 ? COST_WEIGHT : 1) / dearest : 0;
  return (from, to) => {
    if (from === CLEAN) return 0;
    const cost = changeoverCost[from][to];
    return cost === Infinity ? FORBIDDEN : perTime * changeoverTime[from][to] + perCost * cost;
  };
}
