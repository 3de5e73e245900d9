import type { Model } from "../../model/model.ts";
import type { Progress } from "../backend.ts";
import { checkAnswer } from "../check-answer.ts";
import { LiveModel } from "../live-model.ts";
import { denseModel, furniture, knapsack, marketSplit } from "./sample-models.ts";
import { type Check, expectNear, expectOptimum, expectReason, expectThat, type Trial } from "./trial.ts";

type Step = [change: (live: LiveModel) => void, optimum: number | "infeasible"];

/** Solves on one solver, again after each change. */
async function followChanges(trial: Trial, model: Model, steps: Step[]): Promise<void> {
  const live = new LiveModel(model);
  const solver = await trial.open(live.snapshot());
  await trial.ask(solver, live.model);
  for (const [change, optimum] of steps) {
    change(live);
    live.update(solver);
    const solution = await trial.ask(solver, live.model);
    if (optimum === "infeasible") expectReason(solution, optimum);
    else expectOptimum(solution, optimum);
  }
}

/** One check for each extra that a backend may declare. */
export const CAPABILITY_CHECKS: Check[] = [
  {
    name: "solves again after bounds change",
    needs: "changeBounds",
    async run(trial) {
      for (const integer of [false, true])
        await followChanges(trial, furniture(integer), [
          [(live) => live.setBounds("columns", [0, 1], [0, 0], [10, 6]), -600],
          [(live) => live.setBounds("rows", [0], [30], [40]), "infeasible"],
          [(live) => live.setBounds("rows", [0], [0], [8]), -240],
          [(live) => live.setBounds("columns", [0], [0], [0]), -200],
        ]);
    },
  },
  {
    name: "solves again after rows are added",
    needs: "addRows",
    async run(trial) {
      const atMost = (pieces: number): Model => denseModel([{}, {}], [[-Infinity, [1, 1], pieces]]);
      for (const integer of [false, true])
        await followChanges(trial, furniture(integer), [
          [(live) => live.addRows(atMost(12).rows), -600],
          [(live) => live.addRows(atMost(-1).rows), "infeasible"],
        ]);
    },
  },
  {
    name: "uses a start",
    needs: "start",
    async run(trial) {
      const { model, best } = marketSplit();
      expectNear("the objective", (await trial.solve(model, { start: best, timeLimit: 3 })).objective, 0);
    },
  },
  {
    name: "is not misled by a partial, poor or infeasible start",
    needs: "start",
    async run(trial) {
      for (const start of [Float64Array.of(3, NaN), Float64Array.of(1, 1), Float64Array.of(90, 90)])
        expectOptimum(await trial.solve(furniture(true), { start }), -1100);
    },
  },
  {
    name: "gives duals, with the right sign",
    needs: "duals",
    async run(trial) {
      for (const [sense, sign] of [
        ["minimize", -1],
        ["maximize", 1],
      ] as const) {
        const { rowDuals } = await trial.solve(furniture(false, sense));
        expectNear("the first dual", rowDuals?.[0], (sign * 70) / 3);
        expectNear("the second dual", rowDuals?.[1], (sign * 10) / 3);
      }
    },
  },
  {
    name: "reports true solutions and bounds as progress",
    needs: "progress",
    async run(trial) {
      const { model, optimum } = knapsack(3);
      const reports: Progress[] = [];
      await trial.solve(model, { onProgress: (report) => reports.push(structuredClone(report)) });
      expectThat(reports.length > 0, "onProgress was never called");
      for (const report of reports) {
        const { bound } = checkAnswer(model, { reason: "limit", ...report }, 0);
        expectThat(
          bound <= optimum + 1e-4,
          `a bound of ${bound} was reported, but the optimum is ${optimum}`,
        );
      }
    },
  },
  {
    name: "stops when asked to",
    needs: "interrupt",
    async run(trial) {
      const stopAt = performance.now() + 100;
      const shouldStop = (): boolean => performance.now() > stopAt;
      expectReason(await trial.solve(marketSplit().model, { shouldStop, timeLimit: 5 }), "interrupted");
    },
  },
];
