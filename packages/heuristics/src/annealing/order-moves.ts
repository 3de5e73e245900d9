import type { Editor, Move } from "./editor.ts";
import { NO_LOT } from "./timetable.ts";
import { continuesFreely, DECLINED } from "./working-plan.ts";

const PICKING_TRIES = 4;

/** An order of the region that is accepted, or one that is not; -1 if none turns up. */
function anyOrder({ region, random, plan }: Editor, accepted: boolean): number {
  for (let tries = region.orders.length > 0 ? PICKING_TRIES : 0; tries > 0; tries--) {
    const order = random.pick(region.orders);
    if ((plan.deliveryOf(order) !== DECLINED) === accepted) return order;
  }
  return -1;
}

/** The latest cell up to `period` in which some machine can make the product as things stand, or -1. */
function latestSource({ plant, timetable }: Editor, product: number, period: number): number {
  for (let t = period; t >= 0; t--) {
    for (const machine of plant.products[product].machines) {
      const { routes, routeOf } = plant.machines[machine];
      const cell = machine * plant.periods + t;
      const route = routeOf[product];
      if (timetable.find(cell, route) !== NO_LOT) return cell;
      if (timetable.openingSetup(cell) === route && continuesFreely(routes[route])) return cell;
    }
  }
  return -1;
}

/** Delivers an order, with a new lot for each product that has none before it, and now and then for others. */
function deliverWithLots(editor: Editor, order: number, period: number): void {
  const { plant, random, timetable } = editor;
  editor.plan.deliver(order, period);
  const eagerness = random.chance(0.5) ? 0 : random.fraction();
  for (const { product } of plant.orders[order].lines) {
    const { machines, initialNet } = plant.products[product];
    if (machines.length === 0) continue;
    const source = latestSource(editor, product, period);
    const isNeeded =
      source < 0
        ? initialNet <= 0 || random.chance(0.5)
        : timetable.periodOf(source) < period && random.chance(eagerness);
    if (!isNeeded) continue;
    const machine = random.pick(machines);
    const made = random.chance(0.75) ? period : Math.max(0, period - editor.distance());
    editor.place(machine * plant.periods + made, plant.machines[machine].routeOf[product]);
  }
}

/** Takes an order out, and mostly the lots that made no more than it took. */
function withdrawWithLots(editor: Editor, order: number): void {
  const { plan, plant, timetable, random } = editor;
  const period = plan.deliveryOf(order);
  for (const { product, quantity } of plant.orders[order].lines) {
    const cell = latestSource(editor, product, period);
    if (cell < 0) continue;
    const route = timetable.machineAt(cell).routeOf[product];
    const slot = timetable.find(cell, route);
    const made = plan.sizer.quantity(
      plan.sizer.model.makeArcs((cell / plant.periods) | 0, timetable.periodOf(cell)) + route,
    );
    if (slot !== NO_LOT && made <= quantity * (1 + 1e-9) && random.chance(0.9)) timetable.remove(slot);
  }
  plan.deliver(order, DECLINED);
}

function accept(editor: Editor): boolean {
  const order = anyOrder(editor, false);
  if (order < 0) return false;
  const { first, last } = editor.plant.orders[order];
  deliverWithLots(editor, order, editor.random.integer(first, last));
  return true;
}

function decline(editor: Editor): boolean {
  const order = anyOrder(editor, true);
  if (order < 0 || editor.plant.orders[order].required) return false;
  withdrawWithLots(editor, order);
  return true;
}

function exchange(editor: Editor): boolean {
  return decline(editor) && accept(editor);
}

function redeliver(editor: Editor): boolean {
  const order = anyOrder(editor, true);
  if (order < 0) return false;
  const { first, last } = editor.plant.orders[order];
  const period = editor.random.integer(first, last);
  if (period === editor.plan.deliveryOf(order)) return false;
  if (editor.random.chance(0.5)) withdrawWithLots(editor, order);
  deliverWithLots(editor, order, period);
  return true;
}

export const ORDER_MOVES: readonly Move[] = [accept, decline, exchange, redeliver];
