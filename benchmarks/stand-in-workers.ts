// More workers than this machine has cores, for many-machines.mjs. Their queues, beats and replies are real. One thread
// does real jobs; every other job waits for as long as it was given, and hands in the last real answer of its kind.
// That suits only tasks on a whole plant, whose answers fit any job.
import { setTimeout as sleep } from "node:timers/promises";
import { ClusterWorker } from "@lotsmith/cluster";
import { range } from "@lotsmith/core";
import { type Executor, HostedPool, RunClock } from "@lotsmith/heuristics";
import { TASK_NAMES } from "../packages/api/src/methods.ts";

const THREADS_EACH = 8;
const [url, version, threads, dist] = process.argv.slice(2);

const answers = new Map<string, Promise<{ output: unknown; seconds: number }>>();
let real: Executor | undefined;
let realJobs = 0;

function openPool(problem: Uint8Array, memory: SharedArrayBuffer): Executor {
  const [clock, backend] = [new RunClock(memory), { name: "native", url: `${dist}native.js`, options: {} }];
  real ??= new HostedPool(
    `${dist}host-process.js`,
    THREADS_EACH,
    { problem, backend, clock: memory },
    { warn() {}, log() {} },
  );
  return {
    async execute(task, input, reporter) {
      const began = performance.now();
      const secondsSince = (): number => (performance.now() - began) / 1000;
      if (answers.has(task) && realJobs > 0) {
        const { output, seconds } = await answers.get(task)!;
        const given = (input as { input?: { effort?: { work: number } } }).input?.effort?.work ?? seconds;
        await sleep(1000 * Math.max(0, Math.min(given - secondsSince(), clock.secondsLeft())));
        return { ...(output as object), work: given };
      }
      realJobs++;
      const answer = real!
        .execute(task, input, reporter)
        .then((output) => ({ output, seconds: secondsSince() }));
      if (!answers.has(task)) answers.set(task, answer);
      const { output } = await answer.finally(() => realJobs--);
      answers.set(task, answer);
      return output;
    },
    close: async () => {},
  };
}

const settings = { version, threads: THREADS_EACH, backend: "native", tasks: TASK_NAMES, openPool, log() {} };
const starting = range(Number(threads) / THREADS_EACH).map((k) =>
  ClusterWorker.start(url, { ...settings, host: `stand-in ${k}` }),
);
void Promise.all(starting).then((workers) => {
  process.on("SIGTERM", () =>
    Promise.all(workers.map((worker) => worker.leave())).then(() => process.exit()),
  );
  console.log("ready");
});
