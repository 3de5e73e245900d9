import {
  type Encoding,
  ModelBuilder,
  type Plant,
  range,
  RowBuilder,
  type Rows,
  type Schedule,
} from "@lotsmith/core";
import { followPeriods } from "../../shared/modelling/follow-periods.ts";
import { Production } from "../../shared/modelling/production.ts";
import { addPeriodGraph, type GraphContext, type PeriodGraph } from "./period-graph.ts";
import { readRouting, type Routing, writeRouting } from "./routing.ts";
import { orderLots, prohibitSubtour } from "./subtour-rows.ts";

/** `decode` leaves subtours out, so it gives a valid plan only where `routings` shows none. */
export interface AtspEncoding extends Required<Encoding> {
  /** The columns of the lot sizes, rising. */
  sizes: number[];
  /** By machine, then period. */
  routings(values: ArrayLike<number>): Routing[];
  /** Rows that prohibit each of these subtours in every period of its machine. */
  prohibit(routings: Routing[]): Rows;
}

function addMachine(context: GraphContext, machine: number): PeriodGraph[] {
  const graphs: PeriodGraph[] = [];
  for (const period of range(context.plant.periods))
    graphs.push(addPeriodGraph(context, { machine, period }, graphs.at(-1)));
  return graphs;
}

function prohibitEverywhere(plant: Plant, graphs: PeriodGraph[][], routings: Routing[]): Rows {
  const rows = new RowBuilder();
  const seen = new Set<string>();
  for (const { machine, subtours } of routings) {
    for (const lots of subtours) {
      const routes = lots
        .map(({ product }) => plant.machines[machine].routeOf[product])
        .sort((a, b) => a - b);
      const key = `${machine}:${routes.join()}`;
      if (!seen.has(key)) for (const graph of graphs[machine]) prohibitSubtour(rows, graph, routes);
      seen.add(key);
    }
  }
  return rows.buildRows();
}

/** Objective (1) and balance (2) over a graph for each machine and period. `relaxed` allows subtours. */
export function buildAtsp(plant: Plant, subtours: "ordered" | "relaxed"): AtspEncoding {
  const builder = new ModelBuilder();
  const production = new Production(builder, plant);
  const graphs = plant.machines.map((_, machine) => addMachine({ builder, plant, production }, machine));
  if (subtours === "ordered") for (const graph of graphs.flat()) orderLots(builder, graph);
  const balance = production.balance();
  const routings = (values: ArrayLike<number>): Routing[] =>
    graphs.flat().map((graph) => readRouting(graph, values));
  return {
    model: builder.build(),
    sizes: graphs.flat().flatMap(({ visits }) => visits.map(({ size }) => size.column)),
    routings,
    prohibit: (found) => prohibitEverywhere(plant, graphs, found),
    decode: (values) => ({
      lots: routings(values).flatMap(({ sequence }) => sequence),
      deliveries: balance.decodeDeliveries(values),
    }),
    encode(schedule: Schedule): Float64Array | undefined {
      const start = new Float64Array(builder.columnCount).fill(NaN);
      balance.encodeDeliveries(schedule, start);
      const fits = followPeriods(plant, schedule, (run) =>
        writeRouting(graphs[run.machine][run.period], plant.machines[run.machine], run, start),
      );
      return fits ? start : undefined;
    },
  };
}
