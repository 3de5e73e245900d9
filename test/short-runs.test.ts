import { range, type Schedule, workingPlant } from "@lotsmith/core";
import { expect, test } from "vitest";
import { generateProblem } from "../packages/papers/src/recipes.ts";
import { firstPlan } from "../packages/heuristics/src/search/continuous/annealing/first-plan.ts";
import { annealing } from "../packages/heuristics/src/search/continuous/annealing/whole-anneal.ts";
import { firstDraft } from "../packages/heuristics/src/search/continuous/drafting/first-draft.ts";
import { assessSchedule } from "../packages/heuristics/src/search/shared/solve-encoding.ts";
import { runMethod } from "./support/run-method.ts";
import { runTask } from "./support/run-task.ts";

test("a first draft that is given no time still ends near a full one", async () => {
  const plant = workingPlant(generateProblem("wide", "P200M5T26"));
  const costAfter = async (mostWork: number) => {
    const { offers } = await runTask(firstDraft, plant, {
      input: { mostWork, counted: true, seed: 1 },
      quiet: false,
    });
    return assessSchedule(plant, offers[0]).objective;
  };
  expect(await costAfter(1e-9)).toBeLessThan(1.5 * (await costAfter(100)));
});

test.each(range(3))("a short anneal takes orders that only pay together: seed %i", async (seed) => {
  // Twelve orders share one setup, which costs as much as nine of them earn.
  const plant = workingPlant({
    version: 1,
    periods: 2,
    products: [{ id: "A", holdingCost: 1 }],
    machines: [
      { id: "M", capacity: 100, carryover: false, products: [{ product: "A", unitTime: 1, setupCost: 900 }] },
    ],
    orders: range(12).map((k) => ({
      id: `O${k}`,
      lines: [{ product: "A", quantity: 1 }],
      from: "2",
      to: "2",
      revenue: 100,
    })),
  });
  const input = {
    effort: { work: 0.01, counted: true },
    tuning: { melting: 1, frozen: 0.1, severity: 1 },
    seed,
    start: { lots: [], deliveries: [] },
    heat: 1,
  };
  const { output } = await runTask(annealing, plant, { input, quiet: false });
  expect(assessSchedule(plant, output.found!.schedule).objective * plant.units.money).toBeCloseTo(900 - 1200);
});

test("a first draft leaves off after one sweep when the run is about to end", () => {
  const plant = workingPlant(generateProblem("wide", "P200M5T26"));
  const costWith = (secondsLeft: number) => {
    const offers: Schedule[] = [];
    const task = {
      plant,
      shouldStop: () => false,
      secondsLeft: () => secondsLeft,
      offer: offers.push.bind(offers),
    };
    firstDraft.perform({ input: { mostWork: 1e6, counted: false, seed: 1 }, quiet: false }, task as never);
    return assessSchedule(plant, offers[0]).objective;
  };
  const [hurried, full] = [costWith(0), costWith(1e6)];
  expect(hurried).toBeGreaterThan(full);
  expect(hurried).toBeLessThan(assessSchedule(plant, { lots: [], deliveries: [] }).objective / 5);
});

test("a hurried first plan is valid, and finds about the usual temperature in far less work", async () => {
  const plant = workingPlant(generateProblem("araujo", "C"));
  const tuning = { melting: 0, frozen: 0, severity: 1 };
  const [hurried, usual] = await Promise.all(
    [true, false].map(async (isHurried) => {
      const input = { tuning, seed: 1, allowance: 2, effort: { work: 0.1, counted: true }, isHurried };
      return (await runTask(firstPlan, plant, { input, quiet: true })).output;
    }),
  );
  expect(assessSchedule(plant, hurried.found!.schedule).objective).toBeCloseTo(hurried.found!.objective, 3);
  expect(hurried.work).toBeLessThan(usual.work / 2);
  expect(Math.abs(Math.log(hurried.temperatures.melting / usual.temperatures.melting))).toBeLessThan(1);
});

test("each worker of a short run makes one restart, one of them from a draft", async () => {
  const { events } = await runMethod("auto", generateProblem("araujo", "C"), { workLimit: 1, threads: 2 });
  const tasks = events.flatMap((event) => (event.type === "task" ? [event.task] : []));
  expect(tasks.filter((task) => task?.includes("annealing")).sort()).toEqual([
    "annealing",
    "drafting and annealing",
  ]);
});
