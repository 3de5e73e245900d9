import { clamp, type PlantProduct, sum } from "@lotsmith/core";

/** Just inside what the rules let a product be short. */
const TOLERANCE = 0.99e-6;

/** How much of a product has been made so far, counted in a unit that divides every lot. */
export interface StockLevels {
  unit: number;
  /** The levels that a lot adds, by turn: each period has a turn for each machine that makes the product. */
  step: number[];
  /** From this level on, all that is made is surplus. */
  top: number;
  /** By period, the least level that the rules allow at its end. */
  need: number[];
  /** By period, the demand so far less the initial stock. */
  short: number[];
}

/** Ends on a tiny number if the two have no common unit, which then gives too many levels to use. */
function commonUnit(a: number, b: number): number {
  return b <= 1e-10 * a ? a : commonUnit(b, Math.abs(a - b * Math.round(a / b)));
}

/** `deliveries` are periods that allow no backlog, whatever it would cost. Demand may be negative. */
export function stockLevels(
  product: PlantProduct,
  lotSizes: number[],
  deliveries: number[] = [],
): StockLevels {
  const unit = lotSizes.reduce(commonUnit, 0) || 1;
  const step = lotSizes.map((size) => Math.round(size / unit));
  let total = -product.initialNet;
  const short = product.demand.map((due) => (total += due));
  const wanted = Math.max(...short.map((quantity, t) => quantity + product.safetyStock[t]));
  let least = 0;
  const need = short.map((quantity, t) => {
    if (product.backlogCost < Infinity && !deliveries.includes(t)) return least;
    const slack = TOLERANCE * Math.max(1, quantity + Math.max(0, product.initialNet));
    return (least = Math.max(least, Math.ceil((quantity - slack) / unit)));
  });
  return { unit, step, top: clamp(Math.ceil(wanted / unit - 1e-9), 0, sum(step)), need, short };
}

/** What a level costs in one period. Where it must never be late, `need` keeps it out of the negative part. */
function periodCost(product: PlantProduct, levels: StockLevels, period: number, level: number): number {
  const { holdingCost, backlogCost, safetyStock, shortfallCost } = product;
  const net = level * levels.unit - levels.short[period];
  const stock = net >= 0 || backlogCost === Infinity ? net * holdingCost : -net * backlogCost;
  return stock + (safetyStock[period] > 0 ? Math.max(0, safetyStock[period] - net) * shortfallCost : 0);
}

/**
 * Charges stock costs to the lots that cause them: `record` is told what a lot in `turn`, made at `level`, adds
 * to the cost of its period and all later ones. Returns the cost of making nothing.
 */
export function chargeLots(
  product: PlantProduct,
  levels: StockLevels,
  record: (turn: number, level: number, cost: number) => void,
): number {
  const { top, step, unit, need } = levels;
  const machines = step.length / need.length;
  const toEnd = new Float64Array(top + 1);
  for (let period = need.length - 1; period >= 0; period--) {
    for (let level = 0; level <= top; level++) toEnd[level] += periodCost(product, levels, period, level);
    const surplusCost = unit * product.holdingCost * (need.length - period);
    for (let turn = period * machines; turn < (period + 1) * machines; turn++) {
      for (let level = 0; level <= top; level++) {
        const reached = Math.min(top, level + step[turn]);
        record(turn, level, toEnd[reached] - toEnd[level] + (level + step[turn] - reached) * surplusCost);
      }
    }
  }
  return toEnd[0];
}
