import { type Plant, supports } from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import {
  type Cut,
  type CutLoopOptions,
  runCutLoop,
  type Separator,
  writeCuts,
} from "../../shared/cut-loop.ts";
import { BOUND_STAGES } from "../../tuning/bound.ts";
import type { Cuttable } from "./cut.ts";
import { demandCuts } from "./demand-cuts.ts";
import { loopCuts } from "./loop-cuts.ts";
import { minimumLotCuts } from "./minimum-lot-cuts.ts";
import { Echelons } from "./needs.ts";
import { orderCuts } from "./order-cuts.ts";
import { salesOf } from "./sales.ts";
import { DEMAND_CUTS, LOOP_CUTS, MINIMUM_LOT_CUTS, ORDER_CUTS } from "./support.ts";

/** Finds every kind of cut that holds for the plant. */
export function separatorOf(plant: Plant, { flows, products, deliver }: Cuttable): Separator {
  const echelons = new Echelons(plant, products);
  const sales = salesOf(plant, products, deliver);
  const [demand, order, minimumLot, loop] = [DEMAND_CUTS, ORDER_CUTS, MINIMUM_LOT_CUTS, LOOP_CUTS].map(
    (cuts) => supports(cuts, plant),
  );
  const byProduct = products.flatMap((columns) => {
    if (columns.choices.length === 0) return [];
    const isOrdered = echelons.isOrdered[columns.product];
    return [
      ...(demand ? [demandCuts(plant, columns, echelons)] : []),
      ...(order ? [orderCuts(plant, columns, sales(columns.product))] : []),
      ...(minimumLot && !isOrdered ? [minimumLotCuts(plant, columns, echelons)] : []),
    ];
  });
  const byCell = loop ? flows.filter((flow) => !flow.graph.isUnordered).map(loopCuts) : [];
  const separators = [...byProduct, ...byCell];
  return (values) => separators.flatMap((separator) => separator(values));
}

function hasStalled(bounds: number[]): boolean {
  const [first, earlier, last] = [bounds[0], bounds.at(-1 - BOUND_STAGES.stall.rounds), bounds.at(-1)!];
  return earlier !== undefined && last - earlier <= BOUND_STAGES.stall.share * (last - first);
}

/**
 * Raises the linear relaxation by rounds of cuts. Adds to the model the cuts that hold the last bound up, and
 * returns them. The bound is `Infinity` if nothing meets the cuts.
 */
export async function tighten(
  context: TaskContext,
  open: Cuttable,
  options: CutLoopOptions,
): Promise<{ bound: number; cuts: Cut[]; values?: Float64Array }> {
  const separate = separatorOf(context.plant, open);
  const { bounds, binding, values } = await runCutLoop(context, open.builder.build(), separate, {
    ...options,
    hasStalled,
  });
  writeCuts(open.builder, binding);
  return { bound: bounds.at(-1) ?? -Infinity, cuts: binding, values };
}
