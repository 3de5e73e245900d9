import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { Piscina } from "piscina";
import type { Reporter } from "./task.ts";
import type { Report, TaskRequest, WorkerSetup } from "./worker-protocol.ts";

/** Where tasks run. A queue across machines could stand in for the pool. */
export interface Executor {
  execute(task: string, input: unknown, reporter: Reporter, seconds?: number): Promise<unknown>;
  close(): Promise<void>;
}

export function openPool(workerUrl: string, threads: number, setup: WorkerSetup): Executor {
  const piscina = new Piscina<TaskRequest>({
    filename: workerUrl,
    minThreads: threads,
    maxThreads: threads,
    workerData: setup,
    atomics: "disabled",
    recordTiming: false,
  });
  return {
    async execute(task: string, input: unknown, reporter: Reporter): Promise<unknown> {
      const { port1: inbox, port2: reports } = new MessageChannel();
      const replay = ({ call, value }: Report): void => reporter[call](value as never);
      inbox.on("message", replay);
      try {
        return await piscina.run({ task, input, reports }, { transferList: [reports] as never });
      } finally {
        for (let left; (left = receiveMessageOnPort(inbox));) replay(left.message as Report);
        inbox.close();
      }
    },
    close: () => piscina.destroy(),
  };
}
