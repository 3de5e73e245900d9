import type { ReadStream, WriteStream } from "node:tty";
import { clamp, type Plan, type Problem, type SolveEvent } from "@lotsmith/core";
import { render } from "ink";
import type { ReactNode } from "react";
import { type Controls, Dashboard } from "./components/dashboard.tsx";
import { picturePlan, type PlanPicture } from "./plan-picture.ts";
import { afterEvent, BEFORE_THE_RUN } from "./run-state.ts";
import { Screen } from "./screen.ts";

/** The most that drawing may take of the time that the workers have: slow frames come less often. */
const SHARE_OF_THE_WORK = 0.02;
const MOST_SECONDS_A_FRAME = 2;

export interface DashboardOptions {
  problem: Problem;
  title: string;
  /** The events before the dashboard opened. */
  past: readonly SolveEvent[];
  controls: Controls;
  /** Aborts when the run has been asked to stop. */
  stopping: AbortSignal;
  /** Seconds since the run began. */
  seconds(): number;
  input: ReadStream;
  output: WriteStream;
  hasColor: boolean;
}

export interface OpenDashboard {
  onEvent(event: SolveEvent): void;
  /** Restores the terminal. It also happens by itself when the process exits. */
  close(): void;
}

/** Takes over the terminal and shows a run until it is closed. */
export function openDashboard(options: DashboardOptions): OpenDashboard {
  const { problem, title, controls, stopping, input, output, hasColor } = options;
  // Ink does this only after a frame has offered the keys. Until then, Ctrl-C would reach the caller's shell too.
  if (input.isTTY) input.setRawMode(true);
  const screen = new Screen(output);
  const pictures = new WeakMap<Plan, PlanPicture>();
  let state = options.past.reduce(afterEvent, BEFORE_THE_RUN);
  let frameTimes = [0, 0];
  let timer: NodeJS.Timeout | undefined;

  function frame(): ReactNode {
    const { plan } = state;
    if (plan && !pictures.has(plan)) pictures.set(plan, picturePlan(problem, plan));
    const sign = problem.orders?.length ? -1 : 1;
    const terminal = { width: screen.columns, height: screen.rows, hasColor, hasKeys: input.isTTY === true };
    const run = {
      state,
      picture: plan && pictures.get(plan),
      seconds: options.seconds(),
      isStopping: stopping.aborted,
    };
    return <Dashboard scene={{ title, sign, ...run, ...terminal }} controls={controls} />;
  }

  // In its debug mode Ink writes each frame whole and at once, which is what `Screen` takes.
  const ink = render(null, {
    stdin: input,
    stdout: screen as unknown as WriteStream,
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
    isScreenReaderEnabled: false,
  });

  function draw(): void {
    clearTimeout(timer);
    const began = performance.now();
    ink.rerender(frame());
    frameTimes = [performance.now() - began, frameTimes[0]];
    // Other machines' workers lend this one no time, and they all wait on this thread.
    const budget = 1000 * SHARE_OF_THE_WORK * (state.hosts ? 2 : Math.max(1, state.workers.length));
    // The quicker of two, since one slow frame more often means a busy machine than a costly picture.
    const interval = clamp(Math.ceil(Math.min(...frameTimes) / budget), 1, MOST_SECONDS_A_FRAME);
    // Just after a whole second of the run, so that its clock ticks evenly.
    timer = setTimeout(draw, 1000 * (interval - (options.seconds() % 1)) + 5);
  }

  function redraw(): void {
    screen.invalidate();
    draw();
  }

  function close(): void {
    clearTimeout(timer);
    output.off("resize", redraw);
    process.off("exit", close);
    stopping.removeEventListener("abort", draw);
    screen.close();
    ink.unmount();
    if (input.isTTY) input.setRawMode(false);
  }

  output.on("resize", redraw);
  process.on("exit", close);
  stopping.addEventListener("abort", draw);
  draw();
  return {
    onEvent(event) {
      const isUrgent = event.type === "time-limit" || (event.type === "plan" && !state.plan);
      state = afterEvent(state, event);
      if (isUrgent) draw();
    },
    close,
  };
}
