import { ModelBuilder, type Term } from "../../model/model-builder.ts";
import type { Schedule } from "../../plan/schedule.ts";
import type { Plant } from "../../problem/plant.ts";
import type { Encoding } from "../parts/formulation.ts";
import { addStockBalance, type Made, type StockBalance } from "../parts/stock-balance.ts";
import { connectWalk } from "./connect-walk.ts";
import { addPeriodFlow, type PeriodFlow, type ChoiceColumns } from "./period-flow.ts";
import { wholeGraphs } from "./period-graph.ts";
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
      const before = carryover && graph.period > 0 ? flows.at(-1)!.end : undefined;
      flows.push(addPeriodFlow(builder, plant, graph, before));
    }
  });
  const choices = flows.flatMap((flow) => flow.choices);
  return { builder, flows, balance: addStockBalance(builder, plant, madeBy(plant, choices)) };
}

/** Connects the walks, which makes the model exact. */
export function closeFlowModel(plant: Plant, { builder, flows, balance }: OpenFlowModel): Required<Encoding> {
  for (const flow of flows) connectWalk(builder, flow, plant.machines[flow.graph.machine].maxLots);
  const model = builder.build();
  return {
    model,
    decode: (values) => ({
      lots: flows.flatMap((flow) => decodeWalk(plant.machines[flow.graph.machine], flow, values)),
      deliveries: balance.decodeDeliveries(values),
    }),
    encode(schedule: Schedule): Float64Array | undefined {
      const values = new Float64Array(model.columns.cost.length).fill(NaN);
      const walks = walksOf(plant, schedule);
      balance.encodeDeliveries(schedule, values);
      const fits = flows.every((flow) =>
        encodeWalk(flow, walks[flow.graph.machine][flow.graph.period], values),
      );
      return fits ? values : undefined;
    },
  };
}
