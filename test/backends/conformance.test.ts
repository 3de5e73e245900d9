import {
  type Backend,
  type Model,
  openSession,
  type SolveRequest,
  type SolverResult,
  testBackend,
} from "@lotsmith/core";
import wasm from "@lotsmith/solver-wasm";
import { describe, expect, test } from "vitest";
import { marketSplit } from "../../packages/core/src/backend/conformance/sample-models.ts";
import { cbc, hasCbc, HIGHS_BACKENDS } from "../support/backends.ts";

const failures = async (backend: Backend) =>
  (await testBackend(backend)).results.filter(({ outcome }) => outcome === "failed");

describe.each([...HIGHS_BACKENDS, { name: "CBC", backend: cbc, isMissing: !hasCbc }])(
  "$name",
  ({ backend, isMissing }) => {
    test.skipIf(isMissing)("passes the conformance suite", async () => {
      expect(await failures(backend)).toEqual([]);
    });
  },
);

interface Flaw {
  capabilities?: Backend["capabilities"];
  model?: (model: Model) => Model;
  request?: SolveRequest;
  result?: (result: SolverResult) => SolverResult;
}

/** HiGHS with one thing wrong. */
function flawed({ capabilities, model = (same) => same, request, result = (same) => same }: Flaw): Backend {
  return {
    name: "flawed",
    capabilities,
    async open(original, options) {
      const solver = await wasm.open(model(original), options);
      return {
        solve: async (asked) => result(await solver.solve({ ...asked, nodeLimit: 50, ...request })),
        setColumnBounds() {},
        setRowBounds() {},
        addRows() {},
        dispose: () => solver.dispose!(),
      };
    },
  };
}

const relaxed = (model: Model) => ({
  ...model,
  columns: { ...model.columns, integer: model.columns.integer.map(() => 0) },
});
const renamed = (from: string, reason: SolverResult["reason"]) => (result: SolverResult) =>
  result.reason === from ? { ...result, reason } : result;

test.each<[string, Flaw]>([
  ["keeps integer columns whole", { model: relaxed }],
  ["maximises", { model: (model) => ({ ...model, sense: "minimize" }) }],
  ["counts the offset in its bound", { model: (model) => ({ ...model, offset: 0 }) }],
  ["reports an unbounded model", { result: renamed("unbounded", "infeasible") }],
  ["reports an infeasible model", { result: renamed("infeasible", "limit") }],
  ["stops at its time limit, with a true bound", { result: renamed("limit", "optimal") }],
  ["does not call a model unbounded that has no solution", { result: renamed("infeasible", "unbounded") }],
  [
    "gives a true bound when it stops within the gap",
    {
      model: (model) => ({ ...model, offset: Math.max(0, model.offset) }),
      result: (result) => ({ ...result, bound: undefined }),
    },
  ],
  ["solves again after bounds change", { capabilities: { changeBounds: true } }],
  ["solves again after rows are added", { capabilities: { addRows: true } }],
  ["uses a start", { capabilities: { start: true }, request: { start: undefined } }],
  ["stops when asked to", { capabilities: { interrupt: true }, request: { shouldStop: undefined } }],
  [
    "reports true solutions and bounds as progress",
    { capabilities: { progress: true }, request: { onProgress: undefined } },
  ],
  [
    "gives duals, with the right sign",
    {
      capabilities: { duals: true },
      result: (result) => ({ ...result, rowDuals: result.rowDuals && Array.from(result.rowDuals, Math.abs) }),
    },
  ],
])('a wrong backend fails "%s"', async (check, flaw) => {
  expect((await failures(flawed(flaw))).map(({ name }) => name)).toContain(check);
});

test.skipIf(!hasCbc)("CBC's bound is true when an option widens its gap", async () => {
  const session = openSession(cbc, marketSplit(1e5).model, { ratioGap: 0.5 });
  const { reason, objective, bound } = await session.solve();
  expect(objective).toBeGreaterThan(1e5 + 2);
  expect([reason, bound]).toEqual(["limit", expect.closeTo(1e5, 1)]);
});

test("the same wrapper without a flaw passes", async () => {
  expect(await failures(flawed({}))).toEqual([]);
});
