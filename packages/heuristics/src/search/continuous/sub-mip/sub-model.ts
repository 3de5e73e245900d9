import {
  addPeriodFlow,
  addStockBalance,
  connectWalk,
  decodeWalk,
  encodeWalk,
  madeBy,
  ModelBuilder,
  type PeriodFlow,
  type Place,
  type Plant,
  type Random,
  type Schedule,
  type Walk,
} from "@lotsmith/core";
import type { Cuttable } from "../bound/cut.ts";
import { choiceTables } from "./cut-columns.ts";
import { addFixedPeriod, type FixedPeriod } from "./fixed-period.ts";
import { narrowGraphs } from "./narrow-graphs.ts";
import type { Freedom } from "./neighbourhoods.ts";
import { partOfPlant } from "./part-of-plant.ts";
import { resizableAmong } from "./resizable-lots.ts";

/** The schedule to improve, in the forms that building a model needs. */
export interface Current {
  schedule: Schedule;
  walks: Walk[][];
  netStock: number[][];
}

export interface SubModel extends Cuttable {
  /** The current schedule. */
  start: Float64Array;
  decode(values: ArrayLike<number>): Schedule;
}

function addOpenPeriods(
  builder: ModelBuilder,
  plant: Plant,
  walks: Walk[][],
  freedom: Freedom,
  random: Random,
): PeriodFlow[] {
  return plant.machines.flatMap(({ carryover, maxLots }, machine) => {
    let before: PeriodFlow | undefined;
    return narrowGraphs(plant, machine, walks[machine], freedom, random).flatMap((graph) => {
      before = graph && addPeriodFlow(builder, plant, graph, carryover ? before?.end : undefined);
      if (before) connectWalk(builder, before, maxLots);
      return before ?? [];
    });
  });
}

function placesOf({ lots }: Walk): Place[] {
  return [
    ...new Map(lots.map(({ machine, period, product }) => [product, { machine, period, product }])).values(),
  ];
}

function addFixedPeriods(
  builder: ModelBuilder,
  plant: Plant,
  fixedWalks: Walk[],
  choose: (places: Place[]) => Set<Place>,
): FixedPeriod[] {
  const places = fixedWalks.map(placesOf);
  const resizable = choose(places.flat());
  return fixedWalks.map((walk, k) =>
    addFixedPeriod(
      builder,
      plant,
      walk,
      places[k].filter((place) => resizable.has(place)),
    ),
  );
}

/**
 * The flow model over what is free. Fixed sequences have no arcs, and lots far from the free choices are constants.
 */
export function subModel(
  plant: Plant,
  { schedule, walks, netStock }: Current,
  freedom: Freedom,
  { size, random }: { size: number; random: Random },
): SubModel {
  const builder = new ModelBuilder();
  const flows = addOpenPeriods(builder, plant, walks, freedom, random);
  const walkOf = ({ graph }: PeriodFlow): Walk => walks[graph.machine][graph.period];
  const openWalks = new Set(flows.map(walkOf));
  const openChoices = flows.flatMap((flow) => flow.choices);
  const fixed = addFixedPeriods(
    builder,
    plant,
    walks.flat().filter((walk) => !openWalks.has(walk)),
    (places) =>
      resizableAmong(
        plant,
        places,
        openChoices.map((choice) => choice.place),
        size,
        random,
      ),
  );

  const choices = [...openChoices, ...fixed.flatMap((period) => period.choices)];
  const orders = [...freedom.orders];
  const lines = orders.flatMap((order) => plant.orders[order].lines);
  const products = [
    ...new Set([...choices.map((choice) => choice.place), ...lines].map(({ product }) => product)),
  ];
  const kept = schedule.deliveries.filter(({ order }) => !freedom.orders.has(order));
  const lots = fixed.flatMap((period) => period.settled);
  const part = partOfPlant(plant, products, orders, { lots, deliveries: kept, netStock });
  const made = madeBy(plant, choices);
  const balance = addStockBalance(builder, part, (k, period) => made(products[k], period));

  const choicesOf = choiceTables(builder, plant, walks, {
    open: openChoices,
    resized: fixed.flatMap((period) => period.choices),
  });
  const freeProducts = new Set(
    openChoices.filter((choice) => !choice.required).map((choice) => choice.place.product),
  );

  const start = new Float64Array(builder.columnCount).fill(NaN);
  for (const flow of flows) encodeWalk(flow, walkOf(flow), start);
  for (const period of fixed) period.encode(start);
  const due = new Map(schedule.deliveries.map(({ order, period }) => [order, period]));
  balance.deliver.forEach((columns, k) =>
    columns.forEach((column, offset) => {
      start[column] = Number(k >= orders.length || due.get(orders[k]) === part.orders[k].first + offset);
    }),
  );
  return {
    builder,
    flows,
    products: products.flatMap((product, k) =>
      freeProducts.has(product)
        ? { product, choices: choicesOf(product), stock: balance.stock[k], backlog: balance.backlog[k] }
        : [],
    ),
    deliver: plant.orders.map((_, order) => balance.deliver[orders.indexOf(order)] ?? []),
    start,
    decode: (values) => ({
      lots: [
        ...flows.flatMap((flow) => decodeWalk(plant.machines[flow.graph.machine], flow, values)),
        ...fixed.flatMap((period) => period.decode(values)),
      ].sort((a, b) => a.machine - b.machine || a.period - b.period),
      deliveries: [
        ...kept,
        ...balance
          .decodeDeliveries(values)
          .flatMap(({ order, period }) => (order < orders.length ? { order: orders[order], period } : [])),
      ],
    }),
  };
}
