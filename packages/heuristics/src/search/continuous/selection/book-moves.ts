import { isOpenIn, type Random } from "@lotsmith/core";
import { SELECTION } from "../../tuning/market.ts";
import { DECLINED } from "../annealing/working-plan.ts";
import type { OrderBook } from "./order-book.ts";

/** Edits the book. It may leave it as it is. */
export type BookMove = (book: OrderBook, random: Random) => void;

/** Gives the product a lot at its best place in the period, on one of its machines. With `mayBeEarly`, also in the one before. */
function addLot(book: OrderBook, random: Random, product: number, period: number, mayBeEarly = false): void {
  const { machines } = book.plant.products[product];
  if (machines.length === 0) return;
  const machine = machines.length > 1 ? random.pick(machines) : machines[0];
  const tour = book.tours[machine];
  const route = tour.machine.routeOf[product];
  const own = tour.machine.routes[route];
  const latest = Math.min(period, own.last);
  const placeIn = (when: number): number =>
    isOpenIn(own, when) && tour.hasRoom(when) ? tour.bestPlace(route, route, when) : -1;
  const place = placeIn(latest);
  const added = place < 0 ? Infinity : tour.added;
  const earlier = mayBeEarly || place < 0 ? placeIn(latest - 1) : -1;
  if (earlier >= 0 && tour.added < added) book.insert(machine, earlier, route, latest - 1);
  else if (place >= 0) book.insert(machine, place, route, latest);
}

/** Keeps one that is a short cut between two others. */
function dropEmptyLots(book: OrderBook, product: number): void {
  const { machines } = book.plant.products[product];
  const { periods } = book.plant;
  const { quantities } = book.lots[product];
  for (let k = 0; k < machines.length; k++) {
    const tour = book.tours[machines[k]];
    const route = tour.machine.routeOf[product];
    const { minLot } = tour.machine.routes[route];
    for (let period = 0; period < periods; period++) {
      if (tour.counts[route * periods + period] === 0 || quantities[k * periods + period] > minLot) continue;
      const place = tour.routes.indexOf(route, tour.start(period));
      if (tour.saving(place) > 0) book.remove(machines[k], place);
    }
  }
}

/** Lets the lots of the touched products follow their needs. */
export function followNeeds(book: OrderBook, random: Random): void {
  book.size();
  for (const product of book.touched) dropEmptyLots(book, product);
  book.size();
  for (const product of book.touched) {
    const { lacking } = book.lots[product];
    if (lacking >= 0) addLot(book, random, product, lacking, random.chance(SELECTION.earlyChance));
  }
}

/** Changes one order, and often others the opposite way, to make room or to fill it. */
const changeOrders: BookMove = (book, random) => {
  const {
    deliveries,
    plant: { orders },
  } = book;
  const order = random.below(orders.length);
  const { first, last, required } = orders[order];
  const wasTaken = deliveries[order] !== DECLINED;
  const isDeclined = wasTaken && !required && (first === last || random.chance(0.5));
  book.deliver(order, isDeclined ? DECLINED : random.integer(first, last));
  while ((isDeclined || !wasTaken) && random.chance(SELECTION.rivalChance)) {
    let rival = random.below(orders.length);
    for (let tries = 4; tries > 0 && (deliveries[rival] === DECLINED) !== isDeclined; tries--)
      rival = random.below(orders.length);
    const window = orders[rival];
    if (isDeclined) book.deliver(rival, random.integer(window.first, window.last));
    else if (!window.required) book.deliver(rival, DECLINED);
  }
  followNeeds(book, random);
};

const addAnyLot: BookMove = (book, random) =>
  addLot(book, random, random.below(book.plant.products.length), random.below(book.plant.periods));

/** Its product gets another lot if it needs one, and often another product takes its place. */
const removeLot: BookMove = (book, random) => {
  const machine = random.below(book.tours.length);
  const {
    length,
    periods,
    machine: { routes },
  } = book.tours[machine];
  if (length === 0) return;
  const place = random.below(length);
  const period = periods[place];
  book.remove(machine, place);
  if (random.chance(SELECTION.replaceChance)) addLot(book, random, random.pick(routes).product, period);
  book.size();
  const { lacking } = book.lots[book.touched[0]];
  if (lacking >= 0) addLot(book, random, book.touched[0], lacking, true);
};

const stretch: number[] = [];

/** Takes some lots that follow each other to their best other place, in their period or one beside it. */
const moveStretch: BookMove = (book, random) => {
  const machine = random.below(book.tours.length);
  const tour = book.tours[machine];
  if (tour.length === 0) return;
  const from = random.below(tour.length);
  const period = tour.periods[from];
  const most = Math.min(SELECTION.longestStretch, tour.start(period + 1) - from);
  const count = 1 + Math.floor(most * random.fraction() ** 2);
  const stays = random.chance(SELECTION.stayChance);
  const target = stays ? period : period + (random.chance(0.5) ? 1 : -1);
  for (let k = 0; k < count; k++) {
    stretch[k] = tour.routes[from + k];
    if (!isOpenIn(tour.machine.routes[stretch[k]], target)) return;
  }
  if (stays ? count === tour.start(period + 1) - tour.start(period) : !tour.hasRoom(target, count)) return;
  for (let k = 0; k < count; k++) book.remove(machine, from, stays);
  const place = tour.bestPlace(stretch[0], stretch[count - 1], target, stays ? from : -1);
  for (let k = 0; k < count; k++) book.insert(machine, place + k, stretch[k], target, stays);
};

/** To draw from. */
export const BOOK_MOVES: readonly BookMove[] = [
  ...Array<BookMove>(SELECTION.moves.orders).fill(changeOrders),
  ...Array<BookMove>(SELECTION.moves.adding).fill(addAnyLot),
  ...Array<BookMove>(SELECTION.moves.removing).fill(removeLot),
  ...Array<BookMove>(SELECTION.moves.stretches).fill(moveStretch),
];
