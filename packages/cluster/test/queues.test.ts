import { gzipSync } from "node:zlib";
import { range, unpackProblem } from "@lotsmith/core";
import { type Executor, type Report, reporterThatSends, RunClock, WorkerGone } from "@lotsmith/heuristics";
import { Queue } from "bullmq";
import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { SMALL_PLANT } from "../../../test/support/plants.ts";
import { hasRedis, startRedis } from "../../../test/support/redis.ts";
import { Dispatcher } from "../../heuristics/src/run/dispatcher.ts";
import { shareOf } from "../src/coordinator/shares.ts";
import { ClusterWorker, Coordinator, QueueExecutor } from "../src/index.ts";
import { RedisAddress } from "../src/protocol/address.ts";
import { decode, encode } from "../src/protocol/codec.ts";
import { KEYS, PREFIX, queueOf } from "../src/protocol/keys.ts";

const eventually = <T>(check: () => T) => vi.waitFor(check, { timeout: 90_000, interval: 10 });
type Perform = (
  input: unknown,
  about: { reporter: Parameters<Executor["execute"]>[2]; clock: RunClock },
) => unknown;

/** A worker whose one task is a function. */
async function workerOn(url: string, perform: Perform, { host = "far", version = "1" } = {}) {
  const [log, problems] = [[] as string[], [] as unknown[]];
  const worker = await ClusterWorker.start(url, {
    version,
    host,
    threads: 1,
    backend: "none",
    tasks: new Set(["work"]),
    log: (line) => log.push(line),
    openPool(problem, memory) {
      problems.push(unpackProblem(problem));
      return {
        execute: async (_, input, reporter) => perform(input, { reporter, clock: new RunClock(memory) }),
        close: async () => {},
      };
    },
  });
  onTestFinished(() => worker.leave());
  return { log, problems };
}

async function runOn(url: string) {
  const coordinator = await Coordinator.connect(url, "1");
  onTestFinished(() => coordinator.close());
  const clock = new RunClock();
  clock.allow(1000);
  const [warnings, reports] = [[] as string[], [] as Report[]];
  const warn = (message: string) => void warnings.push(message);
  const setup = { problem: SMALL_PLANT, backend: { name: "", url: "", options: {} }, clock: clock.memory };
  const executor = new QueueExecutor(coordinator.takeSeat(), setup, { warn, log() {} });
  onTestFinished(() => executor.close());
  const dispatcher = new Dispatcher(executor, 0, { shouldStop: () => false, onWorker() {}, warn });
  const reporter = reporterThatSends((report) => reports.push(report));
  const work = (input?: unknown) => dispatcher.execute("work", input, reporter, {});
  return { coordinator, executor, dispatcher, clock, warnings, reports, reporter, work };
}

function queueTo(worker: string, connection: object) {
  const queue = new Queue(queueOf(worker), { connection, prefix: PREFIX });
  onTestFinished(() => queue.close());
  return queue;
}

test("whatever a thread could be sent survives the queue", () => {
  const key = fc.string().filter((name) => name !== "__proto__");
  const options = { key, withMap: true, withSet: true, withTypedArray: true };
  // The format has no -0, which no search can tell from 0.
  const values = [
    fc.double().filter((value) => !Object.is(value, -0)),
    fc.integer(),
    fc.string(),
    fc.boolean(),
    fc.constantFrom(null, undefined, Infinity, -Infinity),
  ];
  fc.assert(
    fc.property(fc.anything({ ...options, values }), (value) => {
      const twice = { value, again: [value] };
      expect(decode(Buffer.from(encode(twice).toString("base64"), "base64"))).toEqual(structuredClone(twice));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("every seat gets a thread, and no thread is left out or shared while there are enough", () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 9 });
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 30 }), (threads, seats) => {
      const workers = threads.map((count, id) => ({ id: `${id}`, threads: count }) as never);
      const shares = range(seats).map((seat) => shareOf(workers, seat, seats));
      const names = shares.flat().map(({ worker, thread }) => `${worker.id} ${thread}`);
      const [total, lengths] = [threads.reduce((a, b) => a + b), shares.map(({ length }) => length)];
      expect([new Set(names).size, names.length]).toEqual([total, Math.max(total, seats)]);
      expect(Math.min(...lengths)).toBeGreaterThanOrEqual(Math.max(1, Math.max(...lengths) - 1));
    }),
    { seed: 1 },
  );
});

