import {
  addPeriodFlow,
  connectWalk,
  decodeWalk,
  encodeWalk,
  madeBy,
  ModelBuilder,
  type PeriodFlow,
  type Place,
  type Plant,
  type Random,
  roomTaken,
  type Schedule,
  type Walk,
} from "@lotsmith/core";
import type { Cuttable } from "../bound/cut.ts";
import { choiceTables } from "./cut-columns.ts";
import { addFixedPeriod, type FixedPeriod } from "./fixed-period.ts";
import { narrowGraphs } from "./narrow-graphs.ts";
import type { Freedom } from "./neighbourhoods.ts";
import { resizableAmong } from "./resizable-lots.ts";
import { addStockSide } from "./stock-side.ts";
import { addChangeCosts } from "../../shared/change-costs.ts";

/** The schedule to improve, in the forms that building a model needs. */
export interface Current {
  schedule: Schedule;
  walks: Walk[][];
  netStock: number[][];
}

/** How many choices are free, and the chance that settles what else may change. */
export interface Draw {
  size: number;
  random: Random;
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
      before = graph && addPeriodFlow(builder, plant, graph, carryover ? before : undefined);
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

/** Every walk that is not open, with the quantities near the open ones free to change. */
function addFixedPeriods(
  builder: ModelBuilder,
  plant: Plant,
  walks: Walk[][],
  flows: PeriodFlow[],
  { size, random }: Draw,
): FixedPeriod[] {
  const open = new Set(flows.map(({ graph }) => walks[graph.machine][graph.period]));
  const fixed = walks.flat().filter((walk) => !open.has(walk));
  const places = fixed.map(placesOf);
  const openPlaces = flows.flatMap((flow) => flow.choices.map((choice) => choice.place));
  const resizable = resizableAmong(plant, places.flat(), openPlaces, size, random);
  return fixed.map((walk, k) =>
    addFixedPeriod(
      builder,
      plant,
      walk,
      places[k].filter((place) => resizable.has(place)),
    ),
  );
}

function distinctProducts(uses: { product: number }[]): number[] {
  return [...new Set(uses.map(({ product }) => product))];
}

/** By period, the warehouse room that the other products leave. */
function roomLeftFor(plant: Plant, products: number[], netStock: number[][]): number[] {
  const own = new Set(products);
  const taken = roomTaken(
    plant,
    netStock.map((nets, product) => (own.has(product) ? [] : nets)),
  );
  return plant.warehouseCapacity.map((room, period) => Math.max(0, room - taken[period]));
}

/**
 * The flow model over what is free. Fixed sequences have no arcs, and lots far from the free choices are constants.
 * Every index here is the whole plant's.
 */
export function subModel(
  plant: Plant,
  { schedule, walks, netStock }: Current,
  freedom: Freedom,
  draw: Draw,
): SubModel {
  const builder = new ModelBuilder();
  const flows = addOpenPeriods(builder, plant, walks, freedom, draw.random);
  addChangeCosts(builder, plant, flows);
  const fixed = addFixedPeriods(builder, plant, walks, flows, draw);
  const open = flows.flatMap((flow) => flow.choices);
  const resized = fixed.flatMap((period) => period.choices);
  const sized = [...open, ...resized];

  const orders = [...freedom.orders];
  const lines = orders.flatMap((order) => plant.orders[order].lines);
  const products = distinctProducts([...sized.map((choice) => choice.place), ...lines]);
  const around = {
    lots: fixed.flatMap((period) => period.settled),
    deliveries: schedule.deliveries.filter(({ order }) => !freedom.orders.has(order)),
    room: roomLeftFor(plant, products, netStock),
  };
  const stockSide = addStockSide(builder, plant, { products, orders, made: madeBy(plant, sized) }, around);

  const choicesOf = choiceTables(builder, plant, walks, { open, resized });
  const free = new Set(open.filter((choice) => !choice.required).map((choice) => choice.place.product));

  const start = new Float64Array(builder.columnCount).fill(NaN);
  for (const flow of flows) encodeWalk(plant, flow, walks[flow.graph.machine][flow.graph.period], start);
  for (const period of fixed) period.encode(start);
  stockSide.encode(schedule.deliveries, start);
  return {
    builder,
    flows,
    products: products
      .filter((product) => free.has(product))
      .map((product) => ({ product, choices: choicesOf(product), ...stockSide.stockOf(product) })),
    deliver: plant.orders.map((_, order) => stockSide.deliveryOf(order)),
    start,
    decode: (values) => ({
      lots: [
        ...flows.flatMap((flow) => decodeWalk(plant, flow, values)),
        ...fixed.flatMap((period) => period.decode(values)),
      ].sort((a, b) => a.machine - b.machine || a.period - b.period),
      deliveries: [...around.deliveries, ...stockSide.decode(values)],
    }),
  };
}
