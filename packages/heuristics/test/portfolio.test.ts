import { setImmediate } from "node:timers/promises";
import { range, type Schedule, sum } from "@lotsmith/core";
import { expect, test } from "vitest";
import type { Run } from "../src/run/method.ts";
import type { Job, JobResult, JobSource } from "../src/run/portfolio/job.ts";
import { Portfolio } from "../src/run/portfolio/portfolio.ts";

const NO_LOTS: Schedule = { lots: [], deliveries: [] };

/** A run whose tasks are functions called on this thread. */
function runOf(threads: number, workLimit: number) {
  const run = {
    threads,
    seed: 1,
    options: { workLimit },
    best: undefined as Run["best"],
    bound: -Infinity,
    isInfeasible: false,
    warnings: [] as string[],
    shouldStop: () => false,
    countMoves() {},
    warn: (message: string) => run.warnings.push(message),
    offerFrom: (_: string, { objective }: Schedule & { objective: number }) =>
      (run.best = { schedule: NO_LOTS, objective }),
    proveBound: (bound: number) => (run.bound = bound),
    proveInfeasible: () => (run.isInfeasible = true),
    execute: async (task: Job["task"], input: never) => task.perform(input, undefined as never),
  };
  return run;
}

const planOf = (objective: number) => ({ objective, schedule: { ...NO_LOTS, objective } });

/** Each job takes `work`, and ends as `result` says, given how many came before it. */
function sourceOf(
  share: number,
  result: (count: number) => Partial<JobResult> | Promise<object> = () => ({}),
  work = 1,
) {
  const source = {
    share,
    begun: 0,
    digested: [] as number[],
    abandoned: 0,
    next(): Job {
      const count = source.begun++;
      const task = { name: `task ${share}`, perform: async () => ({ work, ...(await result(count)) }) };
      return {
        task,
        input: null,
        work,
        digest: () => source.digested.push(count),
        abandon: () => source.abandoned++,
      };
    },
  };
  return source;
}

const search = (run: object, sources: JobSource[]) => new Portfolio(run as Run, sources).search();

test("work is shared as the sources' shares say, and ends at the limit", async () => {
  const sources = [sourceOf(3), sourceOf(1)];
  await search(runOf(2, 400), sources);
  expect(sum(sources.map(({ begun }) => begun))).toBe(400);
  expect(sources[0].begun / sources[1].begun).toBeCloseTo(3, 0);
});

test("a source that keeps finding better plans gets five times the work of one that finds none", async () => {
  const sources = [sourceOf(1, (count) => ({ found: planOf(1e4 - count) })), sourceOf(1)];
  await search(runOf(1, 600), sources);
  expect(sources[0].begun / sources[1].begun).toBeCloseTo(5, 0);
});

test("under a work limit, results are taken in as they are due, whichever comes first", async () => {
  const { promise: lastHasEnded, resolve } = withResolvers();
  const source = sourceOf(1, async (count) => {
    if (count === 2) resolve();
    await lastHasEnded;
    if (count < 2) await setImmediate();
    return {};
  });
  await search(runOf(3, 3), [source]);
  expect(source.digested).toEqual([0, 1, 2]);
});

function withResolvers() {
  let resolve = () => {};
  return { promise: new Promise<void>((done) => (resolve = done)), resolve: () => resolve() };
}

test("idle workers use up their share of a work limit", async () => {
  const source = { ...sourceOf(1), oneAtATime: true };
  let jobs = 0;
  await search(runOf(4, 40), [{ ...source, next: () => (jobs++, source.next()) }]);
  expect(jobs).toBe(10);
});

test("workers that one source has reserved go to no other", async () => {
  const other = sourceOf(1);
  await search(runOf(4, 40), [{ share: 1, reserved: 3, next: () => undefined }, other]);
  expect(other.begun).toBe(10);
});

test("a source that fails twice in a row is dropped with one warning, and the others go on", async () => {
  const run = runOf(1, 20);
  const [broken, sound] = [sourceOf(2, () => Promise.reject(new Error("no solver"))), sourceOf(1)];
  await search(run, [broken, sound]);
  expect([broken.begun, broken.abandoned, broken.digested, sound.begun]).toEqual([2, 2, [], 18]);
  expect(run.warnings).toEqual(["the search goes on without task 2: no solver"]);
});

test("it ends once the bound meets the plan, or no plan can exist", async () => {
  const closing = sourceOf(1, (count) => ({ found: planOf(10), bound: 7 + count }));
  await search(runOf(1, 100), [closing]);
  expect(closing.digested).toEqual(range(4));

  const run = runOf(1, 100);
  const hopeless = sourceOf(1, () => ({ bound: Infinity, conclusive: true }));
  await search(run, [hopeless]);
  expect([hopeless.begun, run.isInfeasible]).toEqual([1, true]);
});

test("a proof that the plan does not bear out concludes nothing", async () => {
  const source = sourceOf(1, () => ({ found: planOf(10), bound: 9, conclusive: true }));
  await search(runOf(1, 5), [source]);
  expect(source.begun).toBe(5);
});
