import { execFile } from "node:child_process";
import { openSession } from "@lotsmith/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  denseModel,
  furniture,
  knapsack,
  marketSplit,
} from "../../packages/core/src/backend/conformance/sample-models.ts";
import { bundleUrl, hasNative, HIGHS_BACKENDS } from "../support/backends.ts";
import { scratchFolder } from "../support/command.ts";

/** Runs a script on the built bundle. `packing(n)` there is a model that keeps HiGHS's presolve busy. */
function runScript(body: string, flags: string[] = []) {
  const file = scratchFolder().write(
    "script.mjs",
    `import { isMainThread, parentPort, Worker } from "node:worker_threads";
    import { ModelBuilder, native, openSession, wasm } from "${bundleUrl("model")}";
    function packing(size) {
      let state = 1;
      const draw = (limit) => (state = (state * 48271) % 2147483647) % limit;
      const builder = new ModelBuilder();
      for (let i = 0; i < size; i++) builder.binary({ kind: "x" }, { cost: -1 - draw(100) });
      for (let i = 0; i < size; i++)
        builder.atMost({ kind: "r" }, Array.from({ length: Math.min(size, 30) }, () => [draw(size), 1 + draw(50)]), 70);
      return builder.build();
    }
    ${body}`,
  );
  return new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) => {
    const child = execFile(process.execPath, [...flags, file], (_, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
  });
}

describe.each(HIGHS_BACKENDS)("$name", ({ name, backend, isMissing }) => {
  const it = test.skipIf(isMissing);

  it("gives the same objective after bounds change in place as when opened anew", async () => {
    const changes = fc.array(fc.tuple(fc.nat(9), fc.nat(1), fc.nat(1)), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(fc.nat(99), fc.boolean(), changes, async (seed, isMip, steps) => {
      const { model } = knapsack(seed);
      if (!isMip) model.columns.integer.fill(0);
      const kept = openSession(backend, model);
      for (const [column, a, b] of steps) {
        kept.setColumnBounds([column], [Math.min(a, b)], [Math.max(a, b)]);
        const fresh = openSession(backend, kept.model);
        expect((await kept.solve()).objective).toBeCloseTo((await fresh.solve()).objective, 5);
        fresh.dispose();
      }
      kept.dispose();
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it("completes a partial start, and reports no bound from that narrower search", async () => {
    const { model, best } = marketSplit();
    const session = openSession(backend, model);
    const gapped = best.map((value, column) => (column >= 54 ? NaN : value));
    expect((await session.solve({ start: gapped, nodeLimit: 500 })).objective).toBeCloseTo(0);

    const bounds: number[] = [];
    const poor = gapped.map((value) => Math.min(value, 0));
    const { bound } = await session.solve({
      start: poor,
      nodeLimit: 5,
      onProgress: (news) => void bounds.push(news.bound ?? 0),
    });
    session.dispose();
    expect(Math.max(bound, ...bounds)).toBeLessThan(1e-6);
  });

  it("solves again after an interruption", async () => {
    const { model, best } = marketSplit();
    const session = openSession(backend, model);
    let polls = 0;
    expect((await session.solve({ shouldStop: () => polls++ > 5 })).reason).toBe("interrupted");
    const fixed = Array.from({ length: 50 }, (_, column) => column);
    session.setColumnBounds(fixed, best, best);
    expect(await session.solve()).toMatchObject({ reason: "optimal", objective: expect.closeTo(0) });
    session.dispose();
  });

  it.each([
    [{ mip_gap: 1 }, 'HiGHS has no option "mip_gap"'],
    [{ presolve: "sometimes" }, 'HiGHS refuses sometimes for option "presolve"'],
    [{ mip_rel_gap: "small" }, 'HiGHS refuses small for option "mip_rel_gap"'],
  ])("refuses the option %j", async (options, message) => {
    await expect(openSession(backend, furniture(true), options).solve()).rejects.toThrow(message);
  });

  it.each([
    [1, "infeasible"],
    [2, "unbounded"],
  ])(
    "with an unbounded relaxation and two equal whole numbers that sum to %i, says %s",
    async (total, reason) => {
      const whole = { upper: 5, integer: true };
      const model = denseModel(
        [whole, whole, { cost: -1 }],
        [
          [total, [1, 1], total],
          [0, [1, -1], 0],
        ],
      );
      for (const presolve of [true, false]) {
        const session = openSession(backend, model);
        expect((await session.solve({ presolve }).finally(() => session.dispose())).reason).toBe(reason);
      }
    },
  );

  it("claims nothing under an objective_bound that cuts off the optimum", async () => {
    const session = openSession(backend, furniture(true), { objective_bound: -1105 });
    expect(await session.solve().finally(() => session.dispose())).toMatchObject({
      reason: "limit",
      bound: -Infinity,
    });
  });

  it("passes options through", async () => {
    const session = openSession(backend, marketSplit().model, { mip_max_nodes: 3 });
    expect((await session.solve().finally(() => session.dispose())).reason).toBe("limit");
  });

  it("prints nothing, and keeps its memory flat over thousands of models", async () => {
    const script = `const model = packing(6);
      async function megabytesAfter(cycles) {
        for (let i = 0; i < cycles; i++) {
          const session = openSession(${name}, model);
          await session.solve({ timeLimit: 60, onProgress() {} });
          session.dispose();
          if (i % 500 === 499) gc();
        }
        return process.memoryUsage.rss() / 1e6;
      }
      const warm = await megabytesAfter(1000);
      console.log((await megabytesAfter(2000)) - warm);`;
    const { stdout, stderr } = await runScript(script, ["--expose-gc"]);
    expect(stderr).toBe("");
    expect(Number.parseFloat(stdout)).toBeLessThan(20);
  });
});

describe.skipIf(!hasNative)("native, where HiGHS polls nothing", () => {
  test("a stop is answered, and the process then ends with its own code", async () => {
    const result = await runScript(`const session = openSession(native, packing(20000));
      let polls = 0;
      console.log((await session.solve({ shouldStop: () => polls++ > 20 })).reason);
      process.exitCode = 7;`);
    expect(result).toEqual({ code: 7, stdout: "interrupted\n", stderr: "" });
  });

  test.each([
    "await worker.terminate(); await new Promise((done) => setTimeout(done, 300)); process.exitCode = 5",
    "process.exit(5)",
  ])("a worker in mid-solve survives: %s", async (ending) => {
    const result = await runScript(`if (isMainThread) {
        const worker = new Worker(new URL(import.meta.url));
        await new Promise((done) => worker.once("message", done));
        ${ending};
      } else {
        let polls = 0;
        await openSession(native, packing(20000)).solve({ shouldStop: () => void (polls++ === 20 && parentPort.postMessage("busy")) });
      }`);
    expect(result).toEqual({ code: 5, stdout: "", stderr: "" });
  });
});
