import { type Model, type Plant, RowBuilder, supports } from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import { type Cut, type Cuttable, type Separator, valueOf } from "./cut.ts";
import { demandCuts } from "./demand-cuts.ts";
import { loopCuts } from "./loop-cuts.ts";
import { minimumLotCuts } from "./minimum-lot-cuts.ts";
import { orderedProducts } from "./net-demand.ts";
import { orderCuts } from "./order-cuts.ts";
import { DEMAND_CUTS, LOOP_CUTS, MINIMUM_LOT_CUTS, ORDER_CUTS } from "./support.ts";

/** The rounds end when the last few together gain less than this share of what all of them have. */
const STALL = { rounds: 3, share: 0.01 };

function separatorsOf(plant: Plant, { flows, products, deliver }: Cuttable): Separator[] {
  const ordered = orderedProducts(plant);
  const [demand, order, minimumLot, loop] = [DEMAND_CUTS, ORDER_CUTS, MINIMUM_LOT_CUTS, LOOP_CUTS].map(
    (cuts) => supports(cuts, plant),
  );
  const byProduct = products.flatMap((columns) => {
    const isOrdered = ordered.has(columns.product);
    return [
      ...(demand ? [demandCuts(plant, columns, isOrdered)] : []),
      ...(order && isOrdered ? [orderCuts(plant, columns, deliver)] : []),
      ...(minimumLot && !isOrdered ? [minimumLotCuts(plant, columns)] : []),
    ];
  });
  return [...byProduct, ...(loop ? flows.map(loopCuts) : [])];
}

function relaxed(model: Model): Model {
  return { ...model, columns: { ...model.columns, integer: new Uint8Array(model.columns.integer.length) } };
}

function writeCuts(rows: RowBuilder, cuts: Cut[]): void {
  for (const { terms, least } of cuts) rows.atLeast({ kind: "cut" }, terms, least);
}

function hasStalled(bounds: number[]): boolean {
  const [first, earlier, last] = [bounds[0], bounds.at(-1 - STALL.rounds), bounds.at(-1)!];
  return earlier !== undefined && last - earlier <= STALL.share * (last - first);
}

export interface Tightening {
  /** Cuts to begin with. */
  known?: Cut[];
  mostRounds: number;
  secondsLeft(): number;
  onBound?(bound: number): void;
}

/**
 * Raises the linear relaxation by rounds of cuts. Adds to the model the cuts that hold the last bound up, and
 * returns them. The bound is `Infinity` if nothing meets the cuts.
 */
export async function tighten(
  context: TaskContext,
  open: Cuttable,
  { known = [], mostRounds, secondsLeft, onBound }: Tightening,
): Promise<{ bound: number; cuts: Cut[] }> {
  const separators = separatorsOf(context.plant, open);
  const session = context.open(relaxed(open.builder.build()));
  const added: Cut[] = [];
  const bounds: number[] = [];
  let [binding, found] = [known, known];
  do {
    const rows = new RowBuilder();
    writeCuts(rows, found);
    session.addRows(rows.buildRows());
    added.push(...found);
    const { reason, values, objective } = await session.solve({ timeLimit: secondsLeft() });
    if (reason === "infeasible") bounds.push(Infinity);
    if (reason !== "optimal" || !values) break;
    onBound?.(objective);
    bounds.push(objective);
    binding = added.filter(({ terms, least }) => valueOf(terms, values) < least + 1e-6);
    found = separators.flatMap((separate) => separate(values));
  } while (found.length > 0 && bounds.length < mostRounds && !hasStalled(bounds));
  session.dispose();
  writeCuts(open.builder, binding);
  return { bound: bounds.at(-1) ?? -Infinity, cuts: binding };
}
