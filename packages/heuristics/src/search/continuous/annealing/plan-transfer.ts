import { CLEAN, type Plant, type Schedule, type ScheduledLot, sum } from "@lotsmith/core";
import type { Penalties } from "../sizing/sizing-network.ts";
import { continuesFreely } from "./cell-tally.ts";
import { DECLINED, WorkingPlan } from "./working-plan.ts";

function withSequenceOf(plant: Plant, penalties: Penalties, { lots, deliveries }: Schedule): WorkingPlan {
  const plan = new WorkingPlan(plant, penalties);
  for (const { machine, period, product } of lots) {
    const slot = plan.timetable.end(machine * plant.periods + period);
    plan.timetable.insert(slot, plant.machines[machine].routeOf[product]);
  }
  const delivered = new Map(deliveries.map(({ order, period }) => [order, period]));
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
  for (const { machine, period, product, quantity } of schedule.lots) {
    known[model.makeArcs(machine, period) + plant.machines[machine].routeOf[product]] += quantity;
  }
  if (guided.settleAnyway(known)) return guided;
  // The schedule's own quantities no longer fit the plant.
  const unguided = withSequenceOf(plant, penalties, schedule);
  if (unguided.settleAnyway()) return unguided;
  throw new Error("the sizing program found no solution, which its penalties should prevent");
}

/** The cell's lots in running order, detours written out, each at the least that it may be. */
function leastLots({ timetable }: WorkingPlan, cell: number): { route: number; quantity: number }[] {
  const { routes, maxLots } = timetable.machineAt(cell);
  const opening = timetable.openingSetup(cell);
  const sequence: number[] = [];
  for (let slot = timetable.start(cell); slot < timetable.end(cell); slot++) {
    sequence.push(...(timetable.detourTo(slot)?.via ?? []), timetable.route(slot));
  }
  if (opening !== CLEAN && continuesFreely(routes[opening]) && sequence.length < maxLots)
    sequence.unshift(opening);
  return sequence.map((route, k) => ({
    route,
    quantity: k === 0 && route === opening ? 0 : routes[route].minLot,
  }));
}

function lotsOfCell(plan: WorkingPlan, machine: number, period: number): ScheduledLot[] {
  const { plant, timetable, sizer } = plan;
  const { routes, mustStart } = plant.machines[machine];
  const cell = machine * plant.periods + period;
  const lots = leastLots(plan, cell);
  // What is made beyond the minimum lots goes to the route's last lot in the period.
  for (const route of new Set(lots.map((lot) => lot.route))) {
    const own = lots.filter((lot) => lot.route === route);
    const rest =
      sizer.quantity(sizer.model.makeArcs(machine, period) + route) - sum(own.map((lot) => lot.quantity));
    if (rest > 1e-10 * sizer.model.productScale[routes[route].product]) own.at(-1)!.quantity += rest;
  }
  const isIdleCarryOver = lots[0]?.route === timetable.openingSetup(cell) && lots[0].quantity === 0;
  if (
    isIdleCarryOver &&
    !(mustStart && period === 0 && lots.length === 1) &&
    continuesFreely(routes[lots[0].route])
  )
    lots.shift();
  return lots.map(({ route, quantity }) => ({ machine, period, product: routes[route].product, quantity }));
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
  };
}
