import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/command.ts";
import { hardPlant, MAKE_NOTHING, SMALL_OPTIMUM, SMALL_PLANT } from "../support/plants.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { eventually, FAULTY_BACKEND, startCommand } from "./live-command.ts";
import { startRun, startWorker } from "./machines.ts";

/** A run whose only task is stuck on the worker "first", with "second" standing by. */
async function stuckRun() {
  const { url } = await startRedis();
  const struck = scratchFolder().path("struck");
  const options = ["fault=block", `once=${struck}`].flatMap((option) => ["--backend-option", option]);
  const first = await startWorker(url, "first", ["--backend", FAULTY_BACKEND, ...options]);
  const run = startRun(url, { method: "mip" }, SMALL_PLANT);
  await eventually(() => expect(existsSync(struck)).toBe(true));
  await startWorker(url, "second");
  return { first, run };
}

describe.skipIf(!hasRedis)("with Redis", () => {
  test.each([
    ["killed", "SIGKILL", "has stopped answering"],
    ["frozen", "SIGSTOP", "has stopped answering"],
    ["told to leave", "SIGTERM", "the worker on first"],
  ] as const)("the job of a worker that is %s is done by another", async (_, signal, warning) => {
    const { first, run } = await stuckRun();
    first.child.kill(signal);
    expect((await run.endsWithItsBest()).objective).toBeCloseTo(SMALL_OPTIMUM);
    await run.warns(warning);
    await run.hears({ host: "first", hasLeft: true });
  });

  test("a worker that joins is put to work, and so is one that thaws", async () => {
    const { url } = await startRedis();
    const first = await startWorker(url, "first");
    const run = startRun(url);
    await run.hears({ type: "plan" });
    await Promise.all([run.employs("second"), startWorker(url, "second")]);
    first.child.kill("SIGSTOP");
    await run.hears({ host: "first", hasLeft: true });
    first.child.kill("SIGCONT");
    await run.employs("first");
    expect((await run.stop()).run.threads).toBe(2);
  });

  test("one worker serves runs of different problems at once", async () => {
    const { url } = await startRedis();
    await startWorker(url, "far");
    const long = startRun(url, { method: "mip", start: MAKE_NOTHING });
    await long.employs("far");
    expect((await startRun(url, {}, SMALL_PLANT).endsWithItsBest()).objective).toBeCloseTo(SMALL_OPTIMUM);
    await long.stop();
  });

  test.each([-1, 1])("a worker whose clocks are %i days off works all the same", async (days) => {
    const { url } = await startRedis();
    const shift = scratchFolder().write(
      "shift.cjs",
      `const [by, now, steady] = [${days} * 864e5, Date.now, process.hrtime.bigint];
       Date.now = () => now() + by;
       Object.defineProperty(performance, "timeOrigin", { value: performance.timeOrigin + by });
       process.hrtime.bigint = () => steady() + BigInt((by + 1e8) * 1e6);`,
    );
    await startWorker(url, "far", [], { NODE_OPTIONS: `--import ${pathToFileURL(shift)}` });
    expect(await startRun(url, {}, SMALL_PLANT).endsWithItsBest()).toMatchObject({ status: "optimal" });
  });

  test("after Redis restarts with nothing, the run and its worker find each other again", async () => {
    const redis = await startRedis();
    const worker = await startWorker(redis.url, "far");
    const run = startRun(redis.url);
    await run.hears({ type: "plan" });
    await redis.kill();
    await Promise.all([run.warns("lost Redis"), worker.says("lost Redis"), run.hears({ hasLeft: true })]);
    await Promise.all([run.employs("far"), redis.startAgain()]);
    // A worker is announced as idle, and still present, only once it has finished a job.
    const from = run.events.length;
    await eventually(() =>
      expect(run.events.slice(from)).toContainEqual({
        type: "task",
        worker: 0,
        task: null,
        host: "far",
        seconds: expect.any(Number),
      }),
    );
    await run.stop();
  });

  test.each(["kill", "freeze"] as const)(
    "if we %s Redis, the time limit still ends the run with its plan",
    async (fault) => {
      const redis = await startRedis();
      await startWorker(redis.url, "far");
      const run = startRun(redis.url, { timeLimit: 6, start: MAKE_NOTHING });
      await run.employs("far");
      await redis[fault]();
      await run.endsWithItsBest();
      await run.hears({ type: "finished", reason: "time-limit" });
    },
  );

  test("when Redis vanishes, this machine's own thread goes on", async () => {
    const redis = await startRedis();
    await startWorker(redis.url, "far");
    const run = startRun(redis.url, { threads: 1 });
    await run.employs("far");
    await redis.kill();
    await run.hears({ host: "far", hasLeft: true });
    await run.hears({ worker: 0, task: expect.any(String) }, run.events.length);
    await run.stop();
  });

  test("a dead coordinator's jobs end and its keys expire, and so do a dead worker's", async () => {
    const { url, client } = await startRedis();
    const [lasting, doomed] = await Promise.all([startWorker(url, "lasting"), startWorker(url, "doomed")]);
    const plant = scratchFolder().write("plant.json", hardPlant());
    const solve = startCommand(["solve", plant, "--redis", url, "--threads", "0", "--time-limit", "1000"]);
    await Promise.all([lasting.says("joined"), doomed.says("joined")]);
    for (const { child } of [solve, doomed]) child.kill("SIGKILL");
    await lasting.says("the run had expired");
    lasting.child.kill("SIGKILL");
    const redis = client();
    await eventually(async () => expect(await redis.keys("*")).toEqual([]));
  });
});
