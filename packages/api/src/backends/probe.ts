import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { BackendOptions, ConformanceResult } from "@lotsmith/core";
import type { BackendDescription } from "./describe-backend.ts";

const SECONDS_OF_SILENCE = 30;

export interface ProbeJob {
  url: string;
  /** The options that the description is for. */
  options?: BackendOptions;
  /** When given, the conformance suite is run with these options. */
  testWith?: BackendOptions;
}

/** Each message has one of these. */
export interface ProbeNews {
  description?: BackendDescription;
  /** The check that begins. */
  check?: string;
  result?: ConformanceResult;
  failure?: string;
  finished?: true;
}

/** Tries a backend in another process, where it can crash, exit or hang without taking this one with it. */
export function probe(job: ProbeJob, onNews: (news: ProbeNews) => void): Promise<void> {
  const program = fileURLToPath(new URL("./probe-process.js", import.meta.url));
  const child = fork(program, { execArgv: [], stdio: ["ignore", "ignore", "ignore", "ipc"] });
  let timer: NodeJS.Timeout;
  return new Promise<void>((resolve, reject) => {
    const fail = (why: string): void => reject(new Error(why));
    timer = setTimeout(() => fail(`it hung for ${SECONDS_OF_SILENCE} s`), 1000 * SECONDS_OF_SILENCE);
    child.on("error", reject);
    child.on("close", (code, signal) => fail(`it ended its process with ${signal ?? `code ${code}`}`));
    child.on("message", (news: ProbeNews) => {
      timer.refresh();
      if (news.failure !== undefined) fail(news.failure);
      else if (news.finished) resolve();
      else onNews(news);
    });
    child.send(job);
  }).finally(() => {
    clearTimeout(timer);
    child.removeAllListeners("message").kill("SIGKILL");
  });
}
