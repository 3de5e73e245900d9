import {
  CLEAN,
  isOpenIn,
  listLots,
  type Plant,
  type Schedule,
  type ScheduledLot,
  statedLosses,
  twinsOf,
} from "@lotsmith/core";
import type { Penalties } from "../sizing/layout.ts";
import { continuesFreely } from "./cell-tally.ts";
import { listingOf } from "./listing.ts";
import { DECLINED, WorkingPlan } from "./working-plan.ts";

function withSequenceOf(plant: Plant, penalties: Penalties, schedule: Schedule): WorkingPlan {
  const plan = new WorkingPlan(plant, penalties);
  const { routes, stops } = listingOf(plant, schedule);
  routes.forEach((listed, cell) => {
    plan.timetable.fill(cell, listed);
    plan.timetable.setStops(cell, stops[cell] === 1);
    // A lot that finds no room is left out, and the other cells are still filled.
    plan.timetable.overflowed = false;
  });
  const delivered = new Map(schedule.deliveries.map(({ order, period }) => [order, period]));
  plant.orders.forEach(({ required, last }, order) =>
    plan.deliver(order, delivered.get(order) ?? (required ? last : DECLINED)),
  );
  if (penalties.rent) plan.sizer.relaxBatches();
  return plan;
}

/** A working plan with a schedule's sequence and deliveries, at quantities no dearer than the schedule's own. */
export function takeUp(plant: Plant, penalties: Penalties, schedule: Schedule): WorkingPlan {
  const guided = withSequenceOf(plant, penalties, schedule);
  const { model } = guided.sizer;
  const known = new Float64Array(model.network.arcs);
  schedule.lots.forEach(({ machine, period, product, quantity }, k) => {
    const [route, previous] = [plant.machines[machine].routeOf[product], schedule.lots[k - 1]];
    known[model.makeArcs(machine, period) + route] += quantity;
    const repeats = model.links.cells[machine * plant.periods + period]?.repeats.get(route);
    const follows =
      previous?.machine === machine && previous.period === period && previous.product === product;
    if (repeats && follows) known[repeats.arc]++;
  });
  if (guided.settleFirst(known)) return guided;
  // The schedule's own quantities no longer fit the plant.
  const unguided = withSequenceOf(plant, penalties, schedule);
  if (unguided.settleFirst()) return unguided;
  throw new Error("the sizing program found no solution, which its penalties should prevent");
}

/** The routes of the cell's lots in running order, with detours and a free continued lot written out. */
function sequenceOf({ timetable }: WorkingPlan, cell: number): number[] {
  const { routes, maxLots } = timetable.machineAt(cell);
  const opening = timetable.openingSetup(cell);
  const sequence: number[] = [];
  for (let slot = timetable.start(cell); slot < timetable.end(cell); slot++)
    sequence.push(...(timetable.detourTo(slot)?.via ?? []), timetable.route(slot));
  if (
    opening !== CLEAN &&
    continuesFreely(routes[opening], timetable.periodOf(cell)) &&
    isOpenIn(routes[opening], timetable.periodOf(cell)) &&
    !timetable.stops(cell) &&
    sequence.length < maxLots
  )
    sequence.unshift(opening);
  return sequence;
}

function lotsOfCell(plan: WorkingPlan, machine: number, period: number): ScheduledLot[] {
  const { plant, timetable, sizer, links } = plan;
  const cell = machine * plant.periods + period;
  const opening = timetable.openingSetup(cell);
  const firstArc = sizer.model.makeArcs(machine, period);
  return listLots(plant, {
    machine,
    period,
    opening,
    sequence: sequenceOf(plan, cell),
    totalOf: (route) => sizer.quantity(firstArc + route),
    followersOf: twinsOf(plant.machines[machine]).followersOf,
    paysToStay: opening !== CLEAN && !continuesFreely(plant.machines[machine].routes[opening], period),
    owed: plant.machines[machine].spans ? links!.owed(cell, opening) : undefined,
  });
}

function lostSalesOf({ plant, sizer: { model, simplex } }: WorkingPlan): Pick<Schedule, "lostSales"> {
  return statedLosses(
    plant,
    (product, period) =>
      simplex.flow.values[model.stock.lostArcs.get(model.stockNode(product, period))!] *
      model.productScale[product],
  );
}

export function scheduleOf(plan: WorkingPlan): Schedule {
  const { machines, periodIds, orders } = plan.plant;
  return {
    lots: machines.flatMap((_, machine) =>
      periodIds.flatMap((__, period) => lotsOfCell(plan, machine, period)),
    ),
    deliveries: orders
      .map((_, order) => ({ order, period: plan.deliveryOf(order) }))
      .filter(({ period }) => period !== DECLINED),
    ...lostSalesOf(plan),
  };
}
