import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { packProblem, periodIds, problemIssues, range, remainderOf } from "@lotsmith/core";
import { describe, expect, test } from "vitest";
import { vetProblem } from "../../packages/api/src/machines/vet-problem.ts";
import { lotsmith, scratchFolder } from "../support/command.ts";
import { randomDiscreteProblem } from "../support/discrete-problems.ts";
import { hardPlant, SMALL_OPTIMUM, SMALL_PLANT } from "../support/plants.ts";
import { randomPlan } from "../support/random-plans.ts";
import { closedPort, hasRedis, startRedis } from "../support/redis.ts";
import { tinyProblem } from "../support/tiny-problems.ts";
import { tinyWholePlant } from "../support/tiny-whole-plants.ts";
import { STACK_TRACE, startCommand, validPlanIn } from "./live-command.ts";
import { library, startWorker } from "./machines.ts";

const PASSWORD = "s3cr#t@word";
const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;

test("a run without --redis loads nothing of it, whatever the environment says", async () => {
  const { write } = scratchFolder();
  const spy = write("spy.cjs", `process.on("exit", () => console.error(Object.keys(require.cache).join()));`);
  const env = {
    NODE_OPTIONS: `--import ${pathToFileURL(spy)}`,
    LOTSMITH_REDIS_URL: `redis://127.0.0.1:${await closedPort()}`,
  };
  const solve = ["solve", write("plant.json", SMALL_PLANT), "--threads", "1"];
  const [alone, joined] = [await lotsmith(solve, { env }), await lotsmith([...solve, "--redis"], { env })];
  expect(alone.code).toBe(0);
  expect(alone.stderr).not.toMatch(/bullmq|ioredis|msgpackr/);
  expect(joined.stderr).toMatch(/bullmq/);
  expect([joined.code, joined.stderr]).toEqual([2, expect.stringContaining("nothing listens there")]);
});

test("a URL in the wrong place is not repeated with its password", async () => {
  const url = `redis://:${PASSWORD}@127.0.0.1:${await closedPort()}`;
  for (const args of [
    ["solve", url],
    ["worker", `--reddis=${url}`],
    ["worker", "--redis", url.replace("redis", "http")],
  ]) {
    const { code, stderr } = await lotsmith(args, { env: { LOTSMITH_DEBUG: "1" } });
    expect([code, stderr]).toEqual([2, expect.not.stringMatching(/s3cr|t@word/)]);
  }
});

test("no threads and no Redis is refused", async () => {
  await expect(library.solve(SMALL_PLANT, { threads: 0 })).rejects.toThrow("0 together with redis");
});

test("a worker takes a problem only if it is valid", () => {
  const vet = (problem: object) => () => vetProblem(packProblem(problem as never));
  expect(vet({ ...SMALL_PLANT, anchor: { lots: [], cost: 1 } })).not.toThrow();
  for (const problem of [
    { ...SMALL_PLANT, periods: 1e9 },
    { ...SMALL_PLANT, anchor: { lots: 1, cost: 1 } },
  ])
    expect(vet(problem)).toThrow("the worker refused the problem");
  for (const text of ["", "null\0", '{"machines":[{"changeovers":{"states":[],"count":1e9}}]}\0'])
    expect(() => vetProblem(Buffer.from(text))).toThrow("the worker refused the problem");
});

test("a worker takes whatever is left of a problem once its frozen periods have run", () => {
  let remainders = 0;
  for (const seed of range(600)) {
    const problem = [tinyProblem, tinyWholePlant, randomDiscreteProblem][seed % 3](seed);
    const through = periodIds(problem)[0];
    const lots = randomPlan(problem, seed).lots.filter(({ period }) => period === through);
    const frozen = { ...problem, frozen: { through, lots } };
    if (problemIssues(frozen).length > 0 || remainderOf(frozen).faults.length > 0) continue;
    vetProblem(packProblem(remainderOf(frozen).problem));
    remainders++;
  }
  expect(remainders).toBeGreaterThan(50);
});

