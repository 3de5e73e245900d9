import { CLEAN, type Plant, type Schedule, type ScheduledLot, splitIntoLots } from "@lotsmith/core";
import type { Penalties } from "../sizing/sizing-network.ts";
import { continuesFreely } from "./cell-tally.ts";
import { DECLINED, WorkingPlan } from "./working-plan.ts";

function withSequenceOf(plant: Plant, penalties: Penalties, { lots, deliveries }: Schedule): WorkingPlan {
  const plan = new WorkingPlan(plant, penalties);
  for (const { machine, period, product } of lots) {
    const slot = plan.timetable.end(machine * plant.periods + period);
    plan.timetable.insert(slot, plant.machines[machine].routeOf[product]);
    // A lot that finds no room is left out, and the other cells are still filled.
    plan.timetable.overflowed = false;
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
    sequence.length < maxLots
  )
    sequence.unshift(opening);
  return sequence;
}

function lotsOfCell(plan: WorkingPlan, machine: number, period: number): ScheduledLot[] {
  const { plant, timetable, sizer } = plan;
  const { routes, mustStart } = plant.machines[machine];
  const cell = machine * plant.periods + period;
  const opening = timetable.openingSetup(cell);
  const sequence = sequenceOf(plan, cell);
  const firstArc = sizer.model.makeArcs(machine, period);
  const quantities = splitIntoLots(plant.machines[machine], opening, sequence, (route) =>
    sizer.quantity(firstArc + route),
  );
  const lots = sequence.map((route, k) => ({
    machine,
    period,
    product: routes[route].product,
    quantity: quantities[k],
  }));
  const isIdleCarryOver =
    sequence[0] === opening && quantities[0] === 0 && continuesFreely(routes[opening], period);
  const mustStay = mustStart && period === 0 && lots.length === 1;
  return isIdleCarryOver && !mustStay ? lots.slice(1) : lots;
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
