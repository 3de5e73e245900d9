// The tables of docs/many-machines.md. It starts a Redis and workers of its own, on loopback. Linux only.
//   node benchmarks/many-machines.mjs DATA quality [SECONDS]    two workers against two threads; needs a quiet machine
//   node benchmarks/many-machines.mjs DATA load [SECONDS]       what a job costs the coordinator and Redis
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { cpus } from "node:os";
import { join } from "node:path";
import { Redis } from "ioredis";
import { readProblem, solve } from "lotsmith";
import { inTurn, mean, SEEDS, signed } from "./auto-runs.mjs";
import { COMMAND, figure, lotsmith, markdownTable, scratchFolder } from "./timed-runs.mjs";

const [data, part, seconds = "60"] = process.argv.slice(2);
const PROBLEMS = { P8: "glsppl/P8.txt", "400 products": "wide/10x400x26.json" };
/** Enough for the search to divide its work as it does among many. */
const MANY = { workers: 4, threads: 6 };
const BYTES_A_SECOND = 125e6;
const TICKS_A_SECOND = 100;

/** Resolves once the process has printed `ready`. It is ended with this script at the latest. */
function start(program, args, ready) {
  const child = spawn(program, args.map(String));
  process.on("exit", () => child.kill());
  return new Promise((resolve, reject) => {
    for (const output of [child.stdout, child.stderr])
      output.on("data", (text) => ready.test(text) && resolve(child));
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

async function quality(url) {
  const costOf = async (file, seed, flags) => {
    const args = [
      "solve",
      join(data, file),
      "--time-limit",
      seconds,
      "--seed",
      `${seed}`,
      "--json",
      ...flags,
    ];
    return JSON.parse((await lotsmith(args)).stdout).objective;
  };
  const rows = await inTurn(Object.entries(PROBLEMS), async ([name, file]) => {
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

/** The processor time of a worker's children that have ended, which are the processes that ran its jobs. */
function secondsOfJobs({ pid }) {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ");
  return (Number(fields[13]) + Number(fields[14])) / TICKS_A_SECOND;
}

async function meters(redis) {
  const { user, system } = process.cpuUsage();
  const info = await redis.info("everything");
  const read = (name) => Number(new RegExp(`^${name}:(.*)`, "m").exec(info)[1]);
  return {
    coordinator: (user + system) / 1e6,
    redis: read("used_cpu_sys") + read("used_cpu_user"),
    bytes: read("total_net_input_bytes") + read("total_net_output_bytes"),
  };
}

/** Totals from the first plan to the end, by when every worker has the problem, divided by the jobs in between. */
async function measure(url, redis, problem, options, workers) {
  let [jobs, jobsBefore, before] = [0, 0, undefined];
  const onEvent = ({ type, task }) => {
    if (type === "task" && task !== null) jobs++;
    if (type === "plan" && !before) [jobsBefore, before] = [jobs, meters(redis)];
  };
  await solve(problem, { ...options, redis: url, threads: 0, onEvent });
  const [first, last] = [await before, await meters(redis)];
  const isReaped = ({ pid }) => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8") === "";
  while (!workers.every(isReaped)) await redis.ping();
  const each = Object.keys(last).map((name) => [name, (last[name] - first[name]) / (jobs - jobsBefore)]);
  return {
    jobs,
    work: (mean(workers.map(secondsOfJobs)) * workers.length) / jobs,
    ...Object.fromEntries(each),
  };
}

async function load(url) {
  const redis = new Redis(url);
  // Two cores cannot give 24 threads their time, so there the work is counted instead.
  const settings = [
    ["2 threads", { workers: 2, threads: 1 }, { timeLimit: Number(seconds) }],
    [`${MANY.workers * MANY.threads} threads`, MANY, { workLimit: 2 * Number(seconds) }],
  ];
  const rows = await inTurn(Object.entries(PROBLEMS), async ([name, file]) => {
    const problem = await readProblem(join(data, file));
    return inTurn(settings, async ([setting, crew, options]) => {
      const job = await withWorkers(url, crew, (workers) => measure(url, redis, problem, options, workers));
      const busy = [job.coordinator, job.redis, job.bytes / BYTES_A_SECOND].map((cost) =>
        Math.floor(job.work / cost),
      );
      const milliseconds = [job.work, job.coordinator, job.redis].map(
        (time) => `${(1000 * time).toFixed(1)} ms`,
      );
      return [
        name,
        setting,
        job.jobs,
        `${figure(Math.round(job.bytes / 1000))} kB`,
        ...milliseconds,
        busy.map(figure).join(" / "),
      ];
    });
  });
  const header = ["Problem", "Workers", "Jobs", "Through Redis", "Worker", "Coordinator", "Redis"];
  markdownTable(
    [...header, "Estimate: threads kept busy by the coordinator / Redis / 1 Gbit/s"],
    rows.flat(),
  );
}

const run = { quality, load }[part];
if (!data || !run || !(Number(seconds) > 0)) {
  console.error(`usage: node ${process.argv[1]} DATA quality|load [SECONDS]`);
  process.exit(2);
}
await run(await startRedis());
console.log(`\n${seconds} s; ${cpus()[0].model.trim()}.`);
process.exit(0);
