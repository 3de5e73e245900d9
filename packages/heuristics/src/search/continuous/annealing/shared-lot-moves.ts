// A lot that several orders share pays for none of them alone, so these moves open and close it with all of them.
import { onceFor, type Plant } from "@lotsmith/core";
import type { Editor, Move } from "./editor.ts";
import { onLot } from "./lot-moves.ts";
import { latestSource } from "./order-moves.ts";
import { DECLINED } from "./working-plan.ts";

const ordersByProduct = onceFor((plant: Plant): number[][] => {
  const orders = plant.products.map((): number[] => []);
  for (const [order, { lines }] of plant.orders.entries())
    for (const { product } of lines) orders[product].push(order);
  return orders;
});

function hasSource(editor: Editor, product: number, period: number): boolean {
  editor.plan.addSteps(1);
  return editor.plant.products[product].initialNet > 0 || latestSource(editor, product, period) >= 0;
}

/** The first period of the order's window, not before `from`, in which all its products have a source; or `DECLINED`. */
function firstSupplied(editor: Editor, order: number, from: number): number {
  const { first, last, lines } = editor.plant.orders[order];
  for (let period = Math.max(first, from); period <= last; period++)
    if (lines.every(({ product }) => hasSource(editor, product, period))) return period;
  return DECLINED;
}

/** Removes a lot. The orders that it leaves without a source wait for the next one, or are declined. */
function close(editor: Editor, slot: number): boolean {
  const { plan, plant } = editor;
  const product = editor.productAt(slot);
  editor.timetable.remove(slot);
  for (const order of ordersByProduct(plant)[product]) {
    const period = plan.deliveryOf(order);
    if (period === DECLINED || hasSource(editor, product, period)) continue;
    const later = firstSupplied(editor, order, period);
    if (later !== DECLINED || !plant.orders[order].required) plan.deliver(order, later);
  }
  return true;
}

/** Adds a lot, and accepts many of its product's orders that need no other. */
function open(editor: Editor, cell: number): boolean {
  const { plan, plant, random, timetable } = editor;
  const route = editor.anyRoute(cell);
  if (route < 0) return false;
  editor.place(cell, route, 0.1);
  const eagerness = random.between(0.4, 1);
  for (const order of ordersByProduct(plant)[timetable.machineAt(cell).routes[route].product]) {
    if (plan.deliveryOf(order) !== DECLINED || !random.chance(eagerness)) continue;
    const period = firstSupplied(editor, order, timetable.periodOf(cell));
    if (period !== DECLINED) plan.deliver(order, period);
  }
  return true;
}

function closeAndOpen(editor: Editor, slot: number, cell: number): boolean {
  return close(editor, slot) && open(editor, editor.random.chance(0.6) ? cell : editor.nearby(cell));
}

export const SHARED_LOT_MOVES: readonly Move[] = [
  (editor) => open(editor, editor.anyCell()),
  ...[close, closeAndOpen].map(onLot),
];
