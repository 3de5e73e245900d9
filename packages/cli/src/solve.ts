import { availableParallelism } from "node:os";
import {
  type BackendOptions,
  type Decisions,
  parseProblem,
  type Plan,
  type Problem,
  type SolveEvent,
} from "@lotsmith/core";
import { methodNamed, type MethodOptions, openPool, Search } from "@lotsmith/heuristics";
import { chooseBackend } from "./backends/choose-backend.ts";

export interface SolveOptions extends MethodOptions {
  method?: string;
  backend?: string;
  backendOptions?: BackendOptions;
  timeLimit?: number;
  threads?: number;
  seed?: number;
  gap?: number;
  stallLimit?: number;
  start?: Decisions;
  onEvent?: (event: SolveEvent) => void;
}

export async function solve(problem: Problem, options: SolveOptions = {}): Promise<Plan> {
  const startedAt = performance.now();
  const {
    method = "auto",
    backend = "auto",
    backendOptions = {},
    timeLimit = 60,
    threads = availableParallelism(),
    seed = 1,
    gap,
    stallLimit,
    start,
    onEvent = () => {},
    ...methodOptions
  } = options;
  return new Search(parseProblem(problem), {
    method: methodNamed(method),
    options: methodOptions,
    backend: await chooseBackend(backend, backendOptions),
    threads,
    seed,
    timeLimit,
    startedAt,
    gap,
    stallLimit,
    start,
    openExecutor: (setup) => openPool(new URL("./worker.js", import.meta.url).href, threads, setup),
    onEvent,
  }).run();
}
