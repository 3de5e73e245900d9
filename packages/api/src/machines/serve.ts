import { hostname } from "node:os";
import { ClusterWorker } from "@lotsmith/cluster";
import { type BackendOptions, counted, InputError } from "@lotsmith/core";
import { cores, HostedPool, usableThreads } from "@lotsmith/heuristics";
import { isThirdParty } from "../backends/built-in.ts";
import { chooseBackend } from "../backends/choose-backend.ts";
import { TASK_NAMES } from "../methods.ts";
import { VERSION } from "./version.ts";

const HOST_URL = new URL("./guest-host-process.js", import.meta.url).href;

export interface ServeOptions {
  redis: string;
  threads?: number;
  /** Shown in place of the host's name. */
  name?: string;
  backend?: string;
  backendOptions?: BackendOptions;
}

/** Starts to work for every run on that Redis. Each gets a process of its own, which ends with it. */
export async function serve(
  options: ServeOptions,
  log: (line: string) => void,
): Promise<{ leave(): Promise<void> }> {
  const { redis, name: host = hostname(), backend: wanted = "auto", backendOptions = {} } = options;
  const threads = usableThreads(options.threads ?? cores());
  const {
    fallbackReason,
    optionsThatVoidProofs = [],
    ...chosen
  } = await chooseBackend(wanted, backendOptions);
  if (optionsThatVoidProofs.length > 0)
    throw new InputError(
      `a worker cannot take ${optionsThatVoidProofs.join(", ")}: its runs' bounds would be no proofs`,
    );
  if (fallbackReason) log(`warning: using the slower wasm backend: ${fallbackReason}`);
  const backend = { ...chosen, isThirdParty: isThirdParty(wanted) };
  const listener = {
    warn: (message: string) => log(`warning: ${message}`),
    log: (line: string) => log(`backend: ${line}`),
  };
  const worker = await ClusterWorker.start(redis, {
    version: VERSION,
    host,
    threads,
    backend: backend.name,
    tasks: TASK_NAMES,
    openPool: (problem, clock) => new HostedPool(HOST_URL, threads, { problem, backend, clock }, listener),
    log,
  });
  log(
    `Worker ${host} is ready: ${counted(threads, "thread")} on ${backend.name}, version ${VERSION}, at ${worker.address}`,
  );
  return worker;
}
