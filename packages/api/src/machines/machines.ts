import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Coordinator, QueueExecutor } from "@lotsmith/cluster";
import { BackendError, sum } from "@lotsmith/core";
import { usableThreads } from "@lotsmith/heuristics";
import type { SolveOptions } from "../solving/solve-options.ts";
import type { Workers } from "../solving/workers.ts";
import { VERSION } from "./version.ts";

/** Workers that were started in the same breath as the run need about this long. */
const MILLISECONDS_FOR_WORKERS = 3000;
const POLL_MILLISECONDS = 200;

type Options = Pick<SolveOptions, "threads" | "backend" | "backendOptions" | "signal"> & { redis: string };

function noWorkers({ address, ofOtherVersions }: Coordinator): string {
  if (ofOtherVersions.length === 0)
    return `no workers are connected to ${address}; start some with "lotsmith worker --redis URL"`;
  const others = new Set(ofOtherVersions.map(({ host, version }) => `${host} has ${version}`));
  return `no worker at ${address} has this version, ${VERSION}: ${[...others].join(", ")}`;
}

/** False if none has come in time. */
async function awaitWorkers(
  coordinator: Coordinator,
  deadline: number,
  signal?: AbortSignal,
): Promise<boolean> {
  const giveUpAt = Math.min(deadline, performance.now() + MILLISECONDS_FOR_WORKERS);
  // While they are still arriving it waits on, since methods divide their work by the number that they begin with.
  for (let known = coordinator.workers.length; known === 0 || coordinator.workers.length > known;) {
    known = coordinator.workers.length;
    if (signal?.aborted) return true;
    if (performance.now() > giveUpAt) break;
    await sleep(POLL_MILLISECONDS);
    await Promise.race([coordinator.refresh().catch(() => {}), sleep(POLL_MILLISECONDS)]);
  }
  return coordinator.workers.length > 0;
}

/** The workers on other machines, as one command or call sees them. */
export class Machines {
  /** What the user should know before the search. */
  readonly warnings: string[] = [];
  readonly #coordinator: Coordinator;

  /** Throws if Redis cannot be used, or if there is no thread here and no worker there. `deadline` is as `performance.now()`. */
  static async reach(options: Options, deadline: number): Promise<Machines> {
    const { redis, threads, signal } = options;
    const patience = Math.max(deadline - performance.now(), 0) + 500;
    const coordinator = await Coordinator.connect(redis, VERSION, patience);
    if (threads === 0 && !(await awaitWorkers(coordinator, deadline, signal))) {
      await coordinator.close();
      throw new BackendError(noWorkers(coordinator));
    }
    return new Machines(coordinator, options);
  }

  private constructor(coordinator: Coordinator, { backend = "auto", backendOptions = {} }: Options) {
    this.#coordinator = coordinator;
    const { workers } = coordinator;
    if (workers.length === 0)
      this.warnings.push(`${noWorkers(coordinator)}. Until one joins, this machine works alone`);
    const differs = backend !== "auto" && workers.some((worker) => worker.backend !== backend);
    if (differs || Object.keys(backendOptions).length > 0)
      this.warnings.push("the backend and its options hold for this machine only: each worker uses its own");
  }

  get threads(): number {
    return sum(this.#coordinator.workers.map(({ threads }) => threads));
  }

  /** `local` and a share of the other machines' threads, which is theirs until they are released. */
  beside(local: Workers): Workers {
    const seat = this.#coordinator.takeSeat();
    const own = usableThreads(local.threads);
    return {
      get threads(): number {
        return own + seat.slots().length;
      },
      get remoteBackend(): string | undefined {
        const names = new Set(seat.slots().map(({ worker }) => worker.backend));
        return own === 0 && names.size > 0 ? [...names].sort().join("+") : undefined;
      },
      isThirdParty: local.isThirdParty,
      open(setup, listener) {
        const here =
          own > 0 ? { executor: local.open(setup, listener), threads: own, host: hostname() } : undefined;
        return new QueueExecutor(seat, setup, listener, here);
      },
      release() {
        seat.leave();
        return local.release();
      },
    };
  }

  close(): Promise<void> {
    return this.#coordinator.close();
  }
}
