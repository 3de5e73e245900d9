import { CLEAN, type Plant, type PlantMachine, type PlantProduct, type ScheduledLot } from "@lotsmith/core";

/** All the machines' lots in some periods, with what a worker must know of the rest. Plain data. */
export interface TimeWindow {
  first: number;
  /** The period after its last. */
  end: number;
  /** In the whole plant's periods. */
  lots: ScheduledLot[];
  /** By machine: the routes of the lots just before and just after, or `CLEAN` where there is none. */
  routesBefore: number[];
  routesAfter: number[];
  /** By product: the net stock that it starts with. */
  openingStock: Float64Array;
  /** By product: the stock that later periods count on, or if negative, the backlog that they make up. */
  handedOn: Float64Array;
}

type Slicer = (values: number[]) => number[];

/** Most of a plant's rows are one shared row of zeros, and stay so. */
function slicerFor({ first, end }: TimeWindow): Slicer {
  const slices = new Map<number[], number[]>();
  return (values) => slices.get(values) ?? slices.set(values, values.slice(first, end)).get(values)!;
}

function productWithin(
  product: PlantProduct,
  opening: number,
  handedOn: number,
  slice: Slicer,
): PlantProduct {
  const demand = [...slice(product.demand)];
  demand[demand.length - 1] += Math.max(0, handedOn);
  let madeUpLater = Math.max(0, -handedOn);
  for (let period = demand.length - 1; period >= 0 && madeUpLater > 0; period--) {
    const left = Math.min(madeUpLater, Math.max(0, demand[period]));
    demand[period] -= left;
    madeUpLater -= left;
  }
  const safetyStock = slice(product.safetyStock);
  return {
    ...product,
    demand,
    initialNet: opening + madeUpLater,
    // What is handed on includes it.
    safetyStock: handedOn !== 0 && safetyStock.at(-1)! > 0 ? safetyStock.with(-1, 0) : safetyStock,
    maxStock: slice(product.maxStock),
    losable: slice(product.losable),
  };
}

function machineWithin(machine: PlantMachine, first: number, before: number, slice: Slicer): PlantMachine {
  const keepsStart = first === 0 || (machine.carryover && before === CLEAN);
  return {
    ...machine,
    capacity: slice(machine.capacity),
    overtimeLimit: slice(machine.overtimeLimit),
    overtimeCost: slice(machine.overtimeCost),
    initialRoute: keepsStart ? machine.initialRoute : machine.carryover ? before : CLEAN,
    routes: machine.routes.map((route) => ({
      ...route,
      first: route.first - first,
      last: route.last - first,
      perPeriod: slice(route.perPeriod),
      pinned: slice(route.pinned),
      changeCost: slice(route.changeCost),
    })),
  };
}

/** The window as a plant of its own. It is only for drafts, which read no `problem` and may miss a rule. */
export function plantWithin(whole: Plant, window: TimeWindow): Plant {
  const { first, end, routesBefore, openingStock, handedOn } = window;
  const slice = slicerFor(window);
  return {
    ...whole,
    periods: end - first,
    periodIds: whole.periodIds.slice(first, end),
    warehouseCapacity: slice(whole.warehouseCapacity),
    products: whole.products.map((product, p) => productWithin(product, openingStock[p], handedOn[p], slice)),
    machines: whole.machines.map((machine, m) => machineWithin(machine, first, routesBefore[m], slice)),
    resources: whole.resources.map((resource) => ({ ...resource, capacity: slice(resource.capacity) })),
  };
}

export function shifted(lots: ScheduledLot[], periods: number): ScheduledLot[] {
  return lots.map(({ machine, period, product, quantity }) => ({
    machine,
    period: period + periods,
    product,
    quantity,
  }));
}
