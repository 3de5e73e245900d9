import { ModelBuilder, type Term } from "../../model/model-builder.ts";
import { sum } from "../../numbers.ts";
import type { Schedule } from "../../plan/schedule.ts";
import type { Plant, PlantMachine } from "../../problem/plant.ts";
import type { Encoding } from "../parts/formulation.ts";
import { addStockBalance, type Made, type StockBalance } from "../parts/stock-balance.ts";
import { twinsOf } from "../parts/twins.ts";
import { runsInAnyOrder } from "./any-order.ts";
import { connectWalk } from "./connect-walk.ts";
import { type ChoiceColumns, choicesOf, type PeriodFlow } from "./flow-columns.ts";
import { addPeriodFlow } from "./period-flow.ts";
import { wholeGraphs } from "./period-graph.ts";
import { limitResources } from "./shared-resources.ts";
import { decodeWalk, encodeWalk, walksOf } from "./walk.ts";

/** The flow model of a whole plant before its walks are connected: a relaxation, open to more rows. */
export interface OpenFlowModel {
  builder: ModelBuilder;
  flows: PeriodFlow[];
  balance: StockBalance;
}

/** Adds up quantities by product and period. */
export function madeBy(plant: Plant, choices: Pick<ChoiceColumns, "place" | "quantity">[]): Made {
  const terms = plant.products.map(() => plant.periodIds.map((): Term[] => []));
  for (const { place, quantity } of choices)
    terms[place.product][place.period].push([quantity.column, quantity.unit]);
  return (product, period) => terms[product][period];
}

export function openFlowModel(plant: Plant): OpenFlowModel {
  const builder = new ModelBuilder();
  const flows: PeriodFlow[] = [];
  plant.machines.forEach(({ carryover }, machine) => {
    for (const graph of wholeGraphs(plant, machine)) {
      const before = carryover && graph.period > 0 ? flows.at(-1) : undefined;
      flows.push(addPeriodFlow(builder, plant, graph, before));
    }
  });
  limitResources(builder, plant, flows);
  const choices = flows.flatMap(choicesOf);
  return { builder, flows, balance: addStockBalance(builder, plant, madeBy(plant, choices)) };
}

/** The schedule of whole values whose walks are connected. */
export function decodeFlowModel(
  plant: Plant,
  { flows, balance }: OpenFlowModel,
  values: ArrayLike<number>,
): Schedule {
  return {
    lots: flows.flatMap((flow) => decodeWalk(plant, flow, values)),
    deliveries: balance.decodeDeliveries(values),
    ...balance.decodeLostSales(values),
  };
}

/** About how many columns the open model has, without building it. */
export function flowColumns({ machines, periods }: Plant): number {
  const inACell = (machine: PlantMachine): number => {
    const nodes = new Set(twinsOf(machine).leaderOf).size;
    const arcs = runsInAnyOrder(machine) ? 2 : machine.spans ? 2 * nodes : nodes;
    return machine.routes.length + nodes * (2 + arcs);
  };
  return periods * sum(machines.map(inACell));
}

/** Connects the walks, which makes the model exact. */
export function closeFlowModel(plant: Plant, open: OpenFlowModel): Required<Encoding> {
  const { builder, flows, balance } = open;
  for (const flow of flows) connectWalk(builder, flow, plant.machines[flow.graph.machine].maxLots);
  const model = builder.build();
  return {
    model,
    decode: (values) => decodeFlowModel(plant, open, values),
    encode(schedule: Schedule): Float64Array | undefined {
      const values = new Float64Array(model.columns.cost.length).fill(NaN);
      const walks = walksOf(plant, schedule);
      balance.encodeDeliveries(schedule, values);
      const fits = flows.every((flow) =>
        encodeWalk(plant, flow, walks[flow.graph.machine][flow.graph.period], values),
      );
      return fits ? values : undefined;
    },
  };
}
