import { CLEAN, type Schedule, type ScheduledLot } from "@lotsmith/core";
import { continuesFreely, DECLINED, type WorkingPlan } from "./working-plan.ts";

/** Makes the plan follow a schedule's sequence and deliveries, at quantities no dearer than the schedule's own. */
export function loadSchedule(plan: WorkingPlan, schedule: Schedule): void {
  const { plant, timetable, sizer } = plan;
  const enter = (): void => {
    for (let cell = 0; cell < plant.machines.length * plant.periods; cell++) timetable.fill(cell, []);
    for (const { machine, period, product } of schedule.lots) {
      timetable.insert(
        timetable.end(machine * plant.periods + period),
        plant.machines[machine].routeOf[product],
      );
    }
    const delivered = new Map(schedule.deliveries.map(({ order, period }) => [order, period]));
    plant.orders.forEach(({ required, last }, order) =>
      plan.deliver(order, delivered.get(order) ?? (required ? last : DECLINED)),
    );
  };
  const known = new Float64Array(sizer.model.network.arcs);
  for (const { machine, period, product, quantity } of schedule.lots) {
    known[sizer.model.makeArcs(machine, period) + plant.machines[machine].routeOf[product]] += quantity;
  }
  // The first basis belongs to no plan, so a failed attempt must not undo its making.
  if (plan.journal.mark() > 0) settleFirstBasis(plan);
  enter();
  if (plan.settleAnyway(known)) return;
  enter();
  plan.settleAnyway();
}

function settleFirstBasis(plan: WorkingPlan): void {
  if (!plan.settleAnyway())
    throw new Error("the sizing program has no solution, which its penalties should prevent");
}

function lotsOfCell(plan: WorkingPlan, machine: number, period: number): ScheduledLot[] {
  const { plant, timetable, sizer } = plan;
  const { routes, maxLots, mustStart } = plant.machines[machine];
  const cell = machine * plant.periods + period;
  const opening = timetable.openingSetup(cell);
  const sequence = Array.from({ length: timetable.count(cell) }, (_, k) =>
    timetable.route(timetable.start(cell) + k),
  );
  const continues = opening !== CLEAN && continuesFreely(routes[opening]) && sequence.length < maxLots;
  if (continues) sequence.unshift(opening);
  const lots = sequence.map((route, k): ScheduledLot => {
    const quantity = k === 0 && route === opening ? 0 : routes[route].minLot;
    return { machine, period, product: routes[route].product, quantity };
  });
  // Each new lot has its minimum; the route's last lot in the period takes the rest.
  for (const route of new Set(sequence)) {
    const own = lots.filter((_, k) => sequence[k] === route);
    const rest = own.reduce(
      (left, lot) => left - lot.quantity,
      sizer.quantity(sizer.model.makeArcs(machine, period) + route),
    );
    if (rest > 1e-10 * sizer.model.productScale[routes[route].product]) own.at(-1)!.quantity += rest;
  }
  const isNeeded = mustStart && period === 0 && lots.length === 1;
  return continues && lots[0].quantity === 0 && !isNeeded ? lots.slice(1) : lots;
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