describe.skipIf(!hasRedis)("with Redis", () => {
  test("solve and bench run on a worker's own backend, and no password is printed or saved", async () => {
    const { url, client } = await startRedis({ password: PASSWORD });
    const { path, write } = scratchFolder();
    const env = { LOTSMITH_REDIS_URL: url };
    const worker = startCommand(["worker", "--threads", "1", "--name", "far", "--backend", "wasm"], env);
    await worker.says("is ready");
    const remotely = [write("plant.json", SMALL_PLANT), "--threads", "0", "--redis"];
    const logging = ["--backend-option", `log_file=${path("highs.log")}`];
    const solved = await lotsmith(["solve", ...remotely, "--out", path("plan.json")], { env });
    const told = await lotsmith(["solve", ...remotely, "--method", "mip", ...logging], { env });
    const benched = await lotsmith(["bench", ...remotely, "--method", "relax-and-fix"], { env });
    expect(validPlanIn(path("plan.json"), SMALL_PLANT)).toMatchObject({
      status: "optimal",
      run: { backend: "wasm" },
    });
    expect(solved.stderr).toContain("Workers: 1 thread on far (1)");
    expect(told.stderr).toContain("each worker uses its own");
    expect(existsSync(path("highs.log"))).toBe(false);
    expect(benched.stdout).toMatch(/relax-and-fix +\| wasm .*\| (feasible|optimal)/);
    worker.child.kill("SIGTERM");
    const left = await worker.ended;
    expect(left.code).toBe(0);
    expect(
      JSON.stringify([solved, told, benched, left, readFileSync(path("plan.json"), "utf8")]),
    ).not.toContain("s3cr");
    const redis = client();
    for (const key of await redis.keys("*")) expect(await redis.pttl(key), key).not.toBe(-1);
  });

  test("under a work limit, two workers find the very plan of two threads", async () => {
    const { url } = await startRedis();
    await Promise.all([startWorker(url, "a"), startWorker(url, "b")]);
    const here = await library.solve(hardPlant(2), { workLimit: 1, threads: 2 });
    const there = await library.solve(hardPlant(2), { workLimit: 1, threads: 0, redis: url });
    expect(here.lots).not.toEqual([]);
    expect([there.lots, there.bound, there.run.threads]).toEqual([here.lots, here.bound, 2]);
  });

  test("no workers is an error, or a warning where this machine can work alone", async () => {
    const { url } = await startRedis();
    const solve = ["solve", scratchFolder().write("plant.json", SMALL_PLANT), "--redis", url, "--threads"];
    const [none, alone] = await Promise.all([lotsmith([...solve, "0"]), lotsmith([...solve, "1"])]);
    expect([none.code, none.stderr]).toEqual([2, expect.stringMatching(/^error: no workers are connected/)]);
    expect([alone.code, alone.stderr]).toEqual([
      0,
      expect.stringContaining("warning: no workers are connected"),
    ]);
  });

  test("a wrong or missing password is named as such", async () => {
    const { port } = await startRedis({ password: PASSWORD });
    const wrong = library.solve(SMALL_PLANT, { redis: `redis://:guess@127.0.0.1:${port}`, threads: 0 });
    await expect(wrong).rejects.toThrow(
      `cannot use Redis at redis://127.0.0.1:${port}: the password or the user name is wrong`,
    );
    await expect(wrong).rejects.toBeInstanceOf(library.BackendError);
    const { code, stderr } = await lotsmith(["worker", "--redis", `redis://127.0.0.1:${port}`]);
    expect([code, stderr]).toEqual([2, expect.stringContaining("it needs a password")]);
    expect(stderr).not.toMatch(STACK_TRACE);
  });

  test.skipIf(!hasOpenssl)("rediss:// works with a certificate that is trusted, and only then", async () => {
    const { path, write } = scratchFolder();
    const [certificate, key] = [path("certificate.pem"), path("key.pem")];
    const request =
      "req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1".split(" ");
    execFileSync("openssl", [...request, "-keyout", key, "-out", certificate], { stdio: "ignore" });
    const { url } = await startRedis({ password: PASSWORD, tls: { certificate, key } });
    const env = { NODE_EXTRA_CA_CERTS: certificate };
    await startWorker(url, "far", [], env);
    const solve = ["solve", write("plant.json", SMALL_PLANT), "--threads", "0", "--redis", url, "--json"];
    expect(JSON.parse((await lotsmith(solve, { env })).stdout).objective).toBeCloseTo(SMALL_OPTIMUM);
    expect((await lotsmith(solve)).stderr).toContain("its certificate is not trusted");
  });
});
