import { describe, expect, test } from "vitest";
import { denseModel, furniture } from "../src/backend/conformance/sample-models.ts";
import {
  type Backend,
  BackendError,
  type Capabilities,
  type Model,
  openSession,
  type SolveRequest,
  type SolverResult,
} from "../src/index.ts";

const BEST = { reason: "optimal", values: [20, 10] } as const;
const never = () => new Promise<never>(() => {});

/** A backend that answers from a script, and logs every call. */
function scripted(answer: (request: SolveRequest) => unknown, capabilities?: Capabilities) {
  const calls: unknown[] = [];
  const models: Model[] = [];
  const backend: Backend = {
    name: "scripted",
    capabilities,
    open(model) {
      calls.push("open");
      models.push(model);
      return {
        solve: (request) => answer(request) as SolverResult,
        setColumnBounds: (...lists) => void calls.push(lists.map((list) => [...list])),
        addRows: () => void calls.push("addRows"),
        dispose: () => void calls.push("dispose"),
      };
    },
  };
  return { backend, calls, models };
}

const solveWith = (
  answer: (request: SolveRequest) => unknown,
  request?: SolveRequest,
  extras?: Capabilities,
) => openSession(scripted(answer, extras).backend, furniture(true)).solve(request);

describe("changes", () => {
  test("a solve-once backend is opened again with them, and the caller's model is untouched", async () => {
    const { backend, calls, models } = scripted(() => BEST);
    const model = furniture(true);
    const session = openSession(backend, model);
    await session.solve();
    session.setColumnBounds([1], [2], [12]);
    session.addRows(denseModel([{}, {}], [[0, [0, 3], 30]]).rows);
    await session.solve();
    session.dispose();
    expect(calls).toEqual(["open", "dispose", "open", "dispose"]);
    expect([...models[1].columns.upper]).toEqual([Infinity, 12]);
    expect([...models[1].rows.start]).toEqual([0, 2, 4, 5]);
    expect(model).toEqual(furniture(true));
  });

  test("a capable backend stays open and hears only of real changes, in rising order", async () => {
    const { backend, calls } = scripted(() => BEST, { changeBounds: true });
    const session = openSession(backend, furniture(true));
    await session.solve();
    session.setColumnBounds([1, 0, 1], [0, 1, 2], [50, 40, 30]);
    await session.solve();
    session.setColumnBounds([0], [1], [40]);
    await session.solve();
    expect(calls).toEqual([
      "open",
      [
        [0, 1],
        [1, 2],
        [40, 30],
      ],
    ]);
  });

  test("crossed bounds and empty models are answered without a solver", async () => {
    const { backend, calls } = scripted(() => BEST);
    const session = openSession(backend, furniture(true));
    session.setColumnBounds([0], [2], [1]);
    expect((await session.solve()).reason).toBe("infeasible");
    expect(await openSession(backend, denseModel([], [], "minimize", 7)).solve()).toMatchObject({
      objective: 7,
      bound: 7,
    });
    expect((await openSession(backend, denseModel([], [[1, [], 2]])).solve()).reason).toBe("infeasible");
    expect(calls).toEqual([]);
  });
});

describe("answers", () => {
  test.each([
    [undefined, /reason is undefined/],
    [{ reason: "solved" }, /reason is "solved"/],
    [{ reason: "optimal" }, /no values/],
    [{ reason: "limit", values: [1] }, /1 values for 2 columns/],
    [{ reason: "limit", values: [NaN, 1] }, /column 0 \(x\) is NaN/],
    [{ reason: "limit", values: [null, 1] }, /not a finite number/],
    [{ reason: "limit", values: [-1, 1] }, /outside 0 to Infinity/],
    [{ reason: "limit", values: [1.5, 1] }, /not a whole number/],
    [{ reason: "limit", values: [0, 21] }, /row 0 \(row\) is 42/],
    [{ ...BEST, bound: -1000 }, /bound, -1000, is beyond/],
    [{ ...BEST, bound: NaN }, /bound is not a number/],
    [{ ...BEST, rowDuals: [1] }, /duals/],
  ])("%j is refused", async (answer, cause) => {
    const failure = await solveWith(() => answer).catch((error) => error);
    expect(failure).toBeInstanceOf(BackendError);
    expect(failure.message).toContain('backend "scripted" gave a wrong answer');
    expect(failure.message).toMatch(cause);
  });

  test("ordinary tolerances pass, and are rounded away", async () => {
    const solution = await solveWith(() => ({
      reason: "optimal",
      values: [20.000001, 9.999999],
      bound: -1099.9999,
    }));
    expect(solution).toMatchObject({ values: Float64Array.of(20, 10), objective: -1100, bound: -1100 });
  });

  test('"optimal" without a bound proves only the gap that was asked for', async () => {
    expect((await solveWith(() => BEST, { gap: 0.1 })).bound).toBeCloseTo(-1210);
  });

  test('"infeasible" stands only if it is repeated with presolve off', async () => {
    const solution = await solveWith(({ presolve }) =>
      presolve === false ? BEST : { reason: "infeasible" },
    );
    expect(solution.reason).toBe("optimal");
  });

  test("false progress is dropped, and a silent backend's answer is reported as progress", async () => {
    const seen: unknown[] = [];
    const onProgress = ({ values }: { values?: Float64Array }) => void (values && seen.push([...values]));
    await solveWith((request) => (request.onProgress!({ values: Float64Array.of(99, 99) }), BEST), {
      onProgress,
    });
    expect(seen).toEqual([[20, 10]]);
  });
});

describe("a start", () => {
  const start = Float64Array.of(20, 10);

  test("is kept when the answer is worse, with the solver's bound", async () => {
    const solution = await solveWith(() => ({ reason: "limit", values: [0, 0], bound: -1110 }), { start });
    expect(solution).toMatchObject({ reason: "limit", values: start, bound: -1110 });
  });

  test.each([{ reason: "infeasible" }, { reason: "optimal", values: [1, 1] }])(
    "disproves %j",
    async (claim) => {
      expect(await solveWith(() => claim, { start })).toMatchObject({
        reason: "limit",
        values: start,
        bound: -Infinity,
      });
    },
  );

  test.each([[[90, 90]], [[20, NaN]]])("of %j is never passed off as a solution", async (values) => {
    const solution = await solveWith(() => ({ reason: "limit" }), { start: Float64Array.from(values) });
    expect(solution.values).toBeUndefined();
  });
});

describe("trouble", () => {
  const stopSoon = (calls = 0) => ({ shouldStop: () => calls++ > 0 });

  test("a crash names the backend", async () => {
    await expect(solveWith(() => Promise.reject(new Error("no licence")))).rejects.toThrow(
      'backend "scripted" failed: no licence',
    );
  });

  test("a backend that hangs past its limit is disposed of and blamed", async () => {
    const { backend, calls } = scripted(never);
    const solving = openSession(backend, furniture(true)).solve({ timeLimit: 0.2, ...stopSoon() });
    await expect(solving).rejects.toThrow(/"scripted" failed: it had not answered after .* limit of 0.2 s/);
    expect(calls).toEqual(["open", "dispose"]);
  });

  test("ignoring a stop is a fault only in a backend that declares interrupt", async () => {
    await expect(solveWith(never, stopSoon(), { interrupt: true })).rejects.toThrow(
      "did not stop when asked to",
    );
    expect((await solveWith(never, stopSoon())).reason).toBe("interrupted");
  });
});
