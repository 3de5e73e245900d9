import { type Schedule, sum } from "@lotsmith/core";
import { searchTask } from "../../../run/portfolio/job.ts";
import { type Heat, temperatureAt } from "../../shared/cooling-curve.ts";
import { SELECTION } from "../../tuning/market.ts";
import { AnnealingContext, type AnnealingInput } from "../annealing/annealing-context.ts";
import { penaltiesFor } from "../annealing/penalties.ts";
import { annealFrom, type WholeAnnealOutput } from "../annealing/whole-anneal.ts";
import { BOOK_MOVES, followNeeds } from "./book-moves.ts";
import { scheduleOfBook } from "./book-schedule.ts";
import { OrderBook } from "./order-book.ts";
import { Tour } from "./tour.ts";

export interface SelectionInput extends AnnealingInput {
  /** By machine and period. */
  worthOfTime: number[][];
  /** Without one, every order is taken: none pays for its lots alone, so an empty book would stay empty. */
  start?: Schedule;
  /** In melting temperatures. */
  heat: number;
}

export interface SelectionOutput extends WholeAnnealOutput {
  /** Whether the plan is invalid or far dearer than its estimate, which leaves out some rules. */
  wasMisled: boolean;
}

/** With each machine's price of excess time at the start of an anneal and at its end. */
function openBook(
  { plant, random, tuning }: AnnealingContext,
  { worthOfTime, start }: SelectionInput,
): [OrderBook, Heat[]] {
  const { shortage, overrun } = penaltiesFor(plant, tuning.severity);
  const tours = plant.machines.map((machine, m) => {
    const holding = sum(machine.routes.map(({ product }) => plant.products[product].holdingCost));
    const earliness =
      (SELECTION.earliness * holding) / (sum(machine.routes.map(({ unitTime }) => unitTime)) || 1);
    return new Tour(machine, {
      timePrices: worthOfTime[m],
      earliness,
      forbidden: SELECTION.forbidden * tuning.melting,
    });
  });
  const book = new OrderBook(plant, tours, shortage);
  for (const { machine, period, product } of start?.lots.toSorted((a, b) => a.period - b.period) ?? []) {
    const tour = tours[machine];
    if (tour.hasRoom(period)) book.insert(machine, tour.length, tour.machine.routeOf[product], period);
  }
  for (const { order, period } of start?.deliveries ??
    plant.orders.map(({ last }, k) => ({ order: k, period: last })))
    book.deliver(order, period);
  if (!start) followNeeds(book, random);
  book.size();
  book.keep();
  const excessPrices = worthOfTime.map((prices, m) => {
    const usual = overrun[m] < Infinity ? overrun[m] : Math.max(...shortage);
    const worth = Math.max(...prices, SELECTION.leastWorth * usual);
    return { hot: SELECTION.excess.hot * worth, cold: SELECTION.excess.cold * worth };
  });
  return [book, excessPrices];
}

/** Excess time costs about what time is worth at first, so that orders can pass each other. */
function anneal(
  { plant, random, meter, tuning }: AnnealingContext,
  book: OrderBook,
  excessPrices: Heat[],
  hot: number,
): void {
  const stepsInAnEdit = (SELECTION.edit.periods + plant.periods) / SELECTION.edit.inAStep;
  meter.watch({
    get steps(): number {
      return book.edits * stepsInAnEdit;
    },
  });
  const progress = meter.until(SELECTION.share);
  for (let done = progress(); done < 1; done = progress()) {
    const temperature = tuning.melting * temperatureAt({ hot, cold: SELECTION.cold }, done);
    book.tours.forEach((tour, m) => (tour.excessPrice = temperatureAt(excessPrices[m], done)));
    for (let left = SELECTION.movesBetweenChecks, { cost } = book; left > 0; left--) {
      random.pick(BOOK_MOVES)(book, random);
      book.size();
      const rise = book.cost - cost;
      if (rise > 0 && random.fraction() > Math.exp(-rise / temperature)) book.undo();
      else {
        cost += rise;
        book.keep();
      }
    }
    book.edits += SELECTION.movesBetweenChecks;
  }
}

/**
 * A restart for a plant that lives on orders. It anneals an estimate of the cost, at several times the usual speed, and that plan
 * is then sized and only warmed.
 */
export const selecting = searchTask<SelectionInput, SelectionOutput>("choosing orders", (input, task) => {
  const context = new AnnealingContext(input, task);
  const [book, excessPrices] = openBook(context, input);
  anneal(context, book, excessPrices, input.heat);
  const schedule = scheduleOfBook(book);
  const output = annealFrom(context, schedule, SELECTION.warmth);
  const revenue = sum(schedule.deliveries.map(({ order }) => task.plant.orders[order].revenue[0]));
  const allowed = book.cost + SELECTION.misleading.share * Math.max(revenue, Math.abs(book.cost));
  return { ...output, wasMisled: (output.found?.objective ?? Infinity) > allowed };
});
