import { compilePlant, type Plant, Random, workingPlant } from "@lotsmith/core";
import native from "@lotsmith/solver-native";
import { expect, test } from "vitest";
import { BOOK_MOVES } from "../packages/heuristics/src/search/continuous/selection/book-moves.ts";
import { scheduleOfBook } from "../packages/heuristics/src/search/continuous/selection/book-schedule.ts";
import { selecting } from "../packages/heuristics/src/search/continuous/selection/index.ts";
import { OrderBook } from "../packages/heuristics/src/search/continuous/selection/order-book.ts";
import { Tour } from "../packages/heuristics/src/search/continuous/selection/tour.ts";
import { scoreSchedule } from "../packages/heuristics/src/search/shared/solve-encoding.ts";
import { seeds } from "./support/bound-problems.ts";
import { contested, ONE_STAGE } from "./support/order-problems.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";
import { tinyWholePlant } from "./support/tiny-whole-plants.ts";

function emptyBook(plant: Plant): OrderBook {
  const terms = { timePrices: plant.periodIds.map(() => 1), forbidden: 500, earliness: 0.5 };
  const tours = plant.machines.map((machine) => Object.assign(new Tour(machine, terms), { excessPrice: 40 }));
  const book = new OrderBook(
    plant,
    tours,
    plant.products.map(() => 1000),
  );
  book.size();
  book.keep();
  return book;
}

/** Keeps about half of some random moves, and checks that the others leave no trace. */
function wander(book: OrderBook, random: Random, moves: number): void {
  for (let left = moves; left > 0; left--) {
    const before = book.cost;
    random.pick(BOOK_MOVES)(book, random);
    book.size();
    if (book.cost < before || random.chance(0.2)) book.keep();
    else {
      book.undo();
      expect(book.cost).toBeCloseTo(before, 5);
    }
  }
}

test.each(seeds(20))(
  "a book that has wandered costs what the same one does from nothing: seed %i",
  (seed) => {
    const plant = workingPlant(tinyWholePlant(seed, { orders: true, ...ONE_STAGE }));
    const [book, fresh] = [emptyBook(plant), emptyBook(plant)];
    wander(book, new Random(seed), 200);
    book.tours.forEach(({ length, routes, periods }, machine) => {
      for (let place = 0; place < length; place++)
        fresh.insert(machine, place, routes[place], periods[place]);
    });
    book.deliveries.forEach((period, order) => fresh.deliver(order, period));
    fresh.size();
    expect(fresh.cost).toBeCloseTo(book.cost, 5);
  },
);

test("where no period is overfull, the estimate is the checker's cost", () => {
  let compared = 0;
  for (const seed of seeds(30)) {
    const problem = contested(seed, { products: 4, orders: 8, periods: 4 });
    Object.assign(problem.machines[0], { capacity: 1000, carryover: seed % 3 > 0, initialProduct: "P1" });
    Object.assign(problem.products[0], { initialStock: 6, leadTime: seed % 2 });
    Object.assign(problem.machines[0].products[2], { setupCost: 3, unitCost: 2 });
    problem.products[3].batchSize = 4;
    problem.machines[0].maxLotsPerPeriod = 3;
    const plant = compilePlant(problem);
    const book = emptyBook(plant);
    wander(book, new Random(seed), 100);
    const checked = scoreSchedule(plant, scheduleOfBook(book));
    if (!checked) continue;
    expect(book.cost).toBeCloseTo(checked.objective, 6);
    if (checked.schedule.deliveries.length > 2) compared++;
  }
  expect(compared).toBeGreaterThan(8);
});

test("what overfills a period slides into the one before, and a changeover stays whole", () => {
  const problem = contested(1, { products: 2, orders: 1, periods: 2 });
  Object.assign(problem.machines[0], { capacity: 10, changeovers: [], defaultChangeover: { time: 2 } });
  const lines = ["P0", "P1"].map((product) => ({ product, quantity: 9 }));
  problem.orders = [{ id: "O", lines, from: "2", to: "2", revenue: 100 }];
  const book = emptyBook(compilePlant(problem));
  book.deliver(0, 1);
  for (const route of [0, 1]) book.insert(0, route, route, 1);
  book.size();
  expect(
    scheduleOfBook(book).lots.map(({ period, product, quantity }) => [period, product, quantity]),
  ).toEqual([
    [0, 0, 9],
    [0, 1, 0],
    [1, 1, 9],
  ]);
});

test.each(seeds(3))(
  "choosing orders ends near the solver's optimum, afresh and from a plan: seed %i",
  async (seed) => {
    const problem = contested(seed);
    const plant = compilePlant(problem);
    const optimum = (await runMethod("mip", problem, { backend: native })).plan.objective!;
    const tuning = { melting: 20, frozen: 0.5, severity: 1 };
    const fresh = {
      seed,
      tuning,
      heat: 0.6,
      worthOfTime: [[6, 6, 6]],
      effort: { work: 0.03, counted: true },
    };
    const { found } = (await runTask(selecting, plant, { input: fresh, quiet: false })).output;
    const input = { ...fresh, heat: 0.2, start: found!.schedule };
    for (const { schedule, objective } of [
      found!,
      (await runTask(selecting, plant, { input, quiet: false })).output.found!,
    ]) {
      expect(scoreSchedule(plant, schedule)!.objective).toBeCloseTo(objective, 6);
      expect(objective).toBeLessThan(0.9 * optimum);
    }
  },
);
