import { onceFor, type Plant, sum } from "@lotsmith/core";
import { MOVES } from "../../tuning/continuous.ts";
import type { Editor, Move } from "./editor.ts";
import { NO_LOT } from "./timetable.ts";
import { continuesFreely } from "./cell-tally.ts";
import { DECLINED } from "./working-plan.ts";

/** Whether most of what is asked of the plant is in orders. Demand is net of receipts, so it may be negative. */
export const livesOnOrders = onceFor(
  ({ orders, products }: Plant): boolean =>
    sum(orders.flatMap(({ lines }) => lines.map((line) => line.quantity))) >
    Math.max(0, sum(products.map(({ demand }) => sum(demand)))),
);

/** An order of the region that is accepted, or one that is not; -1 if none turns up. */
function anyOrder({ region, random, plan }: Editor, accepted: boolean): number {
  for (let tries = region.orders.length > 0 ? MOVES.pickingTries : 0; tries > 0; tries--) {
    const order = random.pick(region.orders);
    if ((plan.deliveryOf(order) !== DECLINED) === accepted) return order;
  }
  return -1;
}

/** The latest cell up to `period` in which some machine can make the product as things stand, or -1. */
export function latestSource({ plant, timetable }: Editor, product: number, period: number): number {
  for (let t = period; t >= 0; t--) {
    for (const machine of plant.products[product].machines) {
      const { routes, routeOf } = plant.machines[machine];
      const cell = machine * plant.periods + t;
      const route = routeOf[product];
      if (timetable.find(cell, route) !== NO_LOT) return cell;
      if (timetable.openingSetup(cell) === route && continuesFreely(routes[route], t)) return cell;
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
    editor.place(machine * plant.periods + made, plant.machines[machine].routeOf[product], 0);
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

/** An accepted order, if possible one delivered in the period, where it competes for the same time. */
function rivalIn(editor: Editor, period: number): number {
  let rival = -1;
  for (let tries = 2 * MOVES.pickingTries; tries > 0; tries--) {
    rival = anyOrder(editor, true);
    if (rival < 0 || editor.plan.deliveryOf(rival) === period) break;
  }
  return rival;
}

/** Delivers an order in the place of one or two others, which are declined or delivered at another time. */
function displace(editor: Editor, isAccepted: boolean): boolean {
  const { plan, plant, random } = editor;
  const order = anyOrder(editor, isAccepted);
  if (order < 0) return false;
  const period = random.integer(plant.orders[order].first, plant.orders[order].last);
  const vacated = plan.deliveryOf(order);
  if (period === vacated) return false;
  if (isAccepted) withdrawWithLots(editor, order);
  for (let rivals = random.chance(0.75) ? 1 : 2; rivals > 0; rivals--) {
    const rival = rivalIn(editor, period);
    if (rival < 0) return false;
    const { first, last, required } = plant.orders[rival];
    const isMoved = required || (first < last && random.chance(isAccepted ? 0.7 : 0.25));
    withdrawWithLots(editor, rival);
    if (isMoved)
      deliverWithLots(
        editor,
        rival,
        vacated >= first && vacated <= last ? vacated : random.integer(first, last),
      );
  }
  deliverWithLots(editor, order, period);
  return true;
}

const exchange: Move = (editor) => displace(editor, false);
const swapDeliveries: Move = (editor) => displace(editor, true);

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

export const ORDER_MOVES: readonly Move[] = [accept, decline, exchange, redeliver, swapDeliveries];
