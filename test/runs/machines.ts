import type { SolveEvent } from "@lotsmith/core";
import { expect, onTestFinished } from "vitest";
import { bundleUrl } from "../support/backends.ts";
import { hardPlant } from "../support/plants.ts";
import { eventually, startCommand } from "./live-command.ts";

export const library: typeof import("@lotsmith/api") = await import(bundleUrl("index"));

/** Starts `lotsmith worker` with one thread, and waits until it is ready. */
export async function startWorker(
  url: string,
  name: string,
  flags: string[] = [],
  env: NodeJS.ProcessEnv = {},
) {
  const worker = startCommand(["worker", "--redis", url, "--threads", "1", "--name", name, ...flags], env);
  await worker.says("is ready");
  return worker;
}

/** Starts a run on the workers alone, which by default only `stop` ends. */
export function startRun(
  redis: string,
  options: Parameters<typeof library.solve>[1] = {},
  problem = hardPlant(),
) {
  const [events, stopping] = [[] as SolveEvent[], new AbortController()];
  const onEvent = (event: SolveEvent) => void events.push(event);
  const ended = library.solve(problem, {
    redis,
    threads: 0,
    timeLimit: 1000,
    ...options,
    onEvent,
    signal: stopping.signal,
  });
  onTestFinished(() => stopping.abort());
  /** Waits for such an event, from the one with the index `from`. */
  const hears = (expected: object, from = 0) =>
    eventually(() => expect(events.slice(from)).toContainEqual(expect.objectContaining(expected)));
  /** The plan is valid, and none that the run announced was cheaper. */
  const endsWithItsBest = async () => {
    const plan = await ended;
    expect(library.check(problem, plan)).toMatchObject({ valid: true, objective: plan.objective });
    const announced = events.flatMap((event) => (event.type === "plan" ? event.plan.objective! : []));
    expect(plan.objective).toBeCloseTo(Math.min(...announced));
    return plan;
  };
  return {
    events,
    hears,
    endsWithItsBest,
    warns: (text: string) => hears({ type: "warning", message: expect.stringContaining(text) }),
    /** Waits until that host takes a job from now on. */
    employs: (host: string) => hears({ host, task: expect.any(String) }, events.length),
    stop: () => (stopping.abort(), endsWithItsBest()),
  };
}
