// The tables of docs/many-machines.md. It starts a Redis and workers of its own, on loopback. Linux only.
//   node benchmarks/many-machines.mjs DATA quality [SECONDS]    two workers against two threads; needs a quiet machine
//   node benchmarks/many-machines.mjs DATA load [SECONDS]       what a job costs the coordinator and Redis
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { Redis } from "ioredis";
import { readProblem, solve } from "lotsmith";
import { inTurn, mean, SEEDS, signed } from "./auto-runs.mjs";
import { generated } from "./generated.mjs";
import { COMMAND, figure, lotsmith, markdownTable, scratchFolder } from "./timed-runs.mjs";

const [data, part, seconds = "60"] = process.argv.slice(2);
const BYTES_A_SECOND = 125e6;

const children = [];
process.on("exit", () => children.forEach((child) => child.kill()));

/** Resolves once the process has printed `ready`. It is ended with this script at the latest. */
function start(program, args, ready) {
  const child = spawn(program, args.map(String));
  children.push(child);
  return new Promise((resolve, reject) => {
    for (const output of [child.stdout, child.stderr])
      output.on("data", (text) => ready.test(text) && resolve(Object.assign(child, { said: `${text}` })));
    child.on("error", reject).on("exit", () => reject(new Error(`${program} ended`)));
  });
}

async function startRedis() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  await start(
    "redis-server",
    ["--port", port, "--bind", "127.0.0.1", "--save", "", "--dir", scratchFolder()],
    /Ready/,
  );
  return `redis://127.0.0.1:${port}`;
}

async function withWorkers(url, { workers: count, threads }, work) {
  const args = [COMMAND, "worker", "--redis", url, "--threads", threads];
  const workers = await Promise.all(
    Array.from({ length: count }, () => start(process.execPath, args, /is ready/)),
  );
  const result = await work(workers);
  await Promise.all(workers.map((worker) => worker.kill() && once(worker, "exit")));
  return result;
}

async function quality(url, files) {
  const costOf = async (file, seed, flags) => {
    const args = ["solve", file, "--time-limit", seconds, "--seed", `${seed}`, "--json", ...flags];
    return JSON.parse((await lotsmith(args)).stdout).objective;
  };
  const rows = await inTurn(Object.entries(files), async ([name, file]) => {
    const pairs = await inTurn(SEEDS, async (seed) => [
      await costOf(file, seed, ["--threads", "2"]),
      await withWorkers(url, { workers: 2, threads: 1 }, () =>
        costOf(file, seed, ["--threads", "0", "--redis", url]),
      ),
    ]);
    console.error(name, JSON.stringify(pairs));
    const [here, there] = [0, 1].map((side) => mean(pairs.map((pair) => pair[side])));
    return [name, figure(Math.round(here)), figure(Math.round(there)), signed(100 * (there / here - 1))];
  });
  markdownTable(["Problem", "Two threads", "Two workers", "Difference"], rows);
}

/** In seconds and bytes. The coordinator does all its work on one thread, so that thread's time is what counts. */
async function meters(redis) {
  const [nanoseconds] = readFileSync(`/proc/self/task/${process.pid}/schedstat`, "utf8").split(" ");
  const info = await redis.info("everything");
  const read = (name) => Number(new RegExp(`^${name}:(.*)`, "m").exec(info)[1]);
  return {
    coordinator: nanoseconds / 1e9,
    redis: read("used_cpu_sys") + read("used_cpu_user"),
    bytes: read("total_net_input_bytes") + read("total_net_output_bytes"),
  };
}

/** Totals from the first plan to the end, by when the workers have the problem, for each job that ended in between. */
async function measure(url, problem) {
  const [redis, began] = [new Redis(url), new Map()];
  let [jobs, work, before, firstPlanAt] = [0, 0, undefined, 0];
  const onEvent = ({ type, task, worker, seconds: now }) => {
    if (type === "plan" && !before) [before, firstPlanAt] = [meters(redis), now];
    if (type !== "task") return;
    if (before && began.get(worker))
      [jobs, work] = [jobs + 1, work + now - Math.max(firstPlanAt, began.get(worker))];
    began.set(worker, task && now);
  };
  const { run } = await solve(problem, { timeLimit: Number(seconds), redis: url, threads: 0, onEvent });
  const [first, last] = [await before, await meters(redis)];
  redis.disconnect();
  const each = Object.keys(last).map((name) => [name, (last[name] - first[name]) / jobs]);
  return { jobs, work: work / jobs, busy: work / (run.seconds - firstPlanAt), ...Object.fromEntries(each) };
}

async function withStandIns(url, threads, work) {
  const script = join(scratchFolder(), "stand-ins.cjs");
  const entry = fileURLToPath(new URL("stand-in-workers.ts", import.meta.url));
  await build({ entryPoints: [entry], bundle: true, platform: "node", outfile: script, logLevel: "error" });
  // They must claim the build of a real worker, which prints it.
  const version = await withWorkers(
    url,
    { workers: 1, threads: 1 },
    ([{ said }]) => /version (\S+),/.exec(said)[1],
  );
  const dist = new URL("../dist/", import.meta.url);
  const standIns = await start(process.execPath, [script, url, version, threads, dist], /ready/);
  return work().finally(() => standIns.kill() && once(standIns, "exit"));
}

async function load(url, files) {
  const real = (workers, threads) => (work) => withWorkers(url, { workers, threads }, work);
  const settings = [
    ["P8", "2", real(2, 1)],
    ["P8", "256 stand-ins", (work) => withStandIns(url, 256, work)],
    ["400 products", "2", real(2, 1)],
  ];
  const rows = await inTurn(settings, async ([name, threads, withCrew]) => {
    const problem = await readProblem(files[name]);
    const job = await withCrew(() => measure(url, problem));
    const times = [job.work, job.coordinator, job.redis].map(
      (time) => `${Number((1000 * time).toPrecision(2))} ms`,
    );
    const fed = [job.coordinator, job.redis, job.bytes / BYTES_A_SECOND].map((cost) =>
      figure(Number((job.work / cost).toPrecision(2))),
    );
    return [
      name,
      threads,
      job.busy.toFixed(1),
      figure(job.jobs),
      `${Math.round(job.bytes / 1000)} kB`,
      ...times,
      fed.join(" / "),
    ];
  });
  const header = ["Problem", "Threads", "Busy", "Jobs", "Bytes", "Length", "Coordinator", "Redis"];
  markdownTable([...header, "Estimate: coordinator / Redis / 1 Gbit/s"], rows);
}

const run = { quality, load }[part];
if (!data || !run || !(Number(seconds) > 0)) {
  console.error(`usage: node ${process.argv[1]} DATA quality|load [SECONDS]`);
  process.exit(2);
}
const files = {
  P8: join(data, "glsppl", "P8.txt"),
  "400 products": await generated("wide P400M10T26", scratchFolder()),
};
await run(await startRedis(), files);
console.log(`\n${seconds} s; ${cpus()[0].model.trim()}.`);
process.exit(0);
