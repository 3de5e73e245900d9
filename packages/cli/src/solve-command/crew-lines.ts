import { counted, type SolveEvent } from "@lotsmith/core";
import { printLine } from "./progress.ts";

const MOST_HOSTS_NAMED = 8;

/** Prints a line whenever the workers of a run on several machines change. */
export class CrewLines {
  readonly #hosts = new Map<number, string>();
  #isDue = false;

  onEvent({ worker, host, hasLeft = false }: Extract<SolveEvent, { type: "task" }>): void {
    if (host === undefined || this.#hosts.has(worker) !== hasLeft) return;
    if (hasLeft) this.#hosts.delete(worker);
    else this.#hosts.set(worker, host);
    // A machine's threads come and go together.
    if (!this.#isDue) queueMicrotask(() => this.#print());
    this.#isDue = true;
  }

  #print(): void {
    this.#isDue = false;
    const threads = new Map<string, number>();
    for (const host of this.#hosts.values()) threads.set(host, (threads.get(host) ?? 0) + 1);
    const named = [...threads].sort().map(([host, count]) => `${host} (${count})`);
    const hosts = named.length > MOST_HOSTS_NAMED ? counted(named.length, "host") : named.join(", ");
    printLine(
      `Workers: ${named.length === 0 ? "none" : `${counted(this.#hosts.size, "thread")} on ${hosts}`}`,
    );
  }
}
