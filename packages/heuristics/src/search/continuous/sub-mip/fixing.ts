// Sub-MIPs for plants whose rules tie products and machines together beyond a period's time: components, crews and runs
// across periods. No part of such a plant stands alone, so the whole model is solved with most of its setups fixed.
import {
  closeFlowModel,
  type Encoding,
  type Model,
  openFlowModel,
  type Plant,
  type Schedule,
  twinsOf,
} from "@lotsmith/core";
import type { TaskContext } from "../../../run/task.ts";
import { addChangeCosts } from "../../shared/change-costs.ts";
import { SUB_MIP } from "../../tuning/continuous.ts";
import { cuttableFlowModel } from "../bound/cut.ts";
import { tighten } from "../bound/tighten.ts";
import type { Freedom } from "./neighbourhoods.ts";

const encodings = new WeakMap<Plant, Required<Encoding>>();

/** With its cuts, which each worker finds once. They go by rounds and not by the clock, so all workers have the same. */
async function wholeEncoding(context: TaskContext): Promise<Required<Encoding>> {
  const { plant } = context;
  if (encodings.has(plant)) return encodings.get(plant)!;
  const open = openFlowModel(plant);
  addChangeCosts(open.builder, plant, open.flows);
  await tighten(context, cuttableFlowModel(plant, open), { mostRounds: SUB_MIP.cutRounds });
  const encoding = closeFlowModel(plant, open);
  encodings.set(plant, encoding);
  return encoding;
}

/** Outside the free choices, setups and deliveries stay as they are, and so do the sequences of periods with none. */
function withRestFixed(plant: Plant, model: Model, start: Float64Array, { routes, orders }: Freedom): Model {
  const { kinds, kind, machine, period, product, order } = model.columns.tags!;
  const free = routes.map((cells, m) =>
    cells.map((own) => new Set(Array.from(own, (route) => twinsOf(plant.machines[m]).leaderOf[route]))),
  );
  const isFixed = (column: number): boolean => {
    const [m, t] = [machine[column], period[column]];
    switch (kinds[kind[column]]) {
      case "deliver":
        return !orders.has(order[column]);
      case "setup":
        // What is carried in from a free period must be able to change with it.
        return (
          !free[m][t].has(plant.machines[m].routeOf[product[column]]) &&
          !(followsFree(m, t) && !isEntered(column))
        );
      case "changeover":
        return free[m][t].size === 0 && !followsFree(m, t);
      default:
        return false;
    }
  };
  const followsFree = (m: number, t: number): boolean =>
    plant.machines[m].carryover && t > 0 && free[m][t - 1].size > 0;
  const placeOf = (column: number): string => `${machine[column]} ${period[column]} ${product[column]}`;
  const entered = new Set(
    [...start.keys()]
      .filter((column) => start[column] > 0 && kinds[kind[column]] === "changeover")
      .map(placeOf),
  );
  const isEntered = (column: number): boolean => entered.has(placeOf(column));
  const fixed = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, column) => (isFixed(column) ? start[column] : bound));
  return {
    ...model,
    columns: { ...model.columns, lower: fixed(model.columns.lower), upper: fixed(model.columns.upper) },
  };
}

/** Undefined if the model cannot hold the schedule. */
export async function fixedModel(
  context: TaskContext,
  schedule: Schedule,
  freedom: Freedom,
): Promise<(Encoding & { start: Float64Array }) | undefined> {
  const { model, encode, decode } = await wholeEncoding(context);
  const start = encode(schedule);
  return start && { model: withRestFixed(context.plant, model, start, freedom), decode, start };
}
