import { parentPort, workerData } from "node:worker_threads";
import { type Backend, type BackendOptions, type ConformanceResult, testBackend } from "@lotsmith/core";

export interface ConformanceJob {
  url: string;
  options: BackendOptions;
}

export type ConformanceNews = { check: string } | { result: ConformanceResult } | { finished: true };

const { url, options } = workerData as ConformanceJob;
const tell = (news: ConformanceNews): void => parentPort!.postMessage(news);
const loaded = (await import(url)) as { default: Backend };
await testBackend(loaded.default, {
  options,
  onCheck: (check) => tell({ check }),
  onResult: (result) => tell({ result }),
});
tell({ finished: true });
