import { type Plan, type ProgressPoint, type SolveEvent, withProgressPoint } from "@lotsmith/core";

const MOST_MESSAGES = 100;

export interface Activity {
  task: string;
  since: number;
}

/** What one kind of task has contributed. */
export interface Contribution {
  plans: number;
  lastAt: number;
}

export interface Message {
  type: "note" | "warning" | "log";
  message: string;
}

/** All that the events so far say about a run. Its size is bounded however long the run is. */
export interface RunState {
  started?: Extract<SolveEvent, { type: "started" }>;
  timeLimit: number | null;
  plan?: Plan;
  improvedAt?: number;
  bound: number | null;
  history: ProgressPoint[];
  /** By worker; undefined while it is idle. */
  workers: (Activity | undefined)[];
  /** In a run on several machines, the host of each worker that is present. */
  hosts?: ReadonlyMap<number, string>;
  sources: ReadonlyMap<string, Contribution>;
  stage?: string;
  messages: Message[];
}

export const BEFORE_THE_RUN: RunState = {
  timeLimit: null,
  bound: null,
  history: [],
  workers: [],
  sources: new Map(),
  messages: [],
};

function withPoint(state: RunState, seconds: number): RunState {
  const point = { seconds, objective: state.plan?.objective ?? null, bound: state.bound };
  return { ...state, history: withProgressPoint(state.history, point) };
}

function withPlan(state: RunState, plan: Plan, source: string, seconds: number): RunState {
  const plans = 1 + (state.sources.get(source)?.plans ?? 0);
  const sources = new Map(state.sources).set(source, { plans, lastAt: seconds });
  return withPoint({ ...state, plan, bound: plan.bound, improvedAt: seconds, sources }, seconds);
}

function withWorker(state: RunState, event: Extract<SolveEvent, { type: "task" }>): RunState {
  const { worker, task, host, hasLeft = false, seconds } = event;
  const workers = [...state.workers];
  workers[worker] = task === null ? undefined : { task, since: seconds };
  if (host === undefined || state.hosts?.has(worker) === !hasLeft) return { ...state, workers };
  const hosts = new Map(state.hosts).set(worker, host);
  if (hasLeft) hosts.delete(worker);
  return { ...state, workers, hosts };
}

export function afterEvent(state: RunState, event: SolveEvent): RunState {
  switch (event.type) {
    case "started":
      return {
        ...state,
        started: event,
        timeLimit: event.timeLimit,
        workers: Array.from({ length: event.threads }),
      };
    case "plan":
      return withPlan(state, event.plan, event.source, event.seconds);
    case "bound":
      return withPoint({ ...state, bound: event.bound }, event.seconds);
    case "task":
      return withWorker(state, event);
    case "stage":
      return { ...state, stage: event.stage };
    case "time-limit":
      return { ...state, timeLimit: event.timeLimit };
    case "finished":
      return state;
    default:
      return { ...state, messages: [...state.messages, event].slice(-MOST_MESSAGES) };
  }
}
