import { openSession } from "../open-session.ts";
import { denseModel, furniture, knapsack, marketSplit } from "./sample-models.ts";
import { type Check, expectOptimum, expectReason, expectThat } from "./trial.ts";

/** What every backend must do. */
export const BASIC_CHECKS: Check[] = [
  {
    name: "solves a linear program",
    run: async (trial) => expectOptimum(await trial.solve(furniture(false)), -1110),
  },
  {
    name: "keeps integer columns whole",
    run: async (trial) => expectOptimum(await trial.solve(furniture(true)), -1100),
  },
  {
    name: "maximises",
    async run(trial) {
      expectOptimum(await trial.solve(furniture(false, "maximize")), 1110);
      expectOptimum(await trial.solve(furniture(true, "maximize")), 1100);
    },
  },
  {
    name: "counts the offset in its bound",
    async run(trial) {
      expectOptimum(await trial.solve(furniture(true, "minimize", 250)), -850);
      expectOptimum(await trial.solve(furniture(true, "maximize", -250)), 850);
    },
  },
  {
    name: "handles free, negative and fixed columns",
    async run(trial) {
      const free = { cost: 1, lower: -Infinity };
      const negative = { cost: -1, lower: -Infinity, upper: -2.5 };
      const whole = { cost: 1, lower: -7, integer: true };
      const fixed = { cost: 1, lower: 3, upper: 3 };
      const model = denseModel([free, negative, whole, fixed], [[-1, [1, 0, 0, 1], Infinity]]);
      expectOptimum(await trial.solve(model), -4 + 2.5 - 7 + 3);
    },
  },
  {
    name: "handles equal, ranged, free and empty rows",
    async run(trial) {
      const model = denseModel(
        [{ cost: 1 }, { cost: -1 }, { cost: -1 }],
        [
          [2, [1, 0, 0], 5],
          [2, [0, 1, 0], 5],
          [9, [0, 1, 1], 9],
          [-Infinity, [1, 1, 1], Infinity],
          [-1, [], 1],
        ],
      );
      expectOptimum(await trial.solve(model), 2 - 9);
    },
  },
  {
    name: "solves an empty model, and one without rows",
    async run({ backend, options }) {
      // Through a session, which answers for a model without columns so that no backend has to.
      for (const columns of [[], [{ cost: -2, upper: 3, integer: true }]]) {
        const session = openSession(backend, denseModel(columns, [], "minimize", 4), options);
        const solution = await session.solve({ timeLimit: 10 }).finally(() => session.dispose());
        expectOptimum(solution, 4 - 6 * columns.length);
      }
    },
  },
  {
    name: "reports an infeasible model",
    async run(trial) {
      const tooSmall = denseModel([{ upper: 1 }, { upper: 1 }], [[3, [1, 1], Infinity]]);
      const whole = { upper: 9, integer: true };
      const odd = denseModel([whole, whole], [[7, [2, 4], 7]]);
      for (const model of [tooSmall, odd])
        for (const presolve of [true, false])
          expectReason(await trial.solve(model, { presolve }), "infeasible");
    },
  },
  {
    name: "reports an unbounded model",
    async run(trial) {
      const model = denseModel([{ cost: -1 }, {}], [[-Infinity, [1, -1], 1]]);
      expectReason(await trial.solve(model), "unbounded");
    },
  },
  {
    name: "does not call a model unbounded that has no solution",
    async run(trial) {
      // No two whole numbers add up to 1 and are equal, but the relaxation is unbounded.
      const whole = { upper: 1, integer: true };
      const model = denseModel(
        [whole, whole, { cost: -1 }],
        [
          [1, [1, 1], 1],
          [0, [1, -1], 0],
        ],
      );
      for (const presolve of [true, false]) {
        const { reason } = await trial.solve(model, { presolve });
        expectThat(reason !== "unbounded", 'the reason is "unbounded", which holds only for the relaxation');
      }
    },
  },
  {
    name: "gives a true bound when it stops within the gap",
    async run(trial) {
      // The fixed cost brings a poor solution within the gap, unless the offset takes it away again.
      for (const offset of [0, -1e5]) {
        const model = { ...marketSplit(1e5).model, offset };
        const { bound } = await trial.solve(model, { gap: 0.1, timeLimit: 0.3 });
        const optimum = 1e5 + offset;
        expectThat(bound <= optimum + 1e-3, `the bound is ${bound}, but the optimum is ${optimum}`);
      }
    },
  },
  {
    name: "stops at its time limit, with a true bound",
    async run(trial) {
      const solution = await trial.solve(marketSplit().model, { timeLimit: 0.3 });
      if (solution.objective > 1e-4) expectReason(solution, "limit");
      expectThat(solution.bound <= 1e-4, `the bound is ${solution.bound}, but a solution of cost 0 exists`);
    },
  },
  {
    name: "agrees with enumeration on many models, open side by side",
    async run(trial) {
      const samples = Array.from({ length: 12 }, (_, seed) => knapsack(seed));
      const solvers = await Promise.all(samples.map(({ model }) => trial.open(model)));
      for (const [seed, { model, optimum }] of samples.entries())
        expectOptimum(await trial.ask(solvers[seed], model, { seed }), optimum);
    },
  },
  {
    name: "leaves the model as it was",
    async run(trial) {
      const model = furniture(true, "maximize", 1);
      const before = JSON.stringify(model);
      await trial.ask(await trial.open(model), structuredClone(model));
      expectThat(JSON.stringify(model) === before, "the model was changed");
    },
  },
];