test.each([
  ["redis://host", { host: "host", port: 6379, password: undefined, tls: undefined }],
  ["rediss://me:a%40b@host:7000/2", { username: "me", password: "a@b", db: 2, tls: { servername: "host" } }],
  ["redis://:p@ss/w#rd?%@[::1]:7000", { host: "::1", username: undefined, password: "p@ss/w#rd?%" }],
  ["redis://secret@host", { username: undefined, password: "secret" }],
])("the address %s is understood, and shown without its login", (url, options) => {
  const address = new RedisAddress(url);
  expect(address.options).toMatchObject(options);
  expect(`${address}`).not.toContain("@");
});

test.each([
  "host:6379",
  "http://:secret@host",
  "redis://:secret",
  "redis://host:99999",
  "redis://host?path=secret",
])("the address %s is refused without being repeated", (url) =>
  expect(() => new RedisAddress(url)).toThrow(/^the address of Redis must have the form (?!.*secret)/),
);

describe.skipIf(!hasRedis)("over Redis", () => {
  test("a task gets its input, and its reports arrive before its output", async () => {
    const { url } = await startRedis();
    await workerOn(url, (input, { reporter }) => {
      reporter.proveBound(-Infinity);
      reporter.proveInfeasible();
      return { input, bound: Infinity };
    });
    const { work, reports } = await runOn(url);
    const input = { prices: [Float64Array.of(1.5, Infinity)], known: new Map([[1, undefined]]) };
    expect(await work(input)).toEqual({ input, bound: Infinity });
    expect(reports.slice(0, 2)).toEqual([
      { call: "proveBound", value: -Infinity },
      { call: "proveInfeasible" },
    ]);
  });

  test("one thread serves two runs at once, and fetches their problem once", async () => {
    const { url, client } = await startRedis();
    const [redis, fetches, arrived] = [client(), [] as string[], new Set()];
    await redis.ping();
    const monitor = await redis.monitor();
    onTestFinished(() => monitor.disconnect());
    monitor.on(
      "monitor",
      (_, [command, key]) => command === "get" && /:problem|^last/.test(key) && fetches.push(key),
    );
    const { problems } = await workerOn(url, async (input) => {
      arrived.add(input);
      await eventually(() => expect(arrived.size).toBeGreaterThan(1));
      return input;
    });
    const [first, second] = [await runOn(url), await runOn(url)];
    expect(await Promise.all([first.work(1), second.work(2), first.work(3)])).toEqual([1, 2, 3]);
    expect(problems.slice(0, 2)).toEqual([SMALL_PLANT, SMALL_PLANT]);
    await redis.get("last");
    await eventually(() => expect(fetches).toContain("last"));
    expect(fetches).toHaveLength(2);
  });

  test("a task hears of added time and of the stop", async () => {
    const { url } = await startRedis();
    await workerOn(url, async (_, { reporter, clock }) => {
      reporter.stage("begun");
      await eventually(() => expect(clock.secondsLeft()).toBeGreaterThan(5000));
      reporter.stage("extended");
      await eventually(() => expect(clock.shouldStop()).toBe(true));
      return "stopped";
    });
    const { work, reports, clock } = await runOn(url);
    const working = work();
    await eventually(() => expect(reports).toHaveLength(1));
    clock.allow(9000);
    await eventually(() => expect(reports).toHaveLength(2));
    clock.stop();
    expect(await working).toBe("stopped");
  });

  test("a job that is run twice gives one output, and the plans of both", async () => {
    const { url, client } = await startRedis();
    const finishers: (() => void)[] = [];
    await workerOn(url, (input, { reporter }) => {
      if (input === "next") return input;
      const attempt = finishers.length + 1;
      reporter.offer({ attempt } as never);
      return new Promise((resolve) => finishers.push(() => resolve(attempt)));
    });
    const { coordinator, work, reports } = await runOn(url);
    const working = work();
    await eventually(() => expect(reports).toHaveLength(1));
    const queue = queueTo(coordinator.workers[0].id, client());
    const [job] = await queue.getActive();
    await queue.add(job.name, job.data);
    await eventually(() =>
      expect(reports).toMatchObject([{ value: { attempt: 1 } }, { value: { attempt: 2 } }]),
    );
    for (const finish of finishers.toReversed()) finish();
    expect([await working, await work("next")]).toEqual([2, "next"]);
  });

  test("a run puts back what Redis has forgotten, and goes on", async () => {
    const { url, client } = await startRedis();
    await workerOn(url, (input) => input);
    const [{ work }, redis] = [await runOn(url), client()];
    await work(1);
    await redis.flushall();
    expect(await work(2)).toBe(2);
    await eventually(async () => expect(await redis.keys(KEYS.clock("*"))).toHaveLength(1));
  });

  test("a worker that keeps failing is left out, and the task is not blamed", async () => {
    const { url } = await startRedis();
    await workerOn(url, () => Promise.reject(new Error("no licence")), { host: "broken" });
    await workerOn(url, (input) => input);
    const { work, warnings, dispatcher } = await runOn(url);
    await eventually(async () => {
      expect(await Promise.all([work(1), work(2)])).toEqual([1, 2]);
      expect(warnings).toContain("the run goes on without the worker on broken, which keeps failing");
    });
    expect(dispatcher.lastFailure).toBeUndefined();
  });

  test("a task that fails everywhere is given up", async () => {
    const { url } = await startRedis();
    for (const host of ["a", "b"]) await workerOn(url, () => Promise.reject(new Error("a bug")), { host });
    await expect((await runOn(url)).work()).rejects.toThrow(/^a bug/);
  });

  test("a worker of another version is named and not used", async () => {
    const { url } = await startRedis();
    await workerOn(url, () => 1, { version: "2", host: "old" });
    const { executor, reporter, warnings } = await runOn(url);
    expect(warnings).toEqual(["the worker on old is not used: it has version 2, and this is 1"]);
    await expect(executor.execute("work", 0, reporter)).rejects.toBeInstanceOf(WorkerGone);
  });

  test("a worker refuses whatever is not a sound job for it, and goes on", async () => {
    const { url, client } = await startRedis();
    const perform = vi.fn((input) => input);
    const { log } = await workerOn(url, perform);
    const [{ coordinator, work }, redis] = [await runOn(url), client()];
    const queue = queueTo(coordinator.workers[0].id, redis);
    const [run, clock] = ["0".repeat(16), { turn: 0, secondsLeft: 9 }];
    const sound = {
      type: "task",
      version: "1",
      coordinator: run,
      job: 1,
      run,
      problem: "0".repeat(64),
      clock,
    };
    const call = { task: "work", input: encode(1).toString("base64"), seconds: null };
    await redis.set(KEYS.problem(run), gzipSync("{}"));
    for (const [change, complaint] of [
      [{ version: "2" }, 'for version "2"'],
      [{ task: "./own-task.js" }, "there is no task"],
      [{ backend: { url: "./own-backend.js" } }, "malformed (Unrecognized key"],
      [{ clock: { turn: 0, secondsLeft: "soon" } }, "malformed (clock: secondsLeft"],
      [{ input: "" }, "refused a job"],
      [{ coordinator: "another:key" }, "not from Lotsmith"],
      [{}, "could not get the problem"],
    ] as const) {
      log.length = 0;
      await queue.add("work", { ...sound, ...call, ...change });
      await eventually(() => expect(log.join()).toContain(complaint));
    }
    expect(perform).not.toHaveBeenCalled();
    expect(await work(7)).toBe(7);
  });
});
