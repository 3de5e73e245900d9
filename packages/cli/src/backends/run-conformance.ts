import { Worker } from "node:worker_threads";
import { type ConformanceResult, messageOf } from "@lotsmith/core";
import type { ConformanceJob, ConformanceNews } from "./conformance-worker.ts";

const SECONDS_FOR_A_CHECK = 30;

/**
 * Runs the conformance suite in a worker thread, where backends do their real work. From outside it we can also
 * report a backend that holds its thread for ever or ends it.
 */
export function runConformance(
  job: ConformanceJob,
  onResult: (result: ConformanceResult) => void,
): Promise<void> {
  const worker = new Worker(new URL("./conformance-worker.js", import.meta.url), { workerData: job });
  return new Promise((resolve) => {
    let name = "loads in a worker thread";
    const end = (detail?: string): void => {
      if (detail) onResult({ name, outcome: "failed", detail: `${detail}, so later checks were not run` });
      clearTimeout(timer);
      worker.removeAllListeners("message").removeAllListeners("exit");
      void worker.terminate();
      resolve();
    };
    const timer = setTimeout(() => end(`it hung for ${SECONDS_FOR_A_CHECK} s`), 1000 * SECONDS_FOR_A_CHECK);
    worker.on("message", (news: ConformanceNews) => {
      timer.refresh();
      if ("check" in news) name = news.check;
      else if ("result" in news) onResult(news.result);
      else end();
    });
    worker.on("error", (error) => end(`it crashed (${messageOf(error)})`));
    worker.on("exit", (code) => end(`it ended its thread with code ${code}`));
  });
}
