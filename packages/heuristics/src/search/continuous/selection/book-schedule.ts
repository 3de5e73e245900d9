import { range, type Schedule, type ScheduledLot } from "@lotsmith/core";
import { DECLINED } from "../annealing/working-plan.ts";
import type { OrderBook } from "./order-book.ts";

/** Goes back from the end, and lists each lot in the period in which it must begin. */
function slid({ plant, tours, lots }: OrderBook, machine: number): ScheduledLot[] {
  const tour = tours[machine];
  const { routes, carryover } = tour.machine;
  const listed: ScheduledLot[] = [];
  const sized = new Set<string>();
  let [period, room] = [plant.periods, 0];
  for (const place of range(tour.length).reverse()) {
    const [{ product, unitTime }, due] = [routes[tour.routes[place]], tour.periods[place]];
    const at = plant.products[product].machines.indexOf(machine) * plant.periods + due;
    let quantity = sized.has(`${product} ${due}`) ? 0 : lots[product].quantities[at];
    sized.add(`${product} ${due}`);
    if (period > due) [period, room] = [due, tour.capacity[due]];
    // A changeover lies whole in the period in which its lot begins.
    for (; period > 0 && quantity * unitTime + tour.timeInto(place) > room; room = tour.capacity[--period]) {
      const part = Math.min(quantity, room / unitTime || 0);
      if (part > 0 && (carryover || part < quantity))
        listed.push({ machine, period, product, quantity: part });
      if (carryover || part < quantity) quantity -= part;
    }
    room -= quantity * unitTime + tour.timeInto(place);
    listed.push({ machine, period, product, quantity });
  }
  return listed.reverse();
}

/** It may break the rules that the book leaves out. */
export function scheduleOfBook(book: OrderBook): Schedule {
  return {
    lots: book.tours.flatMap((_, machine) => slid(book, machine)),
    deliveries: [...book.deliveries].flatMap((period, order) =>
      period === DECLINED ? [] : { order, period },
    ),
  };
}
